using System.IO.Compression;
using Vbn.Core;

namespace Vbn.Formats.Images.Samples;

/// <summary>
/// The content of a gzip file, unpacked only as far as it is read. Going back starts again from the beginning, so no file can fill the
/// memory, and the total work is limited.
/// </summary>
/// <param name="packed">Stays open.</param>
internal sealed class SeekableGzipStream(Stream packed, long maxBytes = SeekableGzipStream.MaxBytes) : Stream
{
    /// <summary>Above the largest frame in 64-bit samples.</summary>
    public const long MaxBytes = 2_000_000_000;

    /// <summary>Readers go through a file two or three times. Only a file laid out backwards needs more.</summary>
    private const int MaxPasses = 4;

    private readonly byte[] discarded = new byte[1 << 16];
    private GZipStream? unpacker;
    private long unpackedBytes, totalUnpackedBytes;
    private long? length;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    /// <summary>Unpacks the whole file, and so checks its CRC.</summary>
    public override long Length
    {
        get
        {
            if (length is null)
            {
                UnpackTo(long.MaxValue);
                length = unpackedBytes;
            }

            return length.Value;
        }
    }

    public override long Position { get; set; }

    public static bool HasSignature(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        UnpackTo(Position);
        int count = Unpack(buffer);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => Position = origin switch
    {
        SeekOrigin.Begin => offset,
        SeekOrigin.Current => Position + offset,
        _ => Length + offset,
    };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        unpacker?.Dispose();
        base.Dispose(disposing);
    }

    private void UnpackTo(long position)
    {
        if (unpacker is null || position < unpackedBytes)
        {
            unpacker?.Dispose();
            packed.Position = 0;
            unpacker = new(packed, CompressionMode.Decompress, leaveOpen: true);
            unpackedBytes = 0;
        }

        while (unpackedBytes < position)
        {
            int wanted = (int)Math.Min(discarded.Length, position - unpackedBytes);
            if (Unpack(discarded.AsSpan(0, wanted)) == 0)
            {
                return;
            }
        }
    }

    private int Unpack(Span<byte> buffer)
    {
        int count;
        try
        {
            count = unpacker!.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("its gzip stream is corrupt", error);
        }

        unpackedBytes += count;
        totalUnpackedBytes += count;
        if (unpackedBytes > maxBytes)
        {
            throw new InputException($"the file unpacks to more than {maxBytes / 1_000_000} MB. Check that it is the right file.");
        }

        return totalUnpackedBytes <= MaxPasses * maxBytes
            ? count
            : throw new InputException("the file's parts are in an order that is too slow to read through gzip. Unpack it with gunzip.");
    }
}
