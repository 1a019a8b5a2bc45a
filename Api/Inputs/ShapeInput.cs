using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Shapes;
using Vbn.Formats.Files;
using Vbn.Formats.Shapes;
using Vbn.Formats.Toml;

namespace Vbn.Api.Inputs;

/// <summary>Gives an asteroid its mesh, and all that follows from that.</summary>
internal static class ShapeInput
{
    /// <summary>The flight side's field ends at this degree. The truth has the whole of it.</summary>
    private const int FlightDegree = 4;

    /// <summary>G times 2 g/cm³. Measured asteroids have from 1.2 to 3.5 g/cm³ (Carry 2012).</summary>
    private const double UsualGmPerKm3 = 6.6743e-20 * 2e12;

    /// <summary>The deviations of a GM that is given, and of one from that density, as shares.</summary>
    private const double GivenGmShare = 0.25, GuessedGmShare = 0.5;

    /// <summary>Ground is rough at a slope of about a tenth, and no model is finer than a share of its radius all over.</summary>
    private const double ReliefPerEdge = 0.1, LeastReliefShare = 0.002;

    /// <summary>A shape whose heights are right to its relief cannot be much further off in size.</summary>
    private const double ScalePerRelief = 0.5, LeastScaleSigma = 1e-5;

    /// <summary>About what an approach's first resolved frames give. A light curve gives the period to this share.</summary>
    private const double PoleSigmaDeg = 1, MeridianSigmaDeg = 2, RateShare = 1e-4, LeastRateSigmaDegPerDay = 1e-3;

    /// <summary>Albedos differ by a factor of 50 at most, and so sizes by 7. A shape that is off by far more has the wrong unit.</summary>
    private const double UsualAlbedo = 0.15, MostSizeRatio = 30, LeastSizeRatio = 1.0 / 200;

    /// <summary>A centroid this share of the radius from the origin is more than uneven density explains.</summary>
    private const double MostOffCentreShare = 0.1;

    /// <summary>The last file read. One command builds its bodies several times, and a large mesh takes seconds.</summary>
    private static readonly WeakReference<Loaded?> Last = new(null);

    /// <summary>Settings in which each shape has its full path and its checksum.</summary>
    /// <param name="settingsPath">Of the file that the settings are from, if they are.</param>
    public static TomlNode Expanded(TomlNode settings, string? settingsPath) =>
        (settings.Find("asteroids")?.Table ?? []).Keys.Aggregate(
            settings, (expanded, name) => NamedFile.Expanded(expanded, ["asteroids", name], settingsPath, "shape", "shape_sha256"));

    /// <summary>What was mended in the shapes, in whole sentences.</summary>
    public static IEnumerable<string> Warnings(Ephemeris ephemeris) =>
        ephemeris.Asteroids.Select(body => body.Properties.Shape).OfType<MeshShape>().SelectMany(shape => shape.Repairs);

    /// <param name="place">Of the asteroid's table.</param>
    public static BodyProperties WithMesh(BodyProperties row, AsteroidSettings given, string place)
    {
        MeshShape shape = given.ShapeSeed is { } seed
            ? new(GeneratedShape.Of(seed, given.Figure))
            : InputException.At(place, () => Read(given, Body.Of(row)));
        double radiusKm = shape.MeanRadiusKm;
        double reliefKm = given.ReliefKm ?? Math.Max(ReliefPerEdge * shape.EdgeKm, LeastReliefShare * radiusKm);
        if (given.ReliefKm >= radiusKm)
        {
            throw new InputException($"{place}.relief_km is not less than the shape's radius of {radiusKm:G3} km. Give it in km.");
        }

        double gmKm3S2 = given.GmKm3S2 ?? UsualGmPerKm3 * shape.Mass.VolumeKm3;
        row = row with
        {
            Shape = shape,
            Outline = Outline.Irregular,
            Surface = new(reliefKm),
            GmKm3S2 = gmKm3S2,
            GmSigmaKm3S2 = given.GmSigmaKm3S2 ?? (given.GmKm3S2 is null ? GuessedGmShare : GivenGmShare) * gmKm3S2,
            KaulaConstant = Math.Pow(FlightDegree + 1, 2) * shape.Gravity.RmsOf(FlightDegree + 1, radiusKm),
        };
        return given.Spin is not { } spin ? row : row with
        {
            Gravity = shape.Gravity.CutAt(FlightDegree),
            Priors = new(
                given.ScaleSigma ?? Math.Max(LeastScaleSigma, ScalePerRelief * reliefKm / radiusKm),
                spin.PoleSigmaDeg ?? PoleSigmaDeg,
                spin.MeridianSigmaDeg ?? MeridianSigmaDeg,
                spin.RateSigmaDegDay ?? Math.Max(LeastRateSigmaDegPerDay, RateShare * Math.Abs(spin.RateDegDay))),
        };
    }

    private static MeshShape Read(AsteroidSettings given, Body body)
    {
        string path = given.Shape ?? "";
        string checksum = Checksum.OfFile(path);
        if (given.ShapeSha256 is not null && given.ShapeSha256 != checksum)
        {
            throw new InputException($"{path} has changed since its checksum was taken. Restore it, or remove shape_sha256.");
        }

        double kmPerUnit = given.ShapeUnit == ShapeUnit.M ? 0.001 : 1;
        (string, string, double) key = (path, checksum, kmPerUnit);
        if (!Last.TryGetTarget(out Loaded? loaded) || loaded.Key != key)
        {
            Last.SetTarget(loaded = new(key, ShapeFile.Read(path, kmPerUnit)));
        }

        RequirePlausible(loaded.Shape, path, given, body);
        return loaded.Shape;
    }

    private static void RequirePlausible(MeshShape shape, string path, AsteroidSettings given, Body body)
    {
        double expectedKm = body.RadiusAt(UsualAlbedo);
        double ratio = shape.MeanRadiusKm / expectedKm;
        if (ratio is > MostSizeRatio or < LeastSizeRatio)
        {
            string cure = (ratio > 1, given.ShapeUnit == ShapeUnit.M) switch
            {
                (true, false) => "If the file is in metres, set shape_unit = \"m\". Otherwise check h.",
                (false, true) => "If the file is in km, remove shape_unit. Otherwise check h.",
                _ => "Check the file's unit, and h.",
            };
            throw new InputException(
                $"{path}: its radius is {shape.MeanRadiusKm:G3} km, and a body with this h has about {expectedKm:G2} km. {cure}");
        }

        if (shape.Mass.CentroidKm.Length > MostOffCentreShare * shape.MeanRadiusKm)
        {
            throw new InputException(
                $"{path}: its centroid is {shape.Mass.CentroidKm.Length:G3} km from its origin, in a radius of {shape.MeanRadiusKm:G3} km. "
                + "Give the vertices from the body's centre of mass.");
        }
    }

    private sealed record Loaded((string Path, string Checksum, double KmPerUnit) Key, MeshShape Shape);
}
