using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Toml;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Api.Inputs;

/// <summary>Checks the <c>[schedule.phases.NAME]</c> tables against the beacons that their flight will have.</summary>
internal static class PhaseInput
{
    /// <param name="file">The settings as written, for the places of errors.</param>
    public static void RequireBeacons(IScenario scenario, Ephemeris ephemeris, TomlNode file)
    {
        if (scenario is not CruiseScenario cruise || cruise.Schedule.Phases.Entries.All(phase => phase.Table.Bodies is null))
        {
            return;
        }

        Ephemeris withMoons = cruise.Flight.InitialState is null ? ephemeris : cruise.FlightSide(ephemeris).Ephemeris;
        string[] beacons = [.. BeaconSelection.Candidates(withMoons, cruise.Beacons).Select(body => body.Name)];
        foreach ((string name, PhaseSettings phase) in cruise.Schedule.Phases.Entries)
        {
            if (phase.Bodies?.Names.Except(beacons).FirstOrDefault() is { } missing)
            {
                string? place = file.At(["schedule", "phases", name, "bodies"])?.Place;
                throw new InputException(
                    $"{place}: schedule.phases.{name} tracks {missing}, which is not a beacon of this flight. Name it in "
                    + "beacons.candidates. With images, a moon also needs the precise profile and sky.moon = true. "
                    + "Any moon but the Earth's needs a --kernel.");
            }
        }
    }
}
