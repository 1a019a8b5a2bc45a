using System.Globalization;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Stars;
using Vbn.Core.Time;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

/// <summary>A photograph of the stars, drawn from the textbook formula of its lens and not by the product's camera or renderer.</summary>
internal sealed record MadeSky(double FieldDeg)
{
    public const float SkyDn = 200, NoiseDn = 5, SaturationDn = 4095;

    private const int SpotRadiusPx = 4;
    private const double SpotSigmaPx = 0.9;

    public static Epoch Time { get; } = IsoTime.Parse("2025-01-01");

    public int Width { get; init; } = 512;

    public int Height { get; init; } = 384;

    /// <summary>From a ray's angle to the axis, to its distance from the principal point in focal lengths.</summary>
    public Func<double, double> Radius { get; init; } = Math.Tan;

    /// <summary>Of the principal point from the image's centre.</summary>
    public Pixel AxisOffsetPx { get; init; }

    /// <summary>A pixel's height over its width.</summary>
    public double PixelAspect { get; init; } = 1;

    public Rotation Attitude { get; init; } = Towards(83, 2);

    /// <summary>Brightest first. By default the bundled ones.</summary>
    public IReadOnlyList<Star>? Catalogue { get; init; }

    /// <summary>So many of the brightest in the field are drawn.</summary>
    public int Stars { get; init; } = 70;

    /// <summary>Of the faintest of them.</summary>
    public double FaintestFluxDn { get; init; } = 400;

    /// <summary>The places about which each star's light is spread evenly: a disc for defocus, or a line for a trail.</summary>
    public IReadOnlyList<Pixel> Smear { get; init; } = [default];

    public double FocalLengthPx => Width / 2.0 / Radius(double.DegreesToRadians(FieldDeg / 2));

