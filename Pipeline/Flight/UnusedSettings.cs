using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;
using Vbn.Core.Time;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Flight;

/// <summary>Finds the settings that differ from their defaults and yet can have no effect, so that the user can be told.</summary>
internal static class UnusedSettings
{
    /// <summary>Each is a whole sentence.</summary>
    public static IEnumerable<string> Of(FlightSettings settings, Epoch start, Epoch end, bool hasDirections)
    {
        foreach (string sentence in OfManoeuvres(settings.Manoeuvres, "manoeuvres", start, end))
        {
            yield return sentence;
        }

        if (settings.Thrust is { MaxThrustN: > 0 } thrust && thrust.PropellantKg(start, end) == 0)
        {
            yield return "[thrust] has no effect, as no arc of it lies within the flight. Check thrust.epoch.";
        }

        if (!hasDirections && settings.Directions != new DirectionSettings())
        {
            yield return "[directions] has no effect, as there are no directions.";
        }

        if (!settings.Preset.EstimatesParameters && settings.Parameters != new ParameterSettings())
        {
            yield return "[parameters] has no effect in the paper profile, which estimates none. Use the precise profile.";
        }
        else if (settings.Spacecraft is null && settings.Parameters.RadiationSigma > new ParameterSettings().RadiationSigma)
        {
            yield return "parameters.radiation_sigma has no effect without [spacecraft].";
        }

        foreach (string sentence in OfCamera(settings.Preset, settings.Measurement, settings.Precise))
        {
            yield return sentence;
        }
    }

    public static IEnumerable<string> OfManoeuvres(Named<ManoeuvreSettings> manoeuvres, string table, Epoch start, Epoch end) =>
        from entry in manoeuvres.Entries
        where entry.Table.Epoch.SecondsSince(start) < -Navigator.TimeRoundingS || entry.Table.Epoch > end
        select $"{table}.{entry.Name} has no effect, as it lies outside {IsoTime.Format(start)} to {IsoTime.Format(end)}.";

    public static IEnumerable<string> OfCamera(Preset preset, MeasurementSettings measurement, PreciseSettings precise)
    {
        const string Cure =
            "has no effect in the precise profile, which measures each sighting's noise. precise.noise_floor_px adds to that.";
        var usual = new MeasurementSettings();
        if (preset.FitsSpots && measurement.SigmaPx != usual.SigmaPx)
        {
            yield return $"measurement.sigma_px {Cure}";
        }

        if (preset.FitsSpots && !measurement.NoiseFromFrame)
        {
            yield return $"measurement.noise_from_frame {Cure}";
        }

        // In either profile, phase says whether the planets are lit.
        if (preset.Light is null && precise with { Phase = true } != new PreciseSettings())
        {
            yield return "[precise] has no effect in the paper profile.";
        }
    }
}
