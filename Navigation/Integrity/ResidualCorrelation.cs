using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Surfaces;

namespace Vbn.Navigation.Integrity;

/// <summary>
/// Whether the residuals of each beacon average out as random noise would. The sum of a run of n random ones has n times their variance,
/// and runs of every length are held against that.
/// </summary>
internal sealed class ResidualCorrelation
{
    private const int FewestRuns = 8;

    /// <summary>The chances that random noise looks correlated at one length, and that the excess is larger than its bound.</summary>
    private const double FalseAlarmChance = 2e-4, MissChance = 0.05;

    public ResidualCorrelation(ArcFit fit)
    {
        // The values of a shape's fit, and those of tracks, mean other things than a direction's do.
        ArcObservation[][] sources =
        [
            .. from one in fit.Gated
               where one.IsUsed
               group one by (one.Source, one.Observation is GroundObservation ? one.Observation.GetType() : null) into own
               select own.ToArray(),
        ];
        (Epoch[] Times, double[] Values)[] series = [.. sources.SelectMany(Normalised)];
        double leastChance = FalseAlarmChance;
        for (int length = 2; series.Sum(one => one.Values.Length / length) is var runs and >= FewestRuns; length *= 2)
        {
            double sum = series.SelectMany(one => WholeRuns(one.Values, length)).Sum(run => Math.Pow(run.Sum(), 2)) / length;
            LargestFactor = Math.Max(LargestFactor, Math.Sqrt(sum / ChiSquared.InvCDF(runs, MissChance)));
            double chance = 1 - ChiSquared.CDF(runs, sum);
            if (chance <= leastChance)
            {
                leastChance = chance;
                double[] spansS = [.. series.SelectMany(one => WholeRuns(one.Times, length)).Select(run => run[^1].SecondsSince(run[0]))];
                LastsS = spansS.Order().ElementAt(spansS.Length / 2);
            }
        }
    }

    /// <summary>The most by which the errors could exceed what random noise would give.</summary>
    public double LargestFactor { get; } = 1;

    /// <summary>The usual span of the runs that show a correlation most clearly. Null if none does.</summary>
    public double? LastsS { get; }

    private static IEnumerable<T[]> WholeRuns<T>(T[] values, int length) => values.Chunk(length).Where(run => run.Length == length);

    /// <summary>Each component of one beacon's residuals, over its own RMS.</summary>
    private static IEnumerable<(Epoch[] Times, double[] Values)> Normalised(ArcObservation[] source) =>
        from component in Enumerable.Range(0, source.Min(one => one.Residual.Length))
        let rms = Math.Sqrt(source.Average(one => Math.Pow(one.Residual[component], 2)))
        where rms > 0
        select (Array.ConvertAll(source, one => one.Observation.Epoch), Array.ConvertAll(source, one => one.Residual[component] / rms));
}
