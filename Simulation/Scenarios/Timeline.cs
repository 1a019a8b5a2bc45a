using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Core.Time;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>One cycle of track, slew, track and coast. Its times are from the scenario's start.</summary>
/// <param name="Timing">The schedule as its phase has changed it.</param>
/// <param name="CoastS">The last leg of a phase coasts to the phase's end.</param>
/// <param name="Bodies">Null where the filter chooses.</param>
/// <param name="Phase">Its name. Empty outside the phases.</param>
internal sealed record Leg(
    ScheduleSettings Timing, double FirstWindowS, double EndS, double CoastS, NameList? Bodies = null, string Phase = "");

/// <summary>A schedule laid out in time: a number of equal legs, or phases of legs up to an end.</summary>
/// <param name="Arrival">Null without a transfer.</param>
internal sealed record Timeline(ScheduleSettings Schedule, Epoch Start, Epoch? Arrival)
{
    public const string AtPeriapsis = "periapsis";

    private const int MaxLegs = 100_000;

    /// <summary>How long a rendezvous goes on after its arrival.</summary>
    public double HoldS { get; init; }

    public bool EndsAtPeriapsis => Schedule.End?.Trim().Equals(AtPeriapsis, StringComparison.OrdinalIgnoreCase) ?? Arrival is not null;

    /// <summary>As planned. A flight that ends at periapsis ends at its own.</summary>
    public Epoch End => StatedEnd ?? Phases.LastOrDefault().End ?? Start.PlusSeconds(Schedule.Legs * Schedule.LegS);

    /// <summary>A number of equal legs, with no end of its own.</summary>
    public bool IsUniform => StatedEnd is null && Schedule.Phases.Entries.Count == 0;

    public long Frames => IsUniform ? 2L * Schedule.Legs * Schedule.FramesPerWindow : Legs().Sum(leg => 2L * leg.Timing.FramesPerWindow);

    private Epoch? StatedEnd
    {
        get
        {
            if (EndsAtPeriapsis)
            {
                return Arrival?.PlusSeconds(HoldS);
            }

            return Schedule.End is { } time ? IsoTime.Parse(time) : null;
        }
    }

    private IEnumerable<(string Name, PhaseSettings Table, Epoch? End)> Phases =>
        Schedule.Phases.Entries.Select(phase => (phase.Name, phase.Table, phase.Table.End(Start, Arrival ?? Start)));

    public IEnumerable<Leg> Legs()
    {
        if (IsUniform)
        {
            double coastS = Schedule.CoastDays * Constants.SecondsPerDay;
            return Enumerable.Range(0, Schedule.Legs)
                .Select(leg => new Leg(Schedule, Schedule.FirstWindowS(leg), (leg + 1) * Schedule.LegS, coastS));
        }

        // What the phases leave before the end is flown by the schedule's own keys.
        List<Leg> legs = [];
        double fromS = 0, endS = End.SecondsSince(Start);
        foreach ((string name, PhaseSettings phase, Epoch? until) in Phases.Append(("", new(), null)))
        {
            double toS = Math.Min(endS, until?.SecondsSince(Start) ?? endS);
            AddLegs(legs, name, phase, fromS, toS);
            fromS = Math.Max(fromS, toS);
        }

        return legs;
    }

    /// <param name="needsLegs">False for a flight by a plan, which takes only its end from here.</param>
    public IEnumerable<SettingProblem> Problems(bool needsLegs)
    {
        const string EndKey = "Schedule.End", PhasesKey = "Schedule.Phases";
        if (Arrival is null && (EndsAtPeriapsis || Phases.Any(phase => phase.Table.UntilHoursToGo is not null)))
        {
            return [new(EndsAtPeriapsis ? EndKey : PhasesKey, "counts from an arrival; add [transfer]")];
        }

        try
        {
            if (End <= Start)
            {
                return [new(StatedEnd is null ? PhasesKey : EndKey, "ends before the flight starts; give a later time")];
            }
        }
        catch (FormatException)
        {
            return [new(EndKey, $"must be \"{AtPeriapsis}\" or an ISO 8601 time, such as \"2027-03-12T00:00:00\"")];
        }

        Epoch? previous = Start;
        foreach ((string name, _, Epoch? until) in Phases)
        {
            if (previous is null || until <= previous || (until ?? StatedEnd) is null)
            {
                return [new(PhasesKey, $"gives {name} no time of its own; end each phase after the one before, or give schedule.end")];
            }

            previous = until;
        }

        return needsLegs && !IsUniform && (Legs().Count() is 0 or >= MaxLegs || Frames > ScheduleSettings.MaxFramesPerSample)
            ? [new("Schedule.CoastDays", $"and the windows must leave from 1 to {MaxLegs:N0} legs before the end; change them")]
            : [];
    }

    private void AddLegs(List<Leg> legs, string name, PhaseSettings phase, double fromS, double toS)
    {
        ScheduleSettings timing = phase.Over(Schedule);
        double coastS = timing.CoastDays * Constants.SecondsPerDay;
        double busyS = timing.LegS - coastS;
        for (double startS = fromS; startS + busyS < toS && legs.Count < MaxLegs; startS += timing.LegS)
        {
            double endS = startS + timing.LegS + busyS < toS ? startS + timing.LegS : toS;
            legs.Add(new(timing, startS + timing.LeadS, endS, endS - startS - busyS, phase.Bodies, name));
        }

        // A phase too short for one leg lengthens the coast before it.
        if (legs.Count > 0 && legs[^1].EndS < toS)
        {
            legs[^1] = legs[^1] with { EndS = toS, CoastS = legs[^1].CoastS + toS - legs[^1].EndS };
        }
    }
}
