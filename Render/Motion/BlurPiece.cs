using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Render.Motion;

/// <summary>
/// A part of an exposure, as the mean and the covariance of its turns. It is halved again and again, so that a source is drawn as one
/// Gaussian or as many, as its brightness calls for.
/// </summary>
internal sealed class BlurPiece
{
    /// <summary>Many turns of a tone look like fewer, unless a drift draws them apart. So a path has this many at least.</summary>
    private const int FewestCycles = 6;

    private const int SamplesPerCycle = 16, FewestSamples = 64, MostSamples = 1 << 14;

    private readonly ArraySegment<Vec3> turnsRad;
    private readonly int totalSamples;
    private (BlurPiece, BlurPiece)? halves;

    private BlurPiece(ArraySegment<Vec3> turnsRad, int totalSamples)
    {
        this.turnsRad = turnsRad;
        this.totalSamples = totalSamples;
        MeanRad = Mean(turnsRad);
        Matrix3 sum = default;
        foreach (Vec3 turn in turnsRad.AsSpan())
        {
            sum += Matrix3.Outer(turn - MeanRad, turn - MeanRad);
        }

        SpreadRad2 = 1.0 / turnsRad.Count * sum;
    }

    /// <summary>Of the exposure.</summary>
    public double Share => (double)turnsRad.Count / totalSamples;

    /// <summary>From the whole exposure's mean.</summary>
    public Vec3 MeanRad { get; }

    public Matrix3 SpreadRad2 { get; }

    public bool CanBeHalved => turnsRad.Count > 1;

    /// <summary>Across the axis about which it turns most.</summary>
    public (BlurPiece, BlurPiece) Halves => halves ??= Halved();

    /// <summary>The whole of an exposure.</summary>
    /// <param name="middleCycles">The tone's phase in its middle.</param>
    /// <param name="spotRad">The deviation of the spot, which sets how finely the path is sampled.</param>
    public static BlurPiece Of(AttitudeHistory history, double middleCycles, double spotRad)
    {
        double driftSpots = history.DriftRad.Length / spotRad;
        double toneSpots = Math.Tau * double.Hypot(history.ToneRad(0).Length, history.ToneRad(0.25).Length) / spotRad;
        double samplesPerCycle = Math.Max(SamplesPerCycle, toneSpots);

        // Only pairs of cycles are dropped, which keeps the phases at both ends.
        double keptCycles = Math.Min(FewestCycles + driftSpots / 2, Math.Max(1, MostSamples / samplesPerCycle));
        double cycles = history.Cycles - 2 * Math.Floor(Math.Max(0, history.Cycles - keptCycles) / 2);
        var turnsRad = new Vec3[(int)Math.Clamp(cycles * samplesPerCycle + driftSpots, FewestSamples, MostSamples)];
        for (int sample = 0; sample < turnsRad.Length; sample++)
        {
            double share = (sample + 0.5) / turnsRad.Length - 0.5;
            turnsRad[sample] = share * history.DriftRad + history.ToneRad(middleCycles + share * cycles);
        }

        Vec3 meanRad = Mean(turnsRad);
        return new(Array.ConvertAll(turnsRad, turn => turn - meanRad), turnsRad.Length);
    }

    private static Vec3 Mean(ReadOnlySpan<Vec3> turnsRad)
    {
        Vec3 sum = default;
        foreach (Vec3 turn in turnsRad)
        {
            sum += turn;
        }

        return sum / turnsRad.Length;
    }

    private (BlurPiece, BlurPiece) Halved()
    {
        // A roll moves the image far less than the same turn about another axis.
        const double RollWeight = 0.05;
        (double x, double y, double z) = SpreadRad2.Diagonal;
        int axis = RollWeight * z > Math.Max(x, y) ? 2 : x > y ? 0 : 1;
        Span<Vec3> turns = turnsRad.AsSpan();
        int below = 0;
        for (int sample = 0; sample < turns.Length; sample++)
        {
            if (turns[sample][axis] < MeanRad[axis])
            {
                (turns[below], turns[sample]) = (turns[sample], turns[below]);
                below++;
            }
        }

        below = Math.Clamp(below, 1, turns.Length - 1);
        return (new(turnsRad[..below], totalSamples), new(turnsRad[below..], totalSamples));
    }
}
