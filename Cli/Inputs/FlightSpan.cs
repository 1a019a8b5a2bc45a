using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Cli;

/// <summary>Checks, before any work, that a filter can fly from its start to a user's last sighting.</summary>
internal static class FlightSpan
{
    /// <param name="noun">What the user's rows are.</param>
    /// <returns>The start.</returns>
    public static Epoch Require(
        NavigationSettings settings, TomlNode file, Ephemeris ephemeris, (Epoch Epoch, string Place) first,
        (Epoch Epoch, string Place) last, string noun)
    {
        Epoch start = settings.InitialState?.Epoch ?? first.Epoch;
        if (start.SecondsSince(first.Epoch) > Navigator.TimeRoundingS)
        {
            throw new InputException(
                $"{first.Place}: the {noun} is {start.SecondsSince(first.Epoch):G6} s before initial_state.epoch, {IsoTime.Format(start)}. "
                + "Check both time scales, or give an earlier initial state.");
        }

        ephemeris.RequireBeacons(start, SettingsReader.Locate(file, "InitialState.Epoch"));
        ephemeris.RequireBeacons(last.Epoch, last.Place);
        InputException.At(file.Find("initial_state")?.Place ?? file.Place, () => settings.InitialState?.SunCentred(ephemeris));
        SettingsReader.Require(settings.ThrustProblems(start, last.Epoch), file);
        return start;
    }
}
