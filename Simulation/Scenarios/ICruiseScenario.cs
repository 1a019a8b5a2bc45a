using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>A scenario among the planets. Its errors are reported on ecliptic axes.</summary>
internal interface IHeliocentricScenario : IScenario
{
    Epoch Start { get; }

    Epoch End { get; }

    /// <summary>The properties that set the start and the end, for an error to point to.</summary>
    (string Start, string End) SpanKeys { get; }

    BeaconSettings Beacons { get; }

    Named<AsteroidSettings> Asteroids { get; }

    string[] BeaconNames =>
        [.. Body.Planets.Concat(Ephemeris.KnownMoons).Select(body => body.Name), .. Asteroids.Entries.Select(entry => entry.Name)];

    /// <summary>What is wrong with the names of the beacons that may be chosen.</summary>
    IEnumerable<SettingProblem> CandidateProblems()
    {
        string[] known = BeaconNames;
        if (Beacons.Candidates?.Names is { } names && (names.Count == 0 || names.Intersect(known).Count() < names.Count))
        {
            yield return new($"{nameof(Beacons)}.{nameof(Beacons.Candidates)}", $"must name some of {string.Join(", ", known)}, each once");
        }
    }
}

/// <summary>A scenario that may fly the cycle of track, slew, track and coast.</summary>
internal interface ICruiseScenario : IHeliocentricScenario
{
    /// <summary>The true start. Each sample's filter starts from it plus an error drawn with its sigmas. Null for random poses.</summary>
    InitialStateSettings? InitialState { get; }

    TrajectorySettings? Trajectory { get; }

    TruthSettings Truth { get; }

    ScheduleSettings Schedule { get; }

    EncounterSettings? Transfer { get; }

    Timeline Timeline => new(Schedule, Start, Transfer?.Arrival);

    SpacecraftSettings? Spacecraft { get; }

    FilterSettings Filter { get; }

    Named<ManoeuvreSettings> Manoeuvres { get; }

    ThrustSettings? Thrust { get; }

    /// <summary>The flight side's part of this scenario, for a filter that starts from the given estimate.</summary>
    NavigationSettings Flight(InitialStateSettings estimate);

    /// <summary>The ephemeris with the moons that this flight can use among its beacons.</summary>
    Ephemeris WithMoons(Ephemeris ephemeris) =>
        InitialState is { } start ? new FlightModel(Flight(start), start, ephemeris).Reaching(End).Ephemeris : ephemeris;

    IEnumerable<SettingProblem> ThrustProblems(Epoch start, Epoch end);

    IEnumerable<SettingProblem> CruiseProblems()
    {
        // The end is not known until the timeline is sound.
        SettingProblem[] ofTimes = [.. Transfer?.ProblemsFrom(Start) ?? [], .. Timeline.Problems()];
        if (ofTimes.Length > 0)
        {
            return ofTimes;
        }

        if (Transfer is not null && (Trajectory is not null || Thrust is not null))
        {
            return [new(nameof(Transfer), "is flown by impulses, and cannot stand beside [trajectory] or [thrust]; remove one")];
        }

        IEnumerable<SettingProblem> ofPhases = Schedule.Phases.Entries
            .Where(phase => phase.Table.Bodies?.Names.Except(BeaconNames).Any() == true)
            .Select(phase => new SettingProblem(
                "Schedule.Phases", $"names an unknown body in {phase.Name}; use {string.Join(", ", BeaconNames)}"));
        return CandidateProblems().Concat(ofPhases).Concat(ThrustProblems(Start, End));
    }
}
