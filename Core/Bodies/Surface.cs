namespace Vbn.Core.Bodies;

/// <summary>How a body's visible limb departs from its ellipsoid. These are round figures, to be used as deviations.</summary>
/// <param name="ReliefKm">The RMS height of its ground, or of its cloud tops.</param>
/// <param name="AirKm">How high its air can look bright above that, which depends on the weather and the camera's filter.</param>
/// <param name="CloudKm">The height of an unbroken cover that hides the ground. This one is added to the radii.</param>
internal readonly record struct Surface(double ReliefKm, double AirKm = 0, double CloudKm = 0)
{
    /// <summary>The ground shows through the air, so the limb is the ground's unless there is haze.</summary>
    public bool IsAirClear { get; init; }
}

internal static class BodySize
{
    /// <summary>The radius of a body with H = 0 and a geometric albedo of 1 (Pravec and Harris 2007).</summary>
    private const double WhiteRadiusKm = 1329 / 2.0;

    /// <summary>Of the ellipsoid that a camera sees, which is the top of any unbroken cloud.</summary>
    public static Vec3 VisibleRadiiKm(this Body body)
    {
        double cloudKm = body.Properties.Surface.CloudKm;
        return body.Properties.Figure.RadiiKm + new Vec3(cloudKm, cloudKm, cloudKm);
    }

    /// <summary>The radius that a body's brightness gives it at some geometric albedo.</summary>
    public static double RadiusAt(this Body body, double albedo)
    {
        double absoluteMagnitude = body.Properties.Photometry?.Invoke(new(Vec3.UnitX, Vec3.UnitX, 0)) ?? double.PositiveInfinity;
        return WhiteRadiusKm / Math.Sqrt(albedo) * Math.Pow(10, -absoluteMagnitude / 5);
    }
}
