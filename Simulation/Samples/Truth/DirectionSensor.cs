using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Simulation;

/// <summary>Measures directions as a real sensor would: late, aberrated and noisy, whatever the filter allows for.</summary>
internal sealed class DirectionSensor(DirectionSettings settings, Ephemeris ephemeris, RandomKey key)
{
    private readonly ErrorSource noise = key.Errors(RandomPurpose.Direction);
    private readonly Angle sigma = Angle.FromArcseconds(settings.SigmaArcsec);

    /// <param name="state">Sun-centred.</param>
    public DirectionSighting See(Body beacon, Epoch epoch, in StateVector state)
    {
        StateVector observer = state + ephemeris.Barycentric(Body.Sun, epoch);
        Vec3 beaconKm = LightTime.Iterate(ephemeris, beacon, epoch, observer.PositionKm).EmittedAtKm + key.EphemerisErrorKm(beacon);
        Vec3 astrometric = (beaconKm - observer.PositionKm).Normalized();
        Vec3 apparent = Aberration.Exact(astrometric, observer.VelocityKmS);
        return new(epoch, beacon, WithNoise(apparent), sigma);
    }

    /// <summary>A unit ICRF direction, with Gaussian noise on its ecliptic azimuth and elevation.</summary>
    public Vec3 WithNoise(Vec3 direction)
    {
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(Rotation.EclipticToIcrf.Inverse() * direction);
        double cosElevation = north.Z;
        Vec3 errorSigmas = (settings.RoundOnSky ? 1 : cosElevation) * noise.Next() * east + noise.Next() * north;
        return (direction + sigma.Radians * (Rotation.EclipticToIcrf * errorSigmas)).Normalized();
    }
}
