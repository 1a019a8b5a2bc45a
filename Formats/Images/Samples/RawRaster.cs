using Vbn.Core;

namespace Vbn.Formats;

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
}
