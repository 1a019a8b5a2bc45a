using System.Numerics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// The pixels across a short stretch of limb, and the profile that a shaded, blurred ellipsoid would give there. Depths are in pixels,
/// inwards from the outline that the patch was cut along.
/// </summary>
internal sealed class LimbPatch
{
    /// <summary>The pixels used reach this many pixels, plus this many widths of the blur, to each side of the limb.</summary>
    private const double InsidePx = 1, InsideSigmas = 2.5, OutsidePx = 2, OutsideSigmas = 4;

    /// <summary>On mottled ground, deeper pixels than these only mislead.</summary>
    private const double MottledInsideSigmas = 1.5;

    /// <summary>The first outline may be this far from the limb, plus one width of the blur.</summary>
    private const double FirstErrorPx = 1.5;

    /// <summary>The profile is tabulated at this many steps to a width of the blur, which reaches this many steps.</summary>
    public const int StepsPerSigma = 4, SpreadReach = 32;

    /// <summary>The shading changes as the square root of the depth, so the first steps are averaged over several samples.</summary>
    private const int FineSteps = 4, FineSamples = 4;

    private readonly Silhouette outline;
    private readonly double curvaturePerPx;
    private readonly int stepsOutside, stepsInside;
    private readonly (int Step, double Share, Vec3 Normal, double Emission)[] surface;

    private LimbPatch(Silhouette outline, double azimuthRad, double radPerPx, double curvaturePerPx, double sigmaPx)
    {
        this.outline = outline;
        this.curvaturePerPx = curvaturePerPx;
        AzimuthRad = azimuthRad;
        RadPerPx = radPerPx;
        StepPx = sigmaPx / StepsPerSigma;
        MaxOffsetPx = FirstErrorPx + sigmaPx;
        stepsOutside = (int)((OutsidePx + OutsideSigmas * sigmaPx + MaxOffsetPx) / StepPx) + 2;
        stepsInside = (int)((InsidePx + InsideSigmas * sigmaPx + MaxOffsetPx) / StepPx) + 2;
        surface = [.. Surface()];
    }

    public double AzimuthRad { get; }

    public double RadPerPx { get; }

    public double StepPx { get; }

    /// <summary>The cosine and sine of twice the angle that the limb's normal makes with the rows.</summary>
    public Pixel DoubledNormal { get; private init; }

    /// <summary>The farthest that the limb can be from the outline and still be measured.</summary>
    public double MaxOffsetPx { get; }

    /// <summary>Their light is above the sky.</summary>
    public List<(double DepthPx, double LightDn)> Pixels { get; } = [];

    /// <returns>Null where the limb is outside the field of the lens.</returns>
    public static LimbPatch? Cut(
        DiscImage disc, CameraModel camera, Silhouette outline, double azimuthRad, double halfWidthPx, in EdgeShape shape)
    {
        if (!camera.Sees(outline.Ray(azimuthRad), out Pixel origin))
        {
            return null;
        }

        // The limb's tangent and curvature in the image come from two neighbouring points, so that distortion counts.
        double turnRad = Math.Min(0.1, halfWidthPx * camera.PixelAngle.Radians / Math.Sin(outline.ConeRad));
        Pixel before = camera.Project(outline.Ray(azimuthRad - turnRad)) - origin;
        Pixel after = camera.Project(outline.Ray(azimuthRad + turnRad)) - origin;
        Pixel along = 1 / (after - before).Length * (after - before);
        double probeRad = camera.PixelAngle.Radians / 10;
        Pixel deeper = camera.Project(outline.Ray(azimuthRad, probeRad)) - origin;
        Pixel inward = Math.Sign(along.X * deeper.Y - along.Y * deeper.X) * new Pixel(-along.Y, along.X);
        double curvature = 2 * Dot(before + after, inward) / (before.LengthSquared + after.LengthSquared);

        var patch = new LimbPatch(outline, azimuthRad, probeRad / Dot(deeper, inward), curvature, shape.SigmaPx)
        {
            DoubledNormal = new(inward.X * inward.X - inward.Y * inward.Y, 2 * inward.X * inward.Y),
        };
        double insideSigmas = double.Lerp(InsideSigmas, MottledInsideSigmas, shape.Mottling);
        double deepestPx = Math.Min(InsidePx + insideSigmas * shape.SigmaPx, 0.8 * outline.ConeRad / patch.RadPerPx);
        double farthestPx = OutsidePx + OutsideSigmas * shape.SigmaPx;
        int reach = (int)double.Hypot(farthestPx, halfWidthPx * (1 + Math.Abs(curvature) * farthestPx)) + 1;
        for (int y = (int)origin.Y - reach; y <= origin.Y + reach; y++)
        {
            for (int x = (int)origin.X - reach; x <= origin.X + reach; x++)
            {
                // Distances from the osculating circle, in a form that holds for a straight horizon too.
                Pixel offset = new Pixel(x, y) - origin;
                double sideways = Dot(offset, along);
                double shrink = 1 - curvature * Dot(offset, inward);
                double fromCentre = double.Hypot(shrink, curvature * sideways);
                double depthPx = (2 * Dot(offset, inward) - curvature * offset.LengthSquared) / (1 + fromCentre);
                bool isInPatch = Math.Abs(sideways) <= halfWidthPx * shrink && depthPx <= deepestPx && depthPx >= -farthestPx;
                if (isInPatch && disc.Edge.At(x, y) is > 0 and double count)
                {
                    patch.Pixels.Add((depthPx, count - disc.SkyDn));
                }
            }
        }

        return patch;
    }

