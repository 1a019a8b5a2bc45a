using MathNet.Numerics.Integration;
using Vbn.Core;

namespace Vbn.Render.Bodies;

/// <summary>A sunlit body as one frame sees it, ray by ray. Rays are unit vectors in the camera frame.</summary>
/// <param name="centreKm">From the camera, in its frame.</param>
/// <param name="toSun">A unit vector in the camera frame.</param>
internal abstract class Globe(Appearance looks, Vec3 centreKm, Vec3 toSun)
{
    /// <summary>Beyond this phase the published magnitudes no longer tell the brightness of the surface.</summary>
    private const double MaxMeteredPhaseDeg = 150;

    public Vec3 CentreKm => centreKm;

    /// <summary>No light comes from farther than this from the centre.</summary>
    public abstract Angle Reach { get; }

    /// <summary>The arc sine of the equatorial radius over the range.</summary>
    public double RadiusRad => Math.Asin(Math.Min(1, looks.RadiiKm.X / CentreKm.Length));

    protected Appearance Looks => looks;

    /// <summary>The V = 0 stars' worth of light in a steradian whose shade is 1.</summary>
    /// <param name="magnitudeAt">The whole body's V magnitude from this range, at a phase angle.</param>
    public double Radiance(Func<Angle, double> magnitudeAt)
    {
        double phase = Math.Min(toSun.AngleTo(-CentreKm).Radians, double.DegreesToRadians(MaxMeteredPhaseDeg));
        double OfLune(double longitude, double latitude)
        {
            double emission = Math.Cos(latitude) * Math.Cos(longitude);
            double incidence = Math.Cos(latitude) * Math.Cos(longitude - phase);
            return Math.Cos(latitude) * emission * looks.Law.Brightness(incidence, emission, Math.Cos(phase));
        }

        double disc = GaussLegendreRule.Integrate(OfLune, phase - Math.PI / 2, Math.PI / 2, -Math.PI / 2, Math.PI / 2, 24);
        double meanRadiusKm = Math.Cbrt(looks.RadiiKm.X * looks.RadiiKm.Y * looks.RadiiKm.Z);
        return Math.Pow(10, -0.4 * magnitudeAt(Angle.FromRadians(phase))) / (disc * Math.Pow(meanRadiusKm / CentreKm.Length, 2));
    }

    /// <summary>How far a ray passes above the ground, in pixels. It is negative for a ray that hits.</summary>
    public abstract double ClearancePx(Vec3 ray);

    /// <summary>To the ground along a ray. Null for one that misses.</summary>
    public abstract double? RangeKm(Vec3 ray);

    /// <summary>Whether the Sun shines on the ground that a ray hits.</summary>
    public abstract bool IsLit(Vec3 ray);

    /// <summary>The least of some globes' clearances.</summary>
    public static double ClearancePx(IReadOnlyList<Globe> globes, Vec3 ray)
    {
        double leastPx = double.PositiveInfinity;
        for (int index = 0; index < globes.Count; index++)
        {
            leastPx = Math.Min(leastPx, globes[index].ClearancePx(ray));
        }

        return leastPx;
    }
}
