using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Fits;

/// <summary>
/// The linear part of a header's world coordinate system (Greisen and Calabretta 2002), which is enough for a first guess. Distortion is
/// ignored, and any projection but TAN is taken as equidistant.
/// </summary>
internal sealed class RoughWcs
{
    private readonly FitsHeader header;

    /// <summary>The letter that ends the keywords of an alternative system, or nothing.</summary>
    private readonly string suffix;

    private RoughWcs(FitsHeader header, string suffix)
    {
        this.header = header;
        this.suffix = suffix;
    }

    public double ScaleXDeg => double.Hypot(StepDeg(1, 1), StepDeg(2, 1));

    public double ScaleYDeg => double.Hypot(StepDeg(1, 2), StepDeg(2, 2));

    private bool IsEquatorial => (AxisIs(1, "RA") && AxisIs(2, "DEC")) || (AxisIs(1, "DEC") && AxisIs(2, "RA"));

    /// <summary>Galactic, ecliptic and solar axes give the scale, though not the pointing.</summary>
    private bool IsAngular => IsEquatorial || AxisIs(1, "GLON") || AxisIs(1, "ELON") || AxisIs(1, "HPLN") || AxisIs(1, "SOLAR");

    private bool IsGnomonic => Text("CTYPE1") is not { Length: >= 8 } type || type[5..8] is "TAN" or "TPV" or "TNX";

    /// <summary>The equatorial system if there is one, or else any in angles.</summary>
    public static RoughWcs? Of(FitsHeader header) => Enumerable.Range('A', 26)
        .Select(letter => $"{(char)letter}")
        .Prepend("")
        .Where(suffix => header[$"CTYPE1{suffix}"] is not null)
        .Select(suffix => new RoughWcs(header, suffix))
        .Where(wcs => wcs.IsAngular && wcs.ScaleXDeg is > 0 and < 360 && wcs.ScaleYDeg is > 0 and < 360)
        .OrderByDescending(wcs => wcs.IsEquatorial)
        .FirstOrDefault();

    public double FieldOfViewXDeg(int widthPx) => 2 * OffAxis(ScaleXDeg * widthPx / 2).Degrees;

    /// <summary>The ICRS direction of a pixel, counted from 0. Null unless the system is equatorial.</summary>
    public Vec3? DirectionAt(double x, double y)
    {
        int raAxis = AxisIs(1, "RA") ? 1 : 2, decAxis = 3 - raAxis;
        if (!IsEquatorial || Number($"CRVAL{raAxis}") is not { } raDeg || Number($"CRVAL{decAxis}") is not { } decDeg)
        {
            return null;
        }

        double offsetX = x + 1 - Number("CRPIX1") ?? 0, offsetY = y + 1 - Number("CRPIX2") ?? 0;
        double eastDeg = StepDeg(raAxis, 1) * offsetX + StepDeg(raAxis, 2) * offsetY;
        double northDeg = StepDeg(decAxis, 1) * offsetX + StepDeg(decAxis, 2) * offsetY;
        double bearing = Math.Atan2(eastDeg, northDeg), offAxis = OffAxis(double.Hypot(eastDeg, northDeg)).Radians;

        Vec3 reference = Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg));
        Vec3 east = Sky.Direction(Angle.FromDegrees(raDeg + 90), default);
        Vec3 across = Math.Sin(bearing) * east + Math.Cos(bearing) * reference.Cross(east);
        Vec3 direction = Math.Cos(offAxis) * reference + Math.Sin(offAxis) * across;
        return double.IsFinite(direction.Length) ? HeaderPointing.ToIcrs(direction, FitsHints.EquinoxYear(header)) : null;
    }

    private Angle OffAxis(double planeDeg) =>
        IsGnomonic ? Angle.FromRadians(Math.Atan(double.DegreesToRadians(planeDeg))) : Angle.FromDegrees(planeDeg);

    /// <summary>How far one pixel along an axis of the image moves along an axis of the sky.</summary>
    private double StepDeg(int skyAxis, int pixelAxis)
    {
        double degreesPerUnit = Text($"CUNIT{skyAxis}")?.ToLowerInvariant() switch
        {
            "arcsec" => 1.0 / 3600,
            "arcmin" => 1.0 / 60,
            "rad" => double.RadiansToDegrees(1),
            _ => 1,
        };
        if (HasMatrix("CD"))
        {
            return degreesPerUnit * Number($"CD{skyAxis}_{pixelAxis}") ?? 0;
        }

        if (HasMatrix("PC"))
        {
            double element = Number($"PC{skyAxis}_{pixelAxis}") ?? (skyAxis == pixelAxis ? 1 : 0);
            return degreesPerUnit * element * (Number($"CDELT{skyAxis}") ?? 1);
        }

        // Older headers give a rotation in place of a matrix.
        double rotation = double.DegreesToRadians(Number("CROTA2") ?? 0);
        double turned = skyAxis == pixelAxis ? Math.Cos(rotation) : (skyAxis - pixelAxis) * Math.Sin(rotation);
        return degreesPerUnit * turned * Number($"CDELT{pixelAxis}") ?? 0;
    }

    private bool HasMatrix(string name) => (Number($"{name}1_1") ?? Number($"{name}1_2")) is not null;

    private bool AxisIs(int axis, string name) => Text($"CTYPE{axis}")?.Split('-')[0] == name;

    private string? Text(string keyword) => header[keyword + suffix];

    private double? Number(string keyword) => header.Number(keyword + suffix);
}