    /// <summary>The ray at a distance outside the outline.</summary>
    public Vec3 RayAt(double offsetPx) => outline.Ray(AzimuthRad, -offsetPx * RadPerPx);

    /// <summary>The blurred brightness at each step of depth, for an albedo of 1, or for one equal to the depth.</summary>
    /// <param name="spread">The shape's line spread, at this patch's step.</param>
    public Profile Blurred(in EdgeShape shape, Vec3 sun, double[] spread, bool timesDepth = false)
    {
        int first = stepsOutside + SpreadReach;
        double[] sharp = new double[first + stepsInside + SpreadReach + 1];
        foreach ((int step, double share, Vec3 normal, double emission) in surface)
        {
            double albedo = timesDepth ? (step + 0.5) * StepPx : 1;
            sharp[first + step] += share * albedo * Lighting.Brightness(normal.Dot(sun), emission, shape.LunarShare);
        }

        double[] blurred = new double[stepsOutside + stepsInside + 1];
        for (int index = 0; index < blurred.Length; index++)
        {
            blurred[index] = Dot(sharp.AsSpan(index, spread.Length), spread);
        }

        // Blur pulls a curved edge inwards by half its variance times the curvature.
        return new(blurred, (0.5 - stepsOutside) * StepPx + curvaturePerPx * shape.SigmaPx * shape.SigmaPx / 2, StepPx);
    }

    private static double Dot(Pixel left, Pixel right) => left.X * right.X + left.Y * right.Y;

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> sums = default;
        int index = 0;
        for (; index + Vector<double>.Count <= left.Length; index += Vector<double>.Count)
        {
            sums += new Vector<double>(left[index..]) * new Vector<double>(right[index..]);
        }

        double sum = Vector.Sum(sums);
        for (; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    private IEnumerable<(int Step, double Share, Vec3 Normal, double Emission)> Surface()
    {
        for (int step = 0; step <= stepsInside + SpreadReach; step++)
        {
            int samples = step < FineSteps ? FineSamples : 1;
            for (int sample = 0; sample < samples; sample++)
            {
                double depthRad = (step + (sample + 0.5) / samples) * StepPx * RadPerPx;
                if (depthRad < 2 * outline.ConeRad)
                {
                    Vec3 normal = outline.SurfaceNormal(AzimuthRad, depthRad);
                    yield return (step, 1.0 / samples, normal, Math.Max(0, -normal.Dot(outline.Ray(AzimuthRad, depthRad))));
                }
            }
        }
    }

    /// <summary>A brightness tabulated against depth.</summary>
    public readonly record struct Profile(double[] Values, double FirstDepthPx, double StepPx)
    {
        public double At(double depthPx)
        {
            double place = Math.Clamp((depthPx - FirstDepthPx) / StepPx, 0, Values.Length - 1.001);
            int index = (int)place;
            return double.Lerp(Values[index], Values[index + 1], place - index);
        }

        public double SlopeAt(double depthPx) => (At(depthPx + StepPx / 2) - At(depthPx - StepPx / 2)) / StepPx;
    }
}
