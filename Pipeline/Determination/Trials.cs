using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Diagnosis.Hypotheses;

namespace Vbn.Pipeline.Determination;

/// <summary>
/// Chooses the hypotheses to try, as each costs several solutions. Those that the linear test points to come first. The others follow only
/// if none of those mends the fit.
/// </summary>
internal static class Trials
{
    private static readonly Entry[] Entries =
    [
        new(new ConventionHypothesis(Cause.Frame), Kind.Exact, Input.Axes),
        new(new ConventionHypothesis(Cause.Units), Kind.Exact),
        new(new QuaternionHypothesis(), Kind.Exact),
        new(new ConventionHypothesis(Cause.Aberration), Kind.Exact, Input.Aberration),
        new(new ConventionHypothesis(Cause.LightTime), Kind.Exact, Input.LightTime),
        new(new TimeZoneHypothesis(), Kind.Other),
        new(new StartHypothesis(), Kind.Linear, Input.Start),
        new(new ClockHypothesis(), Kind.Linear, Input.TimeScale),
        new(new BurnHypothesis(), Kind.Other, Input.Burns),
        new(new ForcesHypothesis(), Kind.Other, Input.Thrust),
        new(new MissingGravityHypothesis(), Kind.Other, Input.Burns),
        new(new EphemerisHypothesis(), Kind.Other, Input.Ephemeris, Input.Start),
        new(new SightingFaultHypothesis(Input.ClockDrift), Kind.Linear, Input.ClockDrift),
        new(new SightingFaultHypothesis(Input.Bias), Kind.Linear, Input.Bias),
        new(new SightingFaultHypothesis(Input.Tracker), Kind.Linear, Input.Tracker),
        new(new SightingFaultHypothesis(Input.Radius), Kind.Linear, Input.Radius),
        new(new ShapeHypothesis(Input.Radius), Kind.Linear, Input.Radius),
        new(new ShapeHypothesis(Input.Spin), Kind.Linear, Input.Spin),
        new(new ShapeHypothesis(Input.Shape), Kind.Linear, Input.Shape),
        new(new ShapeHypothesis(Input.Gm), Kind.Linear, Input.Gm),
        new(new RepeatingNoiseHypothesis(), Kind.Always),
        new(new CameraHypothesis(), Kind.Always),
        new(new PhaseHypothesis(), Kind.Always),
        new(new HazeHypothesis(), Kind.Always),
    ];

    private enum Kind
    {
        /// <summary>It frees nothing, and fails fast. If it mends a fit that is far off, no other could do as well.</summary>
        Exact,

        /// <summary>The linear test can rule it out.</summary>
        Linear,

        Other,

        /// <summary>It has evidence of its own, and decides for itself whether it applies.</summary>
        Always,
    }

    /// <summary>The hypotheses of one turn are all tried, so that each has its rivals.</summary>
    private enum Turn
    {
        First,
        Led,
        Last,
        Always,
        Never,
    }

    public static List<Explanation> Of(Inquiry inquiry)
    {
        List<Explanation> tried = [];
        foreach (IGrouping<Turn, Entry> turn in Entries.GroupBy(entry => TurnOf(entry, inquiry)).OrderBy(turn => turn.Key))
        {
            if (turn.Key == Turn.Always || (turn.Key != Turn.Never && !tried.Any(inquiry.IsMendedBy)))
            {
                tried.AddRange(turn.SelectMany(entry => entry.Hypothesis.Test(inquiry)));
            }
        }

        return tried;
    }

    private static Turn TurnOf(Entry entry, Inquiry inquiry) => entry switch
    {
        { Kind: Kind.Always } => Turn.Always,
        { Kind: Kind.Exact } when !inquiry.Health.IsNear => Turn.First,
        _ when entry.Alike.Any(inquiry.Leads.PointTo) => Turn.Led,
        { Kind: Kind.Linear } when entry.Alike.All(inquiry.Leads.RuleOut) => Turn.Never,
        _ => Turn.Last,
    };

    /// <param name="Alike">The inputs whose faults would show in the same way.</param>
    private sealed record Entry(IHypothesis Hypothesis, Kind Kind, params Input[] Alike);
}
