using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;

namespace Vbn.Pipeline.Diagnosis;

/// <summary>The symptoms of one solution: how it fits, what it lost, and which priors it contradicts.</summary>
internal sealed class Health
{
    /// <summary>A free start or a free burn lowers χ² by this much by chance about once in 10,000 runs.</summary>
    private const double JumpSignificance = 30;

    /// <summary>Losses above this share are worth explaining.</summary>
    private const double NotableLoss = 0.1;

    /// <summary>Where the second-order error is above this share of the linear one, the third order is no longer small either.</summary>
    private const double MostCurvature = 0.5;

    public Health(OrbitSolution solution)
    {
        IsLinear = solution.Curvature < MostCurvature && solution.RivalKm is null;
        Statistics = FitStatistics.Of(solution.Fit);
        Final = solution.Fit.Final;
        Start = solution.Model.OrbitAsGiven(solution.Fit.Smoothed(solution.Fit.StartNode));
        First = solution.Model.OrbitAsGiven(solution.Fit.Smoothed(0));
        Jumps = solution.Fit.Jumps;
        IsSettled = solution.IsSettled;
        Recoveries = solution.Recoveries.Count;
        Conflicts = [.. PriorConflicts.In(Final)];
        Readings = new(solution);
        Correlation = new(solution.Fit);
        Beacons = [.. solution.Fit.Gated.Select(one => one.Observation.Body).OfType<Body>().CountBy(body => body)
            .OrderByDescending(count => count.Value).Select(count => count.Key)];
    }

    public FitStatistics Statistics { get; }

    public StateSnapshot Final { get; }

    /// <summary>As all the observations put it.</summary>
    public StateEstimate Start { get; }

    /// <summary>The same where the filter begins.</summary>
    public StateEstimate First { get; }

    public JumpScan Jumps { get; }

    public bool IsSettled { get; }

    /// <summary>The orbit is known well enough for a covariance to describe its error.</summary>
    public bool IsLinear { get; }

    public int Recoveries { get; }

    public IReadOnlyList<StateBlock> Conflicts { get; }

    public ReadingTally Readings { get; }

    public ResidualCorrelation Correlation { get; }

    /// <summary>Those that were sighted, the most often first.</summary>
    public IReadOnlyList<Body> Beacons { get; }

    public bool FitsWell =>
        Statistics.Used > 0 && Statistics.IsConsistent && IsSettled && !Readings.EndsLost && Readings.UsesHalfOfTheSolved;

    /// <summary>Near enough to the truth for a linear test. A fit that is far off may miss its beacons, and so reject none.</summary>
    public bool IsNear => IsSettled && Statistics.Used > 0 && Statistics.Rejected <= NotableLoss * Statistics.Used
        && (!LosesMany || (Statistics.IsConsistent && Readings.UsesHalfOfTheSolved));

    public bool ContradictsStart => Jumps.StartSignificance > JumpSignificance * NoiseFactor;

    public bool SuggestsBurn => Jumps.Burn?.Significance > JumpSignificance * NoiseFactor;

    public bool IsTroubled => !FitsWell || Recoveries > 0 || ContradictsStart || SuggestsBurn || Conflicts.Count > 0
        || Correlation.LastsS is not null || LosesMany;

    /// <summary>Noise that is larger than stated makes every test's χ² larger by this.</summary>
    public double NoiseFactor => Math.Max(1, Statistics.Ratio);

    private bool LosesMany => Readings.Lost - Readings.Unsolved > Math.Max(ReadingTally.TrailingStreak, NotableLoss * Readings.Chances);
}
