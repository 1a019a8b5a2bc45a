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

    /// <summary>What is wrong with the names of the beacons that may be chosen.</summary>
    IEnumerable<SettingProblem> CandidateProblems()
    {
        string[] known = [.. Body.Planets.Select(planet => planet.Name), .. Asteroids.Entries.Select(entry => entry.Name)];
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

    SpacecraftSettings? Spacecraft { get; }

    FilterSettings Filter { get; }

    Named<ManoeuvreSettings> Manoeuvres { get; }

    ThrustSettings? Thrust { get; }

    /// <summary>The flight side's part of this scenario, for a filter that starts from the given estimate.</summary>
    NavigationSettings Flight(InitialStateSettings estimate);

    IEnumerable<SettingProblem> ThrustProblems(Epoch start, Epoch end);

    IEnumerable<SettingProblem> CruiseProblems() => CandidateProblems().Concat(ThrustProblems(Start, End));
}
