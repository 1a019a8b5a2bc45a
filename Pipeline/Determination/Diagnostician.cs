using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Determination;

/// <summary>A way to solve again that only trusts something less.</summary>
/// <param name="Findings">What it allows for, and then any other explanation that fits about as well.</param>
internal sealed record Rescue(FlightModel Model, IReadOnlyList<Finding> Findings)
{
    /// <summary>It clearly beats its rivals.</summary>
    public bool IsClear => Findings.Count == 1;
}

/// <summary>Tries the usual explanations on a solution, and weighs them into a verdict.</summary>
internal sealed class Diagnostician
{
    /// <summary>Explanations whose costs lie this close cannot be told apart: the odds are under 20 to 1.</summary>
    private const double TiedCost = 6;

    /// <summary>An explanation that moves the end by more deviations than the first matters, and than the second condemns it.</summary>
    private const double MaterialSigmas = 2, FatalSigmas = 10;

    /// <summary>Two explanations whose ends lie further apart than this cannot both be right.</summary>
    private const double RivalSigmas = 3;

    /// <summary>Residuals three times their stated noise, or four readings in five lost, leave nothing to trust.</summary>
    private const double FatalRatio = 9, FatalLoss = 0.8;

    private readonly Inquiry inquiry;
    private readonly Health health;
    private readonly Explanation[] believed;

    public Diagnostician(Inquiry inquiry)
    {
        this.inquiry = inquiry;
        health = inquiry.Health;
        Explanation[] tried = [.. Trials.Of(inquiry).OrderBy(one => one.Cost)];
        Explanation[] fitting = Array.FindAll(tried, IsBelieved);
        believed = Array.FindAll(fitting, one => !fitting.Any(other => other.Outranks == one.Cause));
        Explanations = [.. believed.Where(one => one.IsPresumed || one.Cost <= believed[0].Cost + TiedCost).DistinctBy(one => one.Cause)];
        if (believed.Length == 0 && !health.FitsWell && Array.Find(tried, one => one.MendsAPart) is { } best)
        {
            PartialFinding = new(best.Cause, $"{best.Message} That mends only a part of the fit, so there may be a second fault.");
        }
    }

    /// <summary>Those that mend the fit, the likeliest first.</summary>
    public IReadOnlyList<Explanation> Explanations { get; }

    /// <summary>Where none does, one that wins back many of the sightings. Null if there is no such.</summary>
    public Finding? PartialFinding { get; }

    /// <summary>
    /// It is of the likeliest cause, and no likely explanation puts the orbit elsewhere. Null if there is none such, or no need.
    /// </summary>
    public Rescue? Rescue
    {
        get
        {
            bool mayRelax = inquiry.Model.Filter is { Solution: Solution.WholeArc, RecoverAfter: > 0 };
            if (!mayRelax || Explanations is not [var best, ..]
                || Array.Find(believed, one => one.Cause == best.Cause && one.Relaxation is not null)
                    is not { Relaxation: { } wider } chosen)
            {
                return null;
            }

            bool isNeeded = !health.FitsWell || best.Cause is Cause.Start or Cause.Forces or Cause.Noise || SigmasMoved(chosen) > 1;
            bool hasRival = Explanations.Any(other => Apart(other.Trial.Final, chosen.Trial.Final, chosen.Trial.Final) > RivalSigmas);
            string message = best.Relaxation is null ? $"{best.Message} {chosen.RelaxedMessage}" : chosen.RelaxedMessage;

            // With a rival the cause is open, and so it leads the findings as a fault does.
            Finding[] rivals = [.. Explanations.Skip(1).Where(other => !other.IsPresumed).Select(AsRival)];
            return isNeeded && !hasRival ? new(wider, [new(best.Cause, message) { IsAllowedFor = rivals.Length == 0 }, .. rivals]) : null;
        }
    }

    public Verdict Verdict
    {
        get
        {
            double movedSigmas = Explanations.Select(SigmasMoved).DefaultIfEmpty().Max();
            bool isWild = !health.Statistics.IsConsistent && health.Statistics.Ratio > FatalRatio;
            if (health.Statistics.Used == 0 || health.Readings.LostShare > FatalLoss || isWild || movedSigmas > FatalSigmas)
            {
                return Verdict.Failed;
            }

            bool isSound = health.FitsWell && health.IsLinear && !health.Readings.HasLostMost;
            return isSound && !(movedSigmas > MaterialSigmas) ? Verdict.Good : Verdict.Suspect;
        }
    }

    private static Finding AsRival(Explanation other) => new(other.Cause, $"Another cause fits about as well. {other.Message}");

    /// <summary>The distance between two positions, in the deviations that a third estimate claims along it.</summary>
    private static double Apart(StateSnapshot first, StateSnapshot second, StateSnapshot claim, Matrix3 moreKm2 = default)
    {
        // A trial with other times ends at another epoch, and is compared as the place of the same last reading.
        Vec3 apartKm = (first.Values.AnchoredOrbit - second.Values.AnchoredOrbit).PositionKm;
        return Math.Sqrt(apartKm.Dot((claim.AnchoredOrbit.PositionCovarianceKm2 + moreKm2).Inverse() * apartKm));
    }

    private bool IsBelieved(Explanation explanation)
    {
        // An on-board pass that recovered has mended the fault in its own way, so a true cause need gain nothing on it.
        bool needsNoGain = explanation.IsPresumed || (health.Recoveries > 0 && inquiry.Model.Filter.Solution == Solution.OnBoard);
        double neededGain = needsNoGain ? -TiedCost : Inquiry.ConvincingGain;
        bool isHarmless = explanation.IsPresumed && SigmasMoved(explanation) < 1;
        return inquiry.FitsWith(explanation) && inquiry.GainOf(explanation) > neededGain && !isHarmless;
    }

    /// <summary>How far an explanation would move the end. Against the sample's own baseline, the noise of sampling drops out.</summary>
    private double SigmasMoved(Explanation explanation)
    {
        StateSnapshot trial = explanation.Trial.Final;
        return health.Recoveries > 0 && health.FitsWell
            ? Apart(trial, health.Final, health.Final, trial.AnchoredOrbit.PositionCovarianceKm2)
            : Apart(trial, inquiry.Baseline.Final, health.Final);
    }
}
