using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;

namespace Vbn.Formats.Fits;

/// <summary>
/// A solved image's world coordinates, as a FITS header with no data. A pinhole is the TAN projection, with SIP polynomials for its
/// distortion. A fisheye, or a lens that bends too far for them, is ZPN (Calabretta and Greisen 2002), whose radius is a polynomial
/// in the angle from the axis.
/// </summary>
internal static class WcsHeader
{
    /// <summary>The 169 points are five for each coefficient.</summary>
    private const int GridSteps = 12;

    /// <summary>Enough to follow the inverse of a usual barrel distortion to a few hundredths of a pixel.</summary>
    private const int SipOrder = 7;

    /// <summary>
    /// Readers invert SIP by iteration, which fails where a pixel is moved by much of its distance from the axis. This share is safe.
    /// </summary>
    private const double MostSipShiftShare = 0.06;

    /// <summary>Odd powers up to the 15th follow a pinhole's tangent to 70° from the axis.</summary>
    private const int ZpnTerms = 8, ZpnSamples = 100;

    public static byte[] Bytes(CameraModel camera, in Rotation attitude)
    {
        double[]? zpn = RadialPolynomial(camera);
        bool hasTangentialTerms = camera.Model == LensModel.Pinhole && (camera.Distortion.P1 != 0 || camera.Distortion.P2 != 0);
        bool hasSip = zpn is null ? !camera.IsRectilinear : hasTangentialTerms;
        string projection = (zpn is null ? "TAN" : "ZPN") + (hasSip ? "-SIP" : "");

        (Vec3 east, Vec3 north) = Sky.EastAndNorth(attitude.Boresight);
        Vec3 perColumn = double.RadiansToDegrees(1 / camera.FocalLengthPx.X) * attitude.Matrix.Row0;
        Vec3 perRow = double.RadiansToDegrees(1 / camera.FocalLengthPx.Y) * attitude.Matrix.Row1;
        List<(string, object)> cards =
        [
            ("SIMPLE", true), ("BITPIX", 8), ("NAXIS", 0), ("WCSAXES", 2), ("CTYPE1", $"RA---{projection}"),
            ("CTYPE2", $"DEC--{projection}"),
            ("CUNIT1", "deg"), ("CUNIT2", "deg"), ("RADESYS", "ICRS"), ("LONPOLE", 180.0),
            ("CRVAL1", Sky.RightAscension(attitude.Boresight).Degrees), ("CRVAL2", Sky.Declination(attitude.Boresight).Degrees),
            ("CRPIX1", camera.PrincipalPoint.X + 1), ("CRPIX2", camera.PrincipalPoint.Y + 1),
            ("CD1_1", east.Dot(perColumn)), ("CD1_2", east.Dot(perRow)), ("CD2_1", north.Dot(perColumn)), ("CD2_2", north.Dot(perRow)),
            ("IMAGEW", camera.Width), ("IMAGEH", camera.Height),
        ];
        cards.AddRange((zpn ?? []).Select((coefficient, term) => ($"PV2_{2 * term + 1}", (object)coefficient)));
        if (hasSip)
        {
            cards.AddRange(Sip(camera, zpn is null ? camera.With(default).Project : direction => ThroughZpn(camera, zpn, direction)));
        }

        return FitsHeader.Bytes(cards);
    }

    /// <summary>ZPN's coefficients of θ, θ³, θ⁵ and so on. Null where TAN serves.</summary>
    private static double[]? RadialPolynomial(CameraModel camera)
    {
        if (camera.Model == LensModel.Fisheye)
        {
            (double k1, double k2, double k3, double k4) = FisheyeDistortion.FromList(camera.Distortion);
            return [1, k1, k2, k3, k4];
        }

        Distortion radial = camera.Distortion with { P1 = 0, P2 = 0 };
        double widestRad = camera.FieldRadius.Radians;
        double[] shares = [.. Enumerable.Range(1, ZpnSamples).Select(sample => (double)sample / ZpnSamples)];
        double Pinhole(double share) => Math.Tan(share * widestRad);
        double Distorted(double share) => radial.Apply(Pinhole(share), 0).X;
        if (shares.All(share => Math.Abs(Distorted(share) / Pinhole(share) - 1) <= MostSipShiftShare))
        {
            return null;
        }

        Vector<double> scaled = Matrix<double>.Build.Dense(ZpnSamples, ZpnTerms, (sample, term) => Math.Pow(shares[sample], 2 * term + 1))
            .QR().Solve(Vector<double>.Build.Dense(Array.ConvertAll(shares, Distorted)));
        return [.. scaled.Select((coefficient, term) => coefficient / Math.Pow(widestRad, 2 * term + 1))];
    }

    private static Pixel ThroughZpn(CameraModel camera, double[] zpn, Vec3 direction)
    {
        double across = double.Hypot(direction.X, direction.Y);
        double angle = Math.Atan2(across, direction.Z);
        double radius = zpn.Select((coefficient, term) => coefficient * Math.Pow(angle, 2 * term + 1)).Sum();
        double scale = across == 0 ? 0 : radius / across;
        return camera.PrincipalPoint + scale * new Pixel(camera.FocalLengthPx.X * direction.X, camera.FocalLengthPx.Y * direction.Y);
    }

    /// <summary>
    /// The polynomials that take a pixel to where the projection alone would put it (Shupe et al. 2005), fitted on a grid.
    /// </summary>
    private static IEnumerable<(string, object)> Sip(CameraModel camera, Func<Vec3, Pixel> project)
    {
        (int OfX, int OfY)[] powers =
        [
            .. from ofX in Enumerable.Range(0, SipOrder + 1)
               from ofY in Enumerable.Range(0, SipOrder + 1 - ofX)
               where ofX + ofY > 1
               select (ofX, ofY),
        ];
        (Pixel Offset, Pixel Shift)[] grid =
        [
            .. from column in Enumerable.Range(0, GridSteps + 1)
               from row in Enumerable.Range(0, GridSteps + 1)
               let pixel = new Pixel((camera.Width - 1.0) * column / GridSteps, (camera.Height - 1.0) * row / GridSteps)
               let shift = project(camera.Direction(pixel)) - pixel
               where double.IsFinite(shift.X)
               select (pixel - camera.PrincipalPoint, shift),
        ];
        double unitPx = camera.Centre.Length;
        double[][] ofXs = Array.ConvertAll(grid, point => PowersOf(point.Offset.X / unitPx));
        double[][] ofYs = Array.ConvertAll(grid, point => PowersOf(point.Offset.Y / unitPx));
        Matrix<double> coefficients = Matrix<double>.Build
            .Dense(grid.Length, powers.Length, (point, term) => ofXs[point][powers[term].OfX] * ofYs[point][powers[term].OfY])
            .QR().Solve(Matrix<double>.Build.Dense(grid.Length, 2, (point, axis) => axis == 0 ? grid[point].Shift.X : grid[point].Shift.Y));
        return "AB".SelectMany((name, axis) => powers
            .Select((power, term) =>
                ($"{name}_{power.OfX}_{power.OfY}", (object)(coefficients[term, axis] / Math.Pow(unitPx, power.OfX + power.OfY))))
            .Prepend(($"{name}_ORDER", SipOrder)));
    }

    /// <summary>From the 0th to <see cref="SipOrder"/>.</summary>
    private static double[] PowersOf(double value)
    {
        double[] powers = new double[SipOrder + 1];
        powers[0] = 1;
        for (int power = 1; power < powers.Length; power++)
        {
            powers[power] = powers[power - 1] * value;
        }

        return powers;
    }
}