    public static Rotation Towards(double raDeg, double decDeg) =>
        Rotation.LookingAt(Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg)), Angle.FromDegrees(30));

    public static double Equidistant(double angle) => angle;

    public static double Equisolid(double angle) => 2 * Math.Sin(angle / 2);

    public static double Stereographic(double angle) => 2 * Math.Tan(angle / 2);

    public static Func<double, double> Barrel(double k1) => angle => Math.Tan(angle) * (1 + k1 * Math.Pow(Math.Tan(angle), 2));

    /// <summary>Stars at random in a cone, brightest first, with the sky's rise in numbers towards the faint end.</summary>
    public static List<Star> RandomStars(Vec3 centre, double radiusDeg, int count)
    {
        var random = new RandomStream(7);
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        List<Star> stars = [];
        for (int rank = 1; rank <= count; rank++)
        {
            double offsetRad = double.DegreesToRadians(radiusDeg) * Math.Sqrt(random.NextUniform());
            (double sin, double cos) = Math.SinCos(random.NextUniform(0, Math.Tau));
            Vec3 direction = (centre + offsetRad * (cos * east + sin * north)).Normalized();
            stars.Add(new(direction, default, 19 + 2.5 * Math.Log10((double)rank / count), 0));
        }

        return stars;
    }

    public static string CatalogueText(IEnumerable<Star> stars) => "ra,dec,mag\n" + string.Concat(stars.Select(star => string.Create(
        CultureInfo.InvariantCulture,
        $"{Sky.RightAscension(star.DirectionJ2000).Degrees:F8},{Sky.Declination(star.DirectionJ2000).Degrees:F8},{star.Magnitude:F3}\n")));

    /// <summary>Null outside the image.</summary>
    public Pixel? PlaceOf(Vec3 icrf)
    {
        Vec3 seen = Attitude * icrf;
        double angle = seen.AngleTo(Vec3.UnitZ).Radians;
        double scale = FocalLengthPx * Radius(angle) / double.Hypot(seen.X, seen.Y);
        Pixel place = new Pixel((Width - 1) / 2.0, (Height - 1) / 2.0) + AxisOffsetPx + scale * new Pixel(seen.X, seen.Y / PixelAspect);
        bool isInside = place.X >= 0 && place.X <= Width - 1 && place.Y >= 0 && place.Y <= Height - 1;
        return isInside && angle < double.DegreesToRadians(Math.Min(85, 1.2 * FieldDeg)) ? place : null;
    }

    /// <summary>Every catalogue star in the image, drawn or not, brightest first.</summary>
    public List<(Pixel Place, Vec3 Direction, double Magnitude)> InField()
    {
        IEnumerable<Star> near = Catalogue ?? StarCatalog.Bundled.Within(Attitude.Boresight, Angle.FromDegrees(1.2 * FieldDeg), Time);
        return
        [
            .. from star in near
               let direction = star.DirectionAt(Time)
               let place = PlaceOf(direction)
               where place is not null
               select (place.GetValueOrDefault(), direction, star.Magnitude),
        ];
    }

    /// <summary>The furthest that a solution puts any star of the field from its true place.</summary>
    public double WorstErrorPx(CameraModel camera, Rotation attitude) =>
        InField().Max(star => (camera.Project(attitude * star.Direction) - star.Place).Length);

    public double WorstErrorPx(IdentifiedField field) => WorstErrorPx(field.Camera, field.Attitude.Rotation);

    /// <param name="spoil">Changes the values, row by row, before they are clipped.</param>
    public Frame Draw(Action<float[]>? spoil = null, ulong seed = 1)
    {
        var random = new RandomStream(seed);
        float[] values = new float[Width * Height];
        foreach (ref float value in values.AsSpan())
        {
            value = SkyDn + NoiseDn * (float)random.NextGaussian();
        }

        List<(Pixel Place, Vec3 Direction, double Magnitude)> drawn = [.. InField().Take(Stars)];
        foreach ((Pixel place, _, double magnitude) in drawn)
        {
            double fluxDn = FaintestFluxDn * Math.Pow(10, 0.4 * (drawn[^1].Magnitude - magnitude));
            foreach (Pixel offset in Smear)
            {
                AddSpot(values, place + offset, fluxDn / Smear.Count);
            }
        }

        spoil?.Invoke(values);
        return Frame.FromValues(Width, Height, Array.ConvertAll(values, value => MathF.Round(Math.Clamp(value, 0, SaturationDn))));
    }

    public void AddSpot(float[] values, Pixel place, double fluxDn)
    {
        const double Variance = SpotSigmaPx * SpotSigmaPx;
        for (int y = Math.Max(0, (int)place.Y - SpotRadiusPx); y <= Math.Min(Height - 1, place.Y + SpotRadiusPx); y++)
        {
            for (int x = Math.Max(0, (int)place.X - SpotRadiusPx); x <= Math.Min(Width - 1, place.X + SpotRadiusPx); x++)
            {
                double share = Math.Exp(-(new Pixel(x, y) - place).LengthSquared / (2 * Variance)) / (Math.Tau * Variance);
                values[y * Width + x] += (float)(fluxDn * share);
            }
        }
    }

    /// <summary>Adds spots at seeded places, as bright as the stars.</summary>
    public void AddFalseStars(float[] values, int count, double brightestFluxDn)
    {
        var random = new RandomStream(5);
        for (int rank = 1; rank <= count; rank++)
        {
            AddSpot(values, new(random.NextUniform(0, Width - 1), random.NextUniform(0, Height - 1)), brightestFluxDn / Math.Sqrt(rank));
        }
    }

    /// <summary>As FITS, with further cards as <see cref="FitsFile"/> takes them.</summary>
    public string Save(string path, string cards = "", Action<float[]>? spoil = null, ulong seed = 1)
    {
        byte[] data = ImageSandbox.Encode(Draw(spoil, seed).Pixels.Select(count => (double)count), "i2", isBigEndian: true);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, FitsFile.Unit($"SIMPLE=T|BITPIX=16|NAXIS=2|NAXIS1={Width}|NAXIS2={Height}|{cards}", data));
        return path;
    }
}
