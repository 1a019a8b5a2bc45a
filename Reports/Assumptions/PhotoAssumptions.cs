using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Files;
using Vbn.Pipeline.Photos;

namespace Vbn.Reports.Assumptions;

/// <summary>What <c>solve</c> or <c>calibrate</c> was told, in words.</summary>
internal static class PhotoAssumptions
{
    public static TextTable Of(SolveSettings settings)
    {
        string field = settings.FovDeg is { } degrees
            ? $"a field near {Words.Setting(degrees)}°"
            : "the field that its header gives, or any";
        string observer = settings.PositionKm is { } positionKm
            ? $"{Words.Number(positionKm.Length / Constants.AstronomicalUnitKm)} au from the Sun, "
                + $"known to {Words.Setting(settings.SigmaPositionKm)} km. "
                + (settings.VelocityKmS is null ? "No velocity was given, so aberration is left in." : "Aberration is corrected for.")
            : "No position was given, so aberration is left in, and no planet is predicted.";
        return FlightAssumptions.Table(
        [
            ("Camera", settings.Camera is { } camera ? FlightAssumptions.Camera(camera) : $"Fitted to each image's stars, from {field}."),
            ("Time", settings.Time is { } time ? IsoTime.Format(time) : "From each image's header, where it has one."),
            ("Observer", observer),
            ("Method", $"The {StoredJson.Name(settings.Profile)} profile, "
                + $"with {(settings.StarId.Catalog is null ? "the bundled" : "added")} stars."),
        ]);
    }
}
