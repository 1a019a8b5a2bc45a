namespace Vbn.Core.Dynamics;

/// <summary>
/// The Earth and the Moon of Vasile et al. (2017): spheres on circles about their barycentre, in the xy plane of a frame that does not
/// turn. At time 0 the Moon and Greenwich's meridian lie towards +x, and the Earth's axis leans that way.
/// </summary>
internal static class EarthMoonSystem
{
    public const double DistanceKm = 384_400;
    public static readonly double EarthGmKm3S2 = Body.Earth.GmKm3S2, MoonGmKm3S2 = Body.Moon.GmKm3S2;

    private const double SpinRadS = 7.292115e-5;
    private const double ObliquityDeg = 23.44;
    private static readonly double MoonShare = MoonGmKm3S2 / (EarthGmKm3S2 + MoonGmKm3S2);
    private static readonly double OrbitRadS = Math.Sqrt((EarthGmKm3S2 + MoonGmKm3S2) / Math.Pow(DistanceKm, 3));
    private static readonly Rotation AxialTilt = Rotation.FromVector(double.DegreesToRadians(ObliquityDeg) * Vec3.UnitY);

    public static StateVector Earth(double timeS) => OnCircle(-MoonShare * DistanceKm, OrbitRadS * timeS, OrbitRadS);

    public static StateVector Moon(double timeS) => OnCircle((1 - MoonShare) * DistanceKm, OrbitRadS * timeS, OrbitRadS);

    public static StateVector Station(StationSettings station, double timeS)
    {
        double radiusKm = Body.Earth.RadiusKm + station.AltitudeM / 1000;
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(station.LatitudeDeg));
        double spinAngleRad = double.DegreesToRadians(station.LongitudeDeg) + SpinRadS * timeS;
        var alongAxis = new StateVector(radiusKm * sin * Vec3.UnitZ, default);
        StateVector aboutAxis = OnCircle(radiusKm * cos, spinAngleRad, SpinRadS);
        return Earth(timeS) + AxialTilt * (alongAxis + aboutAxis);
    }

    /// <summary>Equation 1.</summary>
    public static Vec3 AccelerationKmS2(Vec3 positionKm, Vec3 earthKm, Vec3 moonKm)
    {
        (Vec3 toEarth, Vec3 toMoon) = (earthKm - positionKm, moonKm - positionKm);
        return EarthGmKm3S2 / (toEarth.LengthSquared * toEarth.Length) * toEarth
            + MoonGmKm3S2 / (toMoon.LengthSquared * toMoon.Length) * toMoon;
    }

    private static StateVector OnCircle(double radiusKm, double angleRad, double rateRadS)
    {
        (double sin, double cos) = Math.SinCos(angleRad);
        return new(new(radiusKm * cos, radiusKm * sin, 0), radiusKm * rateRadS * new Vec3(-sin, cos, 0));
    }
}
