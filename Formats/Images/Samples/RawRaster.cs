using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Files;

namespace Vbn.Formats.Images.Samples;

/// <summary>The order in which a file holds the bands of a colour image.</summary>
internal enum Interleave
{
    ByBand,
    ByLine,
    BySample,
}

/// <summary>Uncompressed samples at regular places in a file, as in FITS, VICAR, PDS3 and Netpbm.</summary>
/// <param name="BandWeights">Each band's share of the grey value.</param>
internal sealed record RawRaster(long OffsetBytes, int Width, int Height, SampleType Type, IReadOnlyList<double> BandWeights)
{
    /// <summary>How many samples the quick way reads at a time.</summary>
    private const int RunSamples = 1 << 16;

    public Interleave Interleave { get; init; }

    /// <summary>Bytes that are not samples, before each stored line.</summary>
    public int LinePrefixBytes { get; init; }

    public int LineSuffixBytes { get; init; }

    public SampleScale Scale { get; init; } = SampleScale.Identity;

    /// <inheritdoc cref="GreyCanvas.HoldsCounts"/>
    public bool HoldsCounts { get; init; }

    public Frame Read(Stream stream)
    {
        int bands = BandWeights.Count;
        int bandsPerLine = Interleave == Interleave.BySample ? bands : 1;
        int lineCount = Height * bands / bandsPerLine;
        int strideBytes = bandsPerLine * Type.Bytes;
        long lineBytes = (long)LinePrefixBytes + Width * strideBytes + LineSuffixBytes;
        ImageLimits.RequireBytes(stream, (double)OffsetBytes + lineCount * lineBytes - LineSuffixBytes);
        if (TryReadCounts(stream) is { } counts)
        {
            return counts;
        }

        var canvas = new GreyCanvas(Width, Height, BandWeights) { HoldsCounts = HoldsCounts };
        byte[] stored = new byte[Width * strideBytes];
        double[] samples = new double[Width];
        for (int line = 0; line < lineCount; line++)
        {
            stream.Position = OffsetBytes + line * lineBytes + LinePrefixBytes;
            stream.ReadExactly(stored);
            int y = Interleave == Interleave.ByLine ? line / bands : line % Height;
            int firstBand = Interleave == Interleave.ByLine ? line % bands : line / Height;
            for (int band = 0; band < bandsPerLine; band++)
            {
                Type.Decode(stored.AsSpan(band * Type.Bytes), strideBytes, samples);
                Scale.Apply(samples);
                canvas.Add(firstBand + band, 0, y, samples);
            }
        }

        return canvas.ToFrame();
    }

    /// <summary>The quick way, for one band of whole counts with nothing between the lines. Null for any other raster.</summary>
    private Frame? TryReadCounts(Stream stream)
    {
        bool isOneRun = BandWeights is [1] && LinePrefixBytes == 0 && LineSuffixBytes == 0;
        bool isSigned = Type is { Kind: SampleKind.Signed, Bytes: 2 };
        bool isShifted = isSigned && Type.IsBigEndian && Scale == SampleScale.Identity with { Zero = Counts.SignedZero };
        bool isPlain = (isSigned || Type is { Kind: SampleKind.Unsigned, Bytes: <= 2 }) && Scale == SampleScale.Identity;
        if (!isOneRun || !(isShifted || isPlain))
        {
            return null;
        }

        // A few lines at a time stay in the processor's cache from the read to the frame.
        Frame frame = FramePool.Rent(Width, Height);
        using var stored = new RentedBytes(RunSamples * Type.Bytes);
        stream.Position = OffsetBytes;
        for (int start = 0; start < frame.Pixels.Length; start += RunSamples)
        {
            Span<ushort> run = frame.Pixels.AsSpan(start, Math.Min(RunSamples, frame.Pixels.Length - start));
            stream.ReadExactly(stored.Span[..(run.Length * Type.Bytes)]);
            if (isShifted)
            {
                Counts.DecodeShifted(stored.Span, run);
                continue;
            }

            Counts.Decode(stored.Span, Type, run);
            if (isSigned && run.ContainsAnyInRange(Counts.SignedZero, ushort.MaxValue))
            {
                // A negative value is no count.
                return null;
            }
        }

        return frame;
    }
}
