using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>Root mean squares over the samples at one time.</summary>
/// <param name="Bias">The mean error.</param>
/// <param name="Samples">Those that had an estimate then.</param>
internal sealed record ErrorSpread(double Days, StateVector Error, StateVector Sigma, StateVector Bias, double Nees, int Samples);

internal enum Consistency
{
    Consistent,

    /// <summary>The errors are smaller than the filter claims.</summary>
    Cautious,
    Overconfident,
}

/// <summary>One case over many samples. It keeps sums and a few examples, so its size does not grow with the campaign.</summary>
internal sealed class CaseStatistics(Case ofCase)
{
    private const int KeptHistories = 30;
    private const int ExhibitsPerCause = 4;
    private const double MidwayFalseAlarmChance = 0.01;

    /// <summary>Until the end, errors and sigmas here are sums of squares, and the rest plain sums.</summary>
    private readonly List<ErrorSpread> sums = [];
    private readonly CurvePool curves = new();
    private (long Inside, long All) components;

    public Case Case => ofCase;

    public int Samples { get; private set; }

    public ImageTally Images { get; } = new();

    /// <summary>Null where there are only frames.</summary>
    public MeasurementTally? Measurements { get; private set; }

    public double? ConditionNumber { get; private set; }

    /// <summary>Null without a transfer.</summary>
    public ArrivalStatistics? Arrival { get; init; }

    public List<Curve> Curves => curves.Curves;

    /// <summary>The share of all errors, on each axis and at every time, that lie within the filter's 3σ. It should be 0.997.</summary>
    public double ShareWithinBounds => (double)components.Inside / components.All;

    public List<IReadOnlyList<ErrorPoint>> Histories { get; } = [];

    /// <summary>The first sample's choice on each leg.</summary>
    public List<IReadOnlyList<Body>> Pairs { get; } = [];

    public List<(int Sample, TracePoint Point)> Trace { get; } = [];

    public List<(int Sample, Exhibit Exhibit)> Exhibits { get; } = [];

    /// <summary>Without the times at which no sample had an estimate.</summary>
    public IEnumerable<ErrorSpread> History => sums.Where(sum => sum.Samples > 0).Select(sum => new ErrorSpread(
        sum.Days, sum.Error.Map(square => Math.Sqrt(square / sum.Samples)), sum.Sigma.Map(square => Math.Sqrt(square / sum.Samples)),
        sum.Bias.Map(total => total / sum.Samples), sum.Nees / sum.Samples, sum.Samples));

    /// <summary>Null for a scenario that runs no filter, or ends without an estimate.</summary>
    public ErrorSpread? Final => sums is [.., { Samples: > 0 }] ? History.Last() : null;

    /// <summary>The number of components that NEES covers, which is also its mean in a consistent filter.</summary>
    public int Dimensions => ofCase.Scenario.HasVelocity ? 6 : 3;

    /// <summary>Where the mean NEES of a consistent filter lies 95% of the time, with this many samples.</summary>
    public (double Low, double High) NeesInterval => (Final?.Samples ?? Samples) is var count
        ? (ChiSquared.InvCDF(Dimensions * count, 0.025) / count, ChiSquared.InvCDF(Dimensions * count, 0.975) / count)
        : default;

    /// <summary>The time at which the mean NEES is highest. Null where there is no estimate.</summary>
    public ErrorSpread? Worst => History.MaxBy(at => at.Nees);

    /// <summary>
    /// Before the end, the NEES of one time stands out above what chance gives at any of the recorded times, once in a hundred campaigns.
    /// </summary>
    public bool IsOverconfidentMidway => Worst is { } worst
        && worst.Nees > ChiSquared.InvCDF(Dimensions * worst.Samples, 1 - MidwayFalseAlarmChance / History.Count()) / worst.Samples;

    /// <summary>Of the whole flight: a filter that is wrong on the way and right at the end is overconfident.</summary>
    public Consistency? Verdict => Final?.Nees switch
    {
        null => null,
        double nees when !(nees <= NeesInterval.High) || IsOverconfidentMidway => Consistency.Overconfident,
        double nees when nees < NeesInterval.Low => Consistency.Cautious,
        _ => Consistency.Consistent,
    };

    public void Add(int sample, CaseResult result)
    {
        if (Samples++ == 0)
        {
            sums.AddRange(result.History.Select(point => new ErrorSpread(point.Days, default, default, default, 0, 0)));
            Pairs.AddRange(result.Pairs);
        }

        foreach ((int index, ErrorPoint point) in result.History.Index().Where(entry => entry.Item.IsEstimated))
        {
            ErrorSpread sum = sums[index];
            sums[index] = new(
                sum.Days, sum.Error + point.Error.Map(value => value * value), sum.Sigma + point.Sigma.Map(value => value * value),
                sum.Bias + point.Error, sum.Nees + point.Nees, sum.Samples + 1);
            components = (
                components.Inside + point.Error.ToArray().Zip(point.Sigma.ToArray()).Take(Dimensions)
                    .Count(axis => Math.Abs(axis.First) <= 3 * axis.Second),
                components.All + Dimensions);
        }

        if (result.Arrival is { } arrival)
        {
            Arrival?.Add(arrival);
        }

        Images.Add(result.Images);
        Measurements = result.Measurements?.Plus(Measurements) ?? Measurements;
        ConditionNumber = result.ConditionNumber is { } largest ? Math.Max(largest, ConditionNumber ?? 0) : ConditionNumber;
        result.Curves?.ForEach(curves.Add);
        Trace.AddRange(result.Trace.Select(point => (sample, point)));
        foreach (Exhibit exhibit in result.Exhibits.Where(exhibit => ExhibitCount(exhibit.Cause) < ExhibitsPerCause))
        {
            Exhibits.Add((sample, exhibit));
        }

        if (Histories.Count < KeptHistories)
        {
            Histories.Add(result.History.FindAll(point => point.IsEstimated));
        }
    }

    private int ExhibitCount(FailureCause cause) => Exhibits.Count(kept => kept.Exhibit.Cause == cause);
}
