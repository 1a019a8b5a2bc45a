using System.Buffers.Binary;
using System.IO.Hashing;
using Vbn.Formats.Files;

namespace Vbn.Formats.Images.Png;

/// <summary>One chunk of a PNG file (ISO/IEC 15948, section 5): a length, a type of four letters, the data, and a CRC.</summary>
internal readonly ref struct PngChunk
{
    private const int FieldBytes = 4;

    /// <summary>The type, then the data.</summary>
    private readonly ReadOnlySpan<byte> body;

    private PngChunk(ReadOnlySpan<byte> body) => this.body = body;

    /// <summary>What comes before the first chunk.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public ReadOnlySpan<byte> Data => body[FieldBytes..];

    /// <summary>Takes the first chunk off some bytes. False if it is cut short or its CRC is wrong.</summary>
    public static bool TryTake(scoped ref ReadOnlySpan<byte> bytes, out PngChunk chunk)
    {
        const int FramingBytes = 3 * FieldBytes;
        chunk = default;
        if (!BinaryPrimitives.TryReadInt32BigEndian(bytes, out int dataBytes) || dataBytes < 0 || dataBytes > bytes.Length - FramingBytes)
        {
            return false;
        }

        chunk = new(bytes.Slice(FieldBytes, FieldBytes + dataBytes));
        uint crc = BinaryPrimitives.ReadUInt32BigEndian(bytes[(2 * FieldBytes + dataBytes)..]);
        bytes = bytes[(FramingBytes + dataBytes)..];
        return crc == Crc32.HashToUInt32(chunk.body);
    }

    public static void Write(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> field = stackalloc byte[FieldBytes];
        BinaryPrimitives.WriteInt32BigEndian(field, data.Length);
        stream.Write([.. field, .. type]);
        stream.WriteInPieces(data);

        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        BinaryPrimitives.WriteUInt32BigEndian(field, crc.GetCurrentHashAsUInt32());
        stream.Write(field);
    }

    public bool Is(ReadOnlySpan<byte> type) => body.StartsWith(type);
}
