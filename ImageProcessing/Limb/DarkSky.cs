using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>The sky of a frame that a body may almost fill, and the pixels that were lost on the way to the ground.</summary>
internal sealed class DarkSky
{
    private const int ProbesAcross = 24, ProbePx = 12;

    /// <summary>The sky is looked for among this share of the probes, the darkest.</summary>
    private const double DarkestShare = 0.05;

    /// <summary>Rounding to whole counts hides any noise below this.</summary>
    private const double LeastNoiseDn = 0.5;

    /// <summary>A sky this many deviations above zero never reads zero.</summary>
    private const double ClearOfZeroSigmas = 4;

    /// <summary>Where more of the frame than this share is zero, zero is its sky.</summary>
    private const double BlackSkyShare = 0.3;

    private readonly Frame frame;
    private readonly bool isZeroMissing;
    private readonly bool[] isRowLost;

    private DarkSky(Frame frame, double levelDn, double noiseDn)
    {
        this.frame = frame;
        LevelDn = levelDn;
        NoiseDn = Math.Max(LeastNoiseDn, noiseDn);
        isZeroMissing = LevelDn > ClearOfZeroSigmas * NoiseDn;
        isRowLost = isZeroMissing ? new bool[frame.Height] : RowsLostInBlack();
    }

    public double LevelDn { get; }

    public double NoiseDn { get; }

    public static DarkSky Of(Frame frame)
    {
        List<(double Mean, double Variance)> probes = [];
        int length = Math.Min(ProbePx, frame.Width);
        for (int probe = 0; probe < ProbesAcross * ProbesAcross; probe++)
        {
            int x = probe % ProbesAcross * (frame.Width - length) / (ProbesAcross - 1);
            int y = probe * (frame.Height - 1) / (ProbesAcross * ProbesAcross - 1);
            probes.Add(MeanAndVariance(frame.Row(y).Slice(x, length)));
        }

        if (probes.Count(probe => probe.Mean == 0) < BlackSkyShare * probes.Count)
        {
            probes.RemoveAll(probe => probe.Mean == 0);
        }

        probes.Sort();
        var darkest = probes[..(1 + (int)(DarkestShare * probes.Count))];
        double noiseDn = Math.Sqrt(darkest.Select(probe => probe.Variance).Median());

        // The darkest probes are low by chance, so the level is that of all which could be sky.
        double ceilingDn = darkest[^1].Mean + 2 * noiseDn;
        return new(frame, probes.TakeWhile(probe => probe.Mean <= ceilingDn).Select(probe => probe.Mean).Median(), noiseDn);
    }

    public bool IsMissing(int x, int y) =>
        (frame[x, y] == 0 && (isZeroMissing || isRowLost[y])) || (frame.Exact is not null && double.IsNaN(frame.Value(x, y)));

    private static (double Mean, double Variance) MeanAndVariance(ReadOnlySpan<ushort> counts)
    {
        double sum = 0, sumOfSquares = 0;
        foreach (double count in counts)
        {
            sum += count;
            sumOfSquares += count * count;
        }

        return (sum / counts.Length, (sumOfSquares - sum * sum / counts.Length) / Math.Max(1, counts.Length - 1));
    }

    /// <summary>Against a black sky, empty rows count as lost only where the same column is lit just above and just below them.</summary>
    public bool[] RowsLostInBlack()
    {
        bool[] isLost = new bool[frame.Height];
        double litDn = DiscImage.ThresholdOf(LevelDn, NoiseDn, 0);
        int above = -1;
        for (int y = 0; y < frame.Height; y++)
        {
            if (!frame.Row(y).ContainsAnyExcept((ushort)0))
            {
                continue;
            }

            if (above >= 0 && y > above + 1 && Enumerable.Range(0, frame.Width).Any(x => Math.Min(frame[x, above], frame[x, y]) > litDn))
            {
                isLost.AsSpan((above + 1)..y).Fill(true);
            }

            above = y;
        }

        return isLost;
    }
}
