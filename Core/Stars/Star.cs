using System.Runtime.InteropServices;

namespace Vbn.Core.Stars;

/// <summary>A catalogue star, as seen from the solar-system barycentre.</summary>
/// <param name="DirectionJ2000">The ICRS unit vector at epoch J2000.</param>
/// <param name="Magnitude">Johnson V.</param>
/// <param name="Hip">Its Hipparcos number, or 0.</param>
/// <param name="ParallaxRad">For a baseline of 1 au.</param>
/// <param name="ColourBv">Its colour index B − V.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Star(
    Vec3 DirectionJ2000, Vec3 ProperMotionRadPerYear, double Magnitude, int Hip, double ParallaxRad = 0, float ColourBv = Star.SolarBv)
{
    public const float SolarBv = 0.65f;

    /// <summary>Uniform motion across the line of sight. Radial velocity, left out, moves no star by 1″ in 35 years.</summary>
    public Vec3 DirectionAt(Epoch epoch) => (DirectionJ2000 + epoch.JulianYearsSinceJ2000 * ProperMotionRadPerYear).Normalized();

    /// <summary>A barycentric direction as seen from elsewhere.</summary>
    public static Vec3 WithParallax(Vec3 direction, double parallaxRad, Vec3 observerKm) =>
        (direction - parallaxRad / Constants.AstronomicalUnitKm * observerKm).Normalized();
}
