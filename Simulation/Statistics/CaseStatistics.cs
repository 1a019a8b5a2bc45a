using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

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
    /// <summary>As many single samples and failed frames as a report can show.</summary>
    private const int KeptHistories = 30, ExhibitsPerCause = 4;

    /// <summary>
    /// That the NEES of a consistent filter ends above its interval, and again that it ends below. At the usual 2.5%, two sweeps of
    /// twenty cases in five would accuse one.
    /// </summary>
    private const double EndFalseAlarmChance = 0.005;

    /// <summary>That a consistent filter is called overconfident at any of the recorded times.</summary>
    private const double MidwayFalseAlarmChance = 0.01;

    /// <summary>Until the end, errors and sigmas here are sums of squares, and the rest plain sums.</summary>
    private readonly List<ErrorSpread> sums = [];
    private readonly CurvePool curves = new();
    private readonly TrackPool tracking = new();
    private long componentsWithinBounds, components;

    public Case Case => ofCase;

    public int Samples { get; private set; }

    public ImageTally Images { get; } = new();

    /// <summary>Null where there are only frames.</summary>
    public MeasurementTally? Measurements { get; private set; }

    public double? ConditionNumber { get; private set; }

    /// <summary>Null without a transfer.</summary>
    public ArrivalStatistics? Arrival { get; init; }

    public RendezvousStatistics? Rendezvous { get; init; }

    /// <summary>Null unless the case asks for the whole arc.</summary>
    public WholeArcStatistics? WholeArc { get; private set; }

    /// <summary>Null for all but the covariance analysis of a cruise.</summary>
    public EndProtection? Protection { get; private set; }

    /// <summary>Null until it has been worked out, once the samples are in, and for all but a cruise.</summary>
    public ErrorBudget? Budget { get; set; }

    /// <summary>Of the squared length of the position's error at the end, in km².</summary>
    public SampleMean PositionSquare { get; } = new();

    /// <summary>The same of the velocity, in km²/s².</summary>
    public SampleMean VelocitySquare { get; } = new();

    /// <summary>The same of the miss in the B-plane, in km².</summary>
    public SampleMean MissSquare { get; } = new();

    public SampleMean DeltaVMS { get; } = new();

    /// <summary>Of the beacons that were wanted, or in a covariance analysis of the frames that stand for them.</summary>
    public SampleMean CorrectShare { get; } = new();

    public List<Curve> Curves => curves.Curves;

    public List<TrackTally> Tracking => tracking.Tallies;

    /// <summary>The share of all errors, on each axis and at every time, that lie within the filter's 3σ. It should be 0.997.</summary>
    public double ShareWithinBounds => (double)componentsWithinBounds / components;

    public List<IReadOnlyList<ErrorPoint>> Histories { get; } = [];

    /// <summary>The first sample's choice on each leg.</summary>
    public List<IReadOnlyList<Body>> Pairs { get; } = [];

    public List<(int Sample, TracePoint Point)> Trace { get; } = [];

    public List<(int Sample, Exhibit Exhibit)> Exhibits { get; } = [];

    /// <summary>Without the times at which no sample had an estimate.</summary>
    public IEnumerable<ErrorSpread> History => sums.Where(sum => sum.Samples > 0).Select(Averaged);

    /// <summary>Null for a scenario that runs no filter, or ends without an estimate.</summary>
    public ErrorSpread? Final => sums is [.., { Samples: > 0 }] ? History.Last() : null;

    /// <summary>The number of components that NEES covers, which is also its mean in a consistent filter.</summary>
    public int Dimensions => ofCase.Scenario.HasVelocity ? 6 : 3;

    /// <summary>Where the mean NEES of a consistent filter lies 99% of the time, with this many samples.</summary>
    public (double Low, double High) NeesInterval
    {
        get
        {
            int samples = Final?.Samples ?? Samples;
            return (MeanNeesQuantile(EndFalseAlarmChance, samples), MeanNeesQuantile(1 - EndFalseAlarmChance, samples));
        }
    }

    /// <summary>The time at which the mean NEES is highest. Null where there is no estimate.</summary>
    public ErrorSpread? Worst => History.MaxBy(at => at.Nees);

    /// <summary>
    /// The worst time at which the NEES is above what chance gives at any of the recorded times, or null if there is none. Each time
    /// has the limit of its own samples. The chance is shared among the times (Bonferroni), which holds however they are correlated.
    /// </summary>
    public ErrorSpread? Excess
    {
        get
        {
            ErrorSpread[] history = [.. History];
            double quantile = 1 - MidwayFalseAlarmChance / history.Length;
            return history.GroupBy(at => at.Samples)
                .Select(alike => alike.MaxBy(at => at.Nees))
                .Where(worst => worst is not null && worst.Nees > MeanNeesQuantile(quantile, worst.Samples))
                .MaxBy(worst => worst?.Nees);
        }
    }

    /// <summary>Of the whole flight: a filter that is wrong on the way and right at the end is overconfident.</summary>
    public Consistency? Verdict => Final?.Nees switch
    {
        null => null,
        double nees when !(nees <= NeesInterval.High) || Excess is not null => Consistency.Overconfident,
        double nees when nees < NeesInterval.Low => Consistency.Cautious,
        _ => Consistency.Consistent,
    };

    public void Add(int sample, CaseResult result)
    {
        AddMeans(Samples++, result);
        if (Samples == 1)
        {
            sums.AddRange(result.History.Select(point => new ErrorSpread(point.Days, default, default, default, 0, 0)));
            Pairs.AddRange(result.Pairs);
            Protection = result.Protection;
        }

        foreach ((int index, ErrorPoint point) in result.History.Index().Where(entry => entry.Item.IsEstimated))
        {
            sums[index] = Summed(sums[index], point);
            componentsWithinBounds += CountWithinThreeSigma(point);
            components += Dimensions;
        }

        if (result.Arrival is { } arrival)
        {
            Arrival?.Add(arrival);
        }

        if (result.Rendezvous is { } rendezvous)
        {
            Rendezvous?.Add(Rendezvous.Samples, rendezvous);
        }

        if (result.WholeArc is { } solved)
        {
            WholeArc ??= new();
            WholeArc.Add(solved);
        }

        Images.Add(result.Images);
        Measurements = result.Measurements?.Plus(Measurements) ?? Measurements;
        if (result.ConditionNumber is { } largest)
        {
            ConditionNumber = Math.Max(largest, ConditionNumber ?? 0);
        }

        result.Curves?.ForEach(curves.Add);
        result.Tracking?.ForEach(tracking.Add);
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

    private static ErrorSpread Averaged(ErrorSpread sum) => sum with
    {
        Error = sum.Error.Map(square => Math.Sqrt(square / sum.Samples)),
        Sigma = sum.Sigma.Map(square => Math.Sqrt(square / sum.Samples)),
        Bias = sum.Bias.Map(total => total / sum.Samples),
        Nees = sum.Nees / sum.Samples,
    };

    private static ErrorSpread Summed(ErrorSpread sum, ErrorPoint point) => sum with
    {
        Error = sum.Error + point.Error.Map(value => value * value),
        Sigma = sum.Sigma + point.Sigma.Map(value => value * value),
        Bias = sum.Bias + point.Error,
        Nees = sum.Nees + point.Nees,
        Samples = sum.Samples + 1,
    };

    private void AddMeans(int place, CaseResult result)
    {
        if (result.History is [.., { IsEstimated: true } last])
        {
            PositionSquare.Add(place, last.Error.PositionKm.LengthSquared);
            VelocitySquare.Add(place, last.Error.VelocityKmS.LengthSquared);
        }

        if (result.Arrival is { } arrival)
        {
            MissSquare.Add(place, arrival.Miss.X * arrival.Miss.X + arrival.Miss.Y * arrival.Miss.Y);
            DeltaVMS.Add(place, arrival.TotalDeltaVMS);
        }

        if (result.Rendezvous is { } rendezvous)
        {
            MissSquare.Add(place, rendezvous.MissKm.LengthSquared);
            DeltaVMS.Add(place, rendezvous.TotalDeltaVMS);
        }

        if (ofCase.Scenario is CruiseScenario { CovarianceOnly: true, HasCameras: true } && result.Tracking is { } tracked)
        {
            CorrectShare.Add(place, tracked.Sum(tally => tally.Readings - tally.Misses), tracked.Sum(tally => tally.Readings));
        }
        else
        {
            CorrectShare.Add(place, result.Images.BeaconCorrect, result.Images.BeaconsWanted);
        }
    }

    /// <summary>For a consistent filter, whose NEES summed over the samples follows χ².</summary>
    private double MeanNeesQuantile(double probability, int samples) => ChiSquared.InvCDF(Dimensions * samples, probability) / samples;

    private int CountWithinThreeSigma(ErrorPoint point)
    {
        double[] errors = point.Error.ToArray(), sigmas = point.Sigma.ToArray();
        return Enumerable.Range(0, Dimensions).Count(axis => Math.Abs(errors[axis]) <= 3 * sigmas[axis]);
    }

    private int ExhibitCount(FailureCause cause) => Exhibits.Count(kept => kept.Exhibit.Cause == cause);
}
