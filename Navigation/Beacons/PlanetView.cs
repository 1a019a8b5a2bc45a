using Vbn.Core;
using Vbn.Core.Ephemerides;

namespace Vbn.Navigation.Beacons;

/// <summary>How a planet, or an asteroid, looks from the spacecraft.</summary>
/// <param name="PositionKm">From the Sun.</param>
/// <param name="Direction">From the spacecraft, without light effects.</param>
internal readonly record struct PlanetView(Body Body, Vec3 PositionKm, Vec3 Direction, double Magnitude, Angle SunAngle)
{
    public static PlanetView From(Ephemeris ephemeris, Body planet, Epoch epoch, Vec3 observerKm)
    {
        Vec3 planetKm = ephemeris.Heliocentric(planet, epoch).PositionKm, direction = (planetKm - observerKm).Normalized();
        return new(planet, planetKm, direction, planet.ApparentMagnitude(planetKm, observerKm), direction.AngleTo(-observerKm))
        {
            DistanceKm = (planetKm - observerKm).Length,
        };
    }

    /// <summary>From where it is seen.</summary>
    public double DistanceKm { get; init; }

    public Angle Phase => PositionKm.AngleTo(Direction);

    public double RangeKm(Vec3 observerKm) => (PositionKm - observerKm).Length;

    public double AngularRadiusRad(Vec3 observerKm) => Body.RadiusKm / RangeKm(observerKm);

    /// <summary>Its width in pixels of a given size: Andreis et al. (2022), equation 34.</summary>
    public double ObjectToPixelRatio(Vec3 observerKm, Angle pixel) => 2 * Math.Atan(AngularRadiusRad(observerKm)) / pixel.Radians;

    public Triangulation With(in PlanetView other) => new(PositionKm, Direction, other.PositionKm, other.Direction);

    public bool IsVisible(BeaconSettings settings) => Magnitude < settings.MagnitudeLimit && SunAngle.Degrees > settings.SunExclusionDeg;
}
