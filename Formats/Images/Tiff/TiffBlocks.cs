using Vbn.Core;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>Unpacks the strips or tiles of a TIFF image, one at a time.</summary>
internal sealed class TiffBlocks
{
    private const int ReversedBits = 2, NoPredictor = 1, IntegerPredictor = 2, FloatPredictor = 3;

    private readonly Stream stream;
    private readonly TiffLayout layout;
    private readonly double[] offsets, byteCounts;
    private readonly byte[] jpegTables;
    private readonly long predictor;
    private readonly bool isLosslessJpeg, hasReversedBits;
    private readonly SampleType sampleType;

    private byte[] bytes = [];
    private ushort[] losslessSamples = [];

    /// <param name="isRaw">The image is a sensor's own, in which DNG means lossless JPEG by JPEG.</param>
    public TiffBlocks(Stream stream, TiffDirectory directory, TiffLayout layout, bool isRaw)
    {
        this.stream = stream;
        this.layout = layout;
        isLosslessJpeg = layout.Compression == TiffCompression.Jpeg && isRaw;
        hasReversedBits = layout.Compression != TiffCompression.Jpeg && directory.Number(TiffTag.FillOrder) == ReversedBits;
        bool takesPredictor = layout.Compression is TiffCompression.Lzw or TiffCompression.Deflate or TiffCompression.OldDeflate;
        predictor = takesPredictor ? directory.Count(TiffTag.Predictor, NoPredictor) : NoPredictor;
        sampleType = new(layout.Kind, layout.BitsPerSample / 8, directory.IsBigEndian || predictor == FloatPredictor);
        jpegTables = [.. directory.Numbers(TiffTag.JpegTables).Select(value => (byte)value)];
        RequireKnownCoding();

        bool hasTileFields = directory.Has(TiffTag.TileOffsets);
        offsets = directory.Numbers(hasTileFields ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        byteCounts = directory.Numbers(hasTileFields ? TiffTag.TileByteCounts : TiffTag.StripByteCounts);
        if (layout.Compression == TiffCompression.None)
        {
            // Writers of uncompressed files leave these out, or get them wrong.
            byteCounts = [.. offsets.Select((offset, block) => offset == 0 ? 0.0 : layout.StoredRowsOf(block) * layout.RowBytes)];
        }

        if (Math.Min(offsets.Length, byteCounts.Length) < layout.BlockCount || !offsets.Concat(byteCounts).All(size => size >= 0))
        {
            throw new InvalidDataException($"it does not place all its {layout.BlockCount} strips or tiles");
        }

        ImageLimits.RequireBytes(stream, offsets.Zip(byteCounts, (offset, count) => offset + count).Max());
    }

    /// <summary>Each pixel is one unsigned sample of 8 or 16 bits.</summary>
    public bool AreCounts => layout is { Kind: SampleKind.Unsigned, BitsPerSample: 8 or 16, SamplesPerPixel: 1 }
        && !isLosslessJpeg && predictor != FloatPredictor;

    /// <summary>Where the pixels begin, if the whole image lies in the file as one run of plain rows. Otherwise null.</summary>
    public long? PlainOffset()
    {
        bool isPlain = layout is { Compression: TiffCompression.None, IsTiled: false } && !hasReversedBits && offsets[0] > 0;
        bool isOneRun = Enumerable.Range(1, (int)layout.BlockCount - 1)
            .All(block => offsets[block] == offsets[block - 1] + byteCounts[block - 1]);
        return isPlain && isOneRun ? (long)offsets[0] : null;
    }

    public void Load(int block)
    {
        int rows = layout.StoredRowsOf(block), size = rows * layout.RowBytes;
        byte[] packed = ReadStored(block, size);
        if (isLosslessJpeg)
        {
            losslessSamples = LosslessJpeg.Decode(packed, (long)rows * layout.SamplesPerRow);
            return;
        }

        // GDAL leaves out the blocks that are all zero.
        if (offsets[block] == 0 && byteCounts[block] == 0)
        {
            bytes = new byte[size];
            return;
        }

        bytes = layout.Compression == TiffCompression.None ? packed : new byte[size];
        switch (layout.Compression)
        {
            case TiffCompression.Lzw:
                TiffCodecs.Lzw(packed, bytes);
                break;
            case TiffCompression.PackBits:
                TiffCodecs.PackBits(packed, bytes);
                break;
            case TiffCompression.Deflate or TiffCompression.OldDeflate:
                TiffCodecs.Deflate(packed, bytes);
                break;
            case TiffCompression.Jpeg:
                TiffCodecs.Jpeg(packed, jpegTables, layout, bytes);
                break;
        }
    }

    /// <summary>Every sample in one row of the loaded block. A row can be read only once.</summary>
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

        Span<byte> stored = bytes.AsSpan(row * layout.RowBytes, layout.RowBytes);
        if (layout.BitsPerSample % 8 != 0)
        {
            var bits = new BitReader(stored);
            foreach (ref double sample in samples)
            {
                sample = bits.Read(layout.BitsPerSample);
            }

            return;
        }

        if (predictor == IntegerPredictor)
        {
            TiffPredictor.SumSamples(stored, sampleType, layout.SamplesPerBlockPixel);
        }
        else if (predictor == FloatPredictor)
        {
            TiffPredictor.SumFloatBytes(stored, sampleType.Bytes, layout.SamplesPerBlockPixel);
        }

        sampleType.Decode(stored, sampleType.Bytes, samples);
    }

