using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Scenarios;

/// <summary>A scenario among the planets. Its errors are reported on ecliptic axes.</summary>
internal interface IHeliocentricScenario : IScenario
{
    Epoch Start { get; }

    Epoch End { get; }

    /// <summary>The properties that set the start and the end, for an error to point to.</summary>
    (string Start, string End) SpanKeys { get; }

    BeaconSettings Beacons { get; }

    Named<AsteroidSettings> Asteroids { get; }

    TruthSettings Truth { get; }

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

