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
        new(new TimeZoneHypothesis(), Kind.Exact),
        new(new StartHypothesis(), Kind.Linear, Input.Start),
        new(new ClockHypothesis(), Kind.Linear, Input.TimeScale),
        new(new BurnHypothesis(), Kind.Other, Input.Burns),
        new(new ForcesHypothesis(), Kind.Other, Input.Thrust),
        new(new MissingGravityHypothesis(), Kind.Other, Input.Burns),
        new(new EphemerisHypothesis(), Kind.Other, Input.Ephemeris),
        new(new SightingFaultHypothesis(Input.ClockDrift), Kind.Linear, Input.ClockDrift),
        new(new SightingFaultHypothesis(Input.Bias), Kind.Linear, Input.Bias),
        new(new SightingFaultHypothesis(Input.Tracker), Kind.Linear, Input.Tracker),
        new(new SightingFaultHypothesis(Input.Radius), Kind.Linear, Input.Radius),
        new(new RepeatingNoiseHypothesis(), Kind.Always),
        new(new CameraHypothesis(), Kind.Always),
        new(new PhaseHypothesis(), Kind.Always),
        new(new HazeHypothesis(), Kind.Always),
    ];

    private enum Kind
    {
        /// <summary>It frees nothing. So if it mends a fit that is far off, no other could do as well.</summary>
        Exact,

        /// <summary>The linear test can rule it out.</summary>
        Linear,

        Other,

        /// <summary>It has evidence of its own, and decides for itself whether it applies.</summary>
        Always,
    }

    public static List<Explanation> Of(Inquiry inquiry)
    {
        bool IsLed(Entry entry) => entry.Lead is { } input && inquiry.Leads.PointTo(input);
        bool IsRuledOut(Entry entry) => entry is { Kind: Kind.Linear, Lead: { } input } && inquiry.Leads.RuleOut(input);
        List<Explanation> tried = [.. Entries.Where(IsLed).SelectMany(entry => entry.Hypothesis.Test(inquiry))];
        bool isMended = tried.Any(inquiry.IsMendedBy);
        foreach (Entry entry in Entries.Where(entry => !IsLed(entry) && !IsRuledOut(entry)))
        {
            List<Explanation> found = isMended && entry.Kind != Kind.Always ? [] : [.. entry.Hypothesis.Test(inquiry)];
            isMended |= entry.Kind == Kind.Exact && !inquiry.Health.FitsWell && found.Any(inquiry.IsMendedBy);
            tried.AddRange(found);
        }

        return tried;
    }

    /// <param name="Lead">The input whose fault would show in the same way.</param>
    private sealed record Entry(IHypothesis Hypothesis, Kind Kind, Input? Lead = null);
}