    /// <summary>As <see cref="ReadRow"/>, where the samples <see cref="AreCounts"/>.</summary>
    /// <param name="firstSample">The first of the row that is wanted.</param>
    public void ReadCounts(int row, int firstSample, Span<ushort> counts)
    {
        Span<byte> stored = bytes.AsSpan(row * layout.RowBytes, layout.RowBytes);
        if (predictor == IntegerPredictor)
        {
            TiffPredictor.SumSamples(stored, sampleType, layout.SamplesPerBlockPixel);
        }

        Counts.Decode(stored[(firstSample * sampleType.Bytes)..], sampleType, counts);
    }

    private void RequireKnownCoding()
    {
        bool isKnown = layout.Compression switch
        {
            TiffCompression.None or TiffCompression.Lzw or TiffCompression.PackBits => true,
            TiffCompression.Deflate or TiffCompression.OldDeflate => true,
            TiffCompression.Jpeg => isLosslessJpeg || layout is { BitsPerSample: 8, SamplesPerBlockPixel: 1 or 3 },
            _ => false,
        };
        if (!isKnown)
        {
            throw new InputException(
                $"{layout.BitsPerSample}-bit samples under the compression {layout.Compression} cannot be read. "
                + "Save the image uncompressed, or with LZW or Deflate.");
        }

        if (predictor != NoPredictor && (predictor is not (IntegerPredictor or FloatPredictor) || layout.BitsPerSample % 8 != 0))
        {
            throw new InputException($"{layout.BitsPerSample}-bit samples under predictor {predictor} cannot be read. Save it with none.");
        }
    }

    private byte[] ReadStored(int block, int unpackedBytes)
    {
        // No coding makes a block this much larger, so a wrong count cannot have the file read over and over.
        long maxBytes = Math.Min(4L * unpackedBytes + ushort.MaxValue, Array.MaxLength);
        byte[] packed = new byte[(int)Math.Min(byteCounts[block], maxBytes)];
        stream.Position = (long)offsets[block];
        stream.ReadExactly(packed);
        foreach (ref byte octet in hasReversedBits ? packed.AsSpan() : [])
        {
            octet = Reversed(octet);
        }

        return packed;
    }

    private static byte Reversed(byte octet)
    {
        int reversed = 0;
        for (int bit = 0; bit < 8; bit++)
        {
            reversed = reversed << 1 | (octet >> bit & 1);
        }

        return (byte)reversed;
    }
}
