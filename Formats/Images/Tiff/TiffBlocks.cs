using Vbn.Core;

namespace Vbn.Formats;

/// <summary>Unpacks the strips or tiles of a TIFF image, one at a time.</summary>
internal sealed class TiffBlocks : IDisposable
{
    public const int Jpeg = 7;
    private const int Uncompressed = 1, ReversedBits = 2;

    private readonly Stream stream;
    private readonly TiffLayout layout;
    private readonly double[] offsets, byteCounts;
    private readonly bool isLosslessJpeg, isBigEndian;

    /// <summary>Null where the blocks need no library.</summary>
    private readonly LibTiffDecoder? decoder;

    private byte[] bytes = [];
    private ushort[] losslessSamples = [];

    /// <param name="isRaw">The image is a sensor's own, in which DNG means lossless JPEG by JPEG.</param>
    public TiffBlocks(Stream stream, TiffDirectory directory, TiffLayout layout, bool isRaw)
    {
        this.stream = stream;
        this.layout = layout;
        bool hasTileFields = directory.Has(TiffTag.TileOffsets);
        offsets = directory.Numbers(hasTileFields ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        byteCounts = directory.Numbers(hasTileFields ? TiffTag.TileByteCounts : TiffTag.StripByteCounts);
        long compression = directory.Count(TiffTag.Compression, Uncompressed);
        if (compression == Uncompressed && byteCounts.Length == 0)
        {
            byteCounts = [.. offsets.Select((_, block) => (double)layout.StoredRowsOf(block) * layout.RowBytes)];
        }

        if (Math.Min(offsets.Length, byteCounts.Length) < layout.BlockCount || !offsets.Concat(byteCounts).All(size => size >= 0))
        {
            throw new InvalidDataException($"it does not place all its {layout.BlockCount} strips or tiles");
        }

        ImageLimits.RequireBytes(stream, offsets.Zip(byteCounts, (offset, count) => offset + count).Max());
        isLosslessJpeg = compression == Jpeg && isRaw;
        bool isPlain = compression == Uncompressed && directory.Count(TiffTag.FillOrder, 1) != ReversedBits;
        decoder = isPlain || isLosslessJpeg ? null : new(stream, directory, layout);
        isBigEndian = decoder is null ? directory.IsBigEndian : !BitConverter.IsLittleEndian;
    }

    /// <summary>To be asked before the pixels are, so that a file that cannot be read is not called damaged.</summary>
    public static void RequireKnownCompression(TiffDirectory directory)
    {
        // None, three of CCITT's, LZW, JPEG, Deflate under both its codes, and PackBits.
        long compression = directory.Count(TiffTag.Compression, Uncompressed);
        if (compression is Uncompressed or 2 or 3 or 4 or 5 or Jpeg or 8 or 32946 or 32773)
        {
            return;
        }

        string name = compression switch
        {
            6 => "the JPEG of TIFF 6.0",
            34712 => "JPEG 2000",
            34887 => "LERC",
            34892 => "DNG's lossy JPEG",
            34925 => "LZMA",
            50000 => "Zstandard",
            50001 => "WebP",
            50002 or 52546 => "JPEG XL",
            _ => $"scheme {compression}",
        };
        throw new InputException($"the image is compressed by {name}, which cannot be read. Save it uncompressed, or with LZW or Deflate.");
    }

    public void Load(int block)
    {
        int rows = layout.StoredRowsOf(block), size = rows * layout.RowBytes;
        if (isLosslessJpeg)
        {
            byte[] packed = new byte[(int)Math.Min(byteCounts[block], Array.MaxLength)];
            ReadStored(block, packed);
            losslessSamples = LosslessJpeg.Decode(packed, (long)rows * layout.SamplesPerRow);
            return;
        }

        // GDAL leaves out the blocks that are all zero.
        bytes = bytes.Length == size ? bytes : new byte[size];
        if (offsets[block] == 0 && byteCounts[block] == 0)
        {
            Array.Clear(bytes);
        }
        else if (decoder is null)
        {
            ReadStored(block, bytes);
        }
        else
        {
            decoder.Decode(block, bytes);
        }
    }

    /// <summary>Every sample in one row of the loaded block.</summary>
    public void ReadRow(int row, Span<double> samples)
    {
        if (isLosslessJpeg)
        {
            for (int index = 0; index < samples.Length; index++)
            {
                samples[index] = losslessSamples[row * samples.Length + index];
            }

            return;
        }

        ReadOnlySpan<byte> stored = bytes.AsSpan(row * layout.RowBytes, layout.RowBytes);
        if (layout.BitsPerSample % 8 == 0)
        {
            int sampleBytes = layout.BitsPerSample / 8;
            new SampleType(layout.Kind, sampleBytes, isBigEndian).Decode(stored, sampleBytes, samples);
            return;
        }

        var bits = new BitReader(stored);
        foreach (ref double sample in samples)
        {
            sample = bits.Read(layout.BitsPerSample);
        }
    }

    public void Dispose() => decoder?.Dispose();

    private void ReadStored(int block, byte[] into)
    {
        stream.Position = (long)offsets[block];
        stream.ReadExactly(into);
    }
}
