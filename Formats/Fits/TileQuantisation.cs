using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Fits;

/// <summary>Restores floating-point pixels that were stored as integers (FITS standard 4.0, section 10.2).</summary>
internal sealed class TileQuantisation
{
    private const int DitherCount = 10_000, DitherStarts = 500;

    /// <summary>Under SUBTRACTIVE_DITHER_2 this integer stands for exactly zero.</summary>
    private const int ZeroMark = -2_147_483_646;

    private static readonly float[] Dithers = DitherSequence();

    private readonly bool isDithered, marksZeros;
    private readonly long ditherSeed;

    public TileQuantisation(FitsHeader header)
    {
        string method = header["ZQUANTIZ"] ?? "NO_DITHER";
        marksZeros = method == "SUBTRACTIVE_DITHER_2";
        isDithered = marksZeros || method == "SUBTRACTIVE_DITHER_1";
        ditherSeed = header.Count("ZDITHER0", 1);
        if (!isDithered && method is not ("NO_DITHER" or "NONE"))
        {
            throw new InvalidDataException("ZQUANTIZ is not valid");
        }
    }

    /// <param name="tile">From 0.</param>
    public void Restore(int tile, SampleScale scale, Span<double> values)
    {
        if (!isDithered)
        {
            scale.Apply(values);
            return;
        }

        int start = (int)((tile + ditherSeed - 1 + DitherCount) % DitherCount);
        int next = (int)(Dithers[start] * DitherStarts);
        foreach (ref double value in values)
        {
            if (value == scale.Blank)
            {
                value = double.NaN;
            }
            else
            {
                value = marksZeros && value == ZeroMark ? 0 : (value - Dithers[next] + 0.5) * scale.Factor + scale.Zero;
            }

            if (++next == DitherCount)
            {
                start = (start + 1) % DitherCount;
                next = (int)(Dithers[start] * DitherStarts);
            }
        }
    }

    /// <summary>The generator of Park and Miller (1988), as the standard's appendix I requires.</summary>
    private static float[] DitherSequence()
    {
        const long Multiplier = 16_807, Modulus = int.MaxValue;
        float[] sequence = new float[DitherCount];
        long seed = 1;
        for (int index = 0; index < sequence.Length; index++)
        {
            seed = seed * Multiplier % Modulus;
            sequence[index] = (float)((double)seed / Modulus);
        }

        return sequence;
    }
}
