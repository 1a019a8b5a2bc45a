using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Time;
using Vbn.Formats.Files;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Settings;

namespace Vbn.Reports.Assumptions;

/// <summary>What a flight side was told, in words.</summary>
internal static class FlightAssumptions
{
    public static TextTable Table(IEnumerable<(string Topic, string Text)> rows, string caption = "What was assumed") =>
        TextTable.Of(caption, rows.Where(row => row.Text != ""), ("Topic", row => row.Topic), ("Assumption", row => row.Text)) with
        {
            IsProse = true,
        };

    /// <summary>For the report of <c>navigate</c>.</summary>
    public static TextTable Of(FlightModel model, IEnumerable<string> instrumentsRead)
    {
        FlightSettings settings = model.Settings;
        string start = settings.InitialState is { } given
            ? Start(given, model.Ephemeris)
            : "None was given, so it was found from the sightings.";
        return Table(
        [
            .. settings.Cameras.Select(camera => (TopicOf(camera.Name), Camera(camera.Settings.Camera))),
            .. settings.Tables.Select(table => table.Name).Intersect(instrumentsRead)
            .Select(name => (Words.Capitalised(name), Instrument(name, settings))),
            ("Start", start),
            ("Forces", $"{Forces(model.Forces)} {Spacecraft(settings)}"),
            ("Method", Method(settings)),
        ]);
    }

    public static string TopicOf(string camera) => camera == CameraInstrument.UsualName ? "Camera" : $"Camera {camera}";

    public static string Camera(CameraSettings settings)
    {
        CameraModel camera = settings.ToModel();
        string lens = camera.IsRectilinear ? "" : camera.Model == LensModel.Fisheye ? ", through a fisheye" : ", with distortion";
        string shutter = camera.Shutter.IsRolling
            ? $" A rolling shutter takes {Words.Setting(1e6 * camera.Shutter.LineTimeS)} µs a row."
            : "";
        return $"{camera.Width} × {camera.Height} px over {Words.Number(camera.FieldOfViewX.Degrees)}° × "
            + $"{Words.Number(camera.FieldOfViewY.Degrees)}°, or {Words.Number(camera.PixelAngle.Arcseconds)}″ a pixel{lens}.{shutter}";
    }

    public static string Instrument(string name, FlightSettings settings) => name == Pipeline.Directions.DirectionInstrument.UsualName
        ? $"Directions to the beacons, good to {Words.Setting(settings.Directions.SigmaArcsec)}″ (1σ)."
        : $"As [instruments.{name}] describes it.";

    /// <summary>With the departure's C3, if it is leaving the body that it is given from.</summary>
    public static string Start(StartSettings start, Ephemeris ephemeris)
    {
        OrbitState orbit = start.Orbit(ephemeris);
        (Vec3 positionKm, Vec3 velocityKmS) = start.IcrfState;
        bool isSunCentred = orbit.Centre == Body.Sun;
        string distance = isSunCentred
            ? $"{Words.Number(positionKm.Length / Constants.AstronomicalUnitKm)} au"
            : $"{Words.Number(positionKm.Length)} km";
        string text =
            $"On {Date(start.Epoch)}, {distance} from {Words.WithArticle(orbit.Centre)}, at {Words.Number(velocityKmS.Length)} km/s.";
        if (!isSunCentred && orbit.Centre.GmKm3S2 > 0 && positionKm.Dot(velocityKmS) > 0)
        {
            double c3Km2S2 = velocityKmS.LengthSquared - 2 * orbit.Centre.GmKm3S2 / positionKm.Length;
            text += $" The departure's C3 is {Words.Number(c3Km2S2)} km²/s².";
        }

        return start is InitialStateSettings known
            ? $"{text} It is known to {Words.Setting(known.SigmaPositionKm)} km "
                + $"and {Words.Setting(1000 * known.SigmaVelocityKmS)} m/s, 1σ on each axis."
            : text;
    }

    public static string Date(Epoch epoch) => IsoTime.Format(epoch, TimeScale.Tdb)[..10];

    public static string Forces(ForceSelection forces)
    {
        bool isEveryPlanet = !ForceSelection.AllBodies.Except(forces.ThirdBodies).Any();
        IEnumerable<string> bodies = isEveryPlanet ? ["every planet", "the Moon"] : forces.ThirdBodies.Select(Words.WithArticle);
        string?[] more =
            [forces.Oblateness ? "oblateness" : null, forces.Relativity ? "relativity" : null,
                forces.RadiationGmKm3S2 > 0 ? "radiation pressure" : null];
        string others = Words.List([.. more.OfType<string>()], "and");
        return $"The pull of {Words.List(["the Sun", .. bodies], "and")}{(others == "" ? "" : $", with {others}")}.";
    }

    public static string Spacecraft(FlightSettings settings)
    {
        string?[] sentences =
        [
            settings.Spacecraft is { } craft
                ? $"The spacecraft has {Words.Setting(craft.MassKg)} kg and {Words.Setting(craft.AreaM2)} m²."
                : null,
            settings.Thrust is null ? null : "It has a low-thrust engine.",
            settings.Manoeuvres.Entries.Count > 0 ? $"It is told of {Words.Count(settings.Manoeuvres.Entries.Count, "burn")}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static string Method(FlightSettings settings) =>
        $"The {StoredJson.Name(settings.Profile)} profile. The filter allows for random accelerations of "
        + $"{Words.Setting(settings.Filter.ResidualSigmaKmS2)} and {Words.Setting(settings.Filter.RadiationSigmaKmS2)} km/s²"
        + (settings.Filter.GateSigma > 0 ? $", and rejects a sighting beyond {Words.Setting(settings.Filter.GateSigma)}σ." : ".");
}
