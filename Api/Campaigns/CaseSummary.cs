using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Statistics;

namespace Vbn.Api;

/// <summary>One case of a campaign, over all its samples.</summary>
public sealed class CaseSummary
{
    private readonly CaseStatistics statistics;

    internal CaseSummary(CaseStatistics statistics, bool isCovarianceOnly)
    {
        this.statistics = statistics;
        History = [.. statistics.History.Select(spread => new CampaignErrors(spread, isCovarianceOnly))];
        Final = statistics.Final is null ? null : History[^1];
        IsOverconfident = !isCovarianceOnly && statistics.Verdict == Consistency.Overconfident;
        Arrival = statistics.Arrival is { Flybys: > 0 } arrival ? new(arrival, isCovarianceOnly) : null;
        Rendezvous = statistics.Rendezvous is { Samples: > 0 } stops ? new(stops, isCovarianceOnly) : null;
    }

    /// <summary>As in <c>summary.json</c>, such as <c>MC1</c>.</summary>
    public string Name => statistics.Case.Name;

    /// <summary>How many were flown.</summary>
    public int Samples => statistics.Samples;

    /// <summary>The errors at each recorded time. Empty for a scenario that runs no filter.</summary>
    public IReadOnlyList<CampaignErrors> History { get; }

    /// <summary>Those at the scenario's end. Null if there is no estimate there.</summary>
    public CampaignErrors? Final { get; }

    /// <summary>At some time of the flight, the errors are larger than the filter claims by more than chance would make them.</summary>
    public bool IsOverconfident { get; }

    /// <summary>Null for a scenario with no flyby, or if no sample passed its target.</summary>
    public ArrivalSummary? Arrival { get; }

    /// <summary>Null for a scenario with no rendezvous.</summary>
    public RendezvousSummary? Rendezvous { get; }

    /// <summary>Null unless the case has <c>filter.solution = "whole_arc"</c>.</summary>
    public VerdictCounts? Verdicts => statistics.WholeArc is { } solved ? new(solved) : null;

    /// <summary>The protection level that the flight would end with. Null for all but the covariance analysis of a cruise.</summary>
    public OrbitProtection? Protection => statistics.Protection is { } forecast ? new(forecast.Level) : null;

    /// <summary>What the sightings of that forecast could not check, the largest first.</summary>
    public IReadOnlyList<OrbitDoubt> Unchecked => [.. (statistics.Protection?.Unchecked ?? []).Select(input => new OrbitDoubt(input))];

    /// <summary>Over all the samples. This and the counts below are 0 without images.</summary>
    public long Frames => statistics.Images.Frames;

    /// <summary>The frames that were not solved.</summary>
    public long FramesWithoutAttitude => statistics.Images.NoAttitude;

    /// <summary>The beacons that were found and used, and were the right body.</summary>
    public long CorrectBeacons => statistics.Images.BeaconCorrect;

    /// <summary>The beacons for which something else was taken.</summary>
    public long WrongBeacons => statistics.Images.Count(FailureCause.BeaconWrong);
}

/// <summary>How <c>navigate</c> judges the samples of a case.</summary>
public sealed class VerdictCounts
{
    private readonly WholeArcStatistics solved;

    internal VerdictCounts(WholeArcStatistics solved) => this.solved = solved;

    /// <summary>The samples whose orbit it says to use.</summary>
    public int Good => solved.Count(Verdict.Good);

    /// <summary>Those whose covariance it doubts.</summary>
    public int Suspect => solved.Count(Verdict.Suspect);

    /// <summary>Those whose orbit it says not to use.</summary>
    public int Failed => solved.Count(Verdict.Failed);

    /// <summary>Those of the good ones that end outside their protection level.</summary>
    public int Misleading => solved.Misleading;
}

/// <summary>A case's errors at one time, on ecliptic axes for a cruise.</summary>
public sealed class CampaignErrors
{
    internal CampaignErrors(ErrorSpread spread, bool isCovarianceOnly)
    {
        Days = spread.Days;
        Claimed = spread.Sigma;
        Rms = isCovarianceOnly ? null : spread.Error;
        Nees = isCovarianceOnly ? null : spread.Nees;
    }

    /// <summary>Since the start.</summary>
    public double Days { get; }

    /// <summary>The filter's own 1σ of each component.</summary>
    public StateVector Claimed { get; }

    /// <summary>The root mean square of each component's real error. Null for the covariance alone.</summary>
    public StateVector? Rms { get; }

    /// <summary>The mean normalised estimation error squared, which is 6 for a consistent filter. Null for the covariance alone.</summary>
    public double? Nees { get; }
}

/// <summary>How closely a case's samples hit their aim point in the B-plane, and for how much fuel.</summary>
public sealed class ArrivalSummary
{
    internal ArrivalSummary(ArrivalStatistics arrival, bool isCovarianceOnly)
    {
        Vec3 claimed = ArrivalStatistics.ThreeSigma(arrival.Claim);
        Claimed3SigmaKm = (claimed.X, claimed.Y);
        if (!isCovarianceOnly)
        {
            Vec3 delivered = ArrivalStatistics.ThreeSigma(arrival.Delivery);
            Delivery3SigmaKm = (delivered.X, delivered.Y);
            MeanDeltaVMS = arrival.MeanDeltaVMS;
            DeltaV99MS = arrival.DeltaV99MS;
        }
    }

    /// <summary>What the filter claims, along B·T and B·R.</summary>
    public (double T, double R) Claimed3SigmaKm { get; }

    /// <summary>What the samples show. This and the Δv are null for the covariance alone.</summary>
    public (double T, double R)? Delivery3SigmaKm { get; }

    /// <summary>Of all the corrections together, in m/s.</summary>
    public double? MeanDeltaVMS { get; }

    /// <summary>The Δv that is enough for 99% of the samples, in m/s. Null too with fewer than 100 samples.</summary>
    public double? DeltaV99MS { get; }
}
