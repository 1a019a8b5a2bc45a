namespace Vbn.Core;

/// <summary>A body's pull on the spacecraft, less its pull on the centre: Andreis et al. (2024), equation 27, about any centre.</summary>
internal sealed class BodyGravity(Ephemeris ephemeris, Body body, double gmKm3S2, IGravityField field) : IForce
{
    private readonly Spin? spin = body.Properties.Spin;
    private readonly double reachSquaredKm2 = field.ReachKm * field.ReachKm;

    public Body Body { get; } = body;

    /// <summary>What an orbit about the body is measured from: the body, or the barycentre of its system.</summary>
    public Body Centre { get; init; } = body;

    public Vec3 AccelerationKmS2(in ForcePoint point, ref Matrix3 gradientPerS2) =>
        AccelerationKmS2(point, FromCentreKm(point), ref gradientPerS2);

    /// <param name="bodyKm">From the point's centre.</param>
    public Vec3 AccelerationKmS2(in ForcePoint point, Vec3 bodyKm, ref Matrix3 gradientPerS2)
    {
        Vec3 fromBodyKm = point.Orbit.FromCentre.PositionKm - bodyKm;
        Vec3 pull = fromBodyKm.LengthSquared < reachSquaredKm2
            ? field.AccelerationKmS2(gmKm3S2, fromBodyKm, spin, point.Orbit.Epoch, ref gradientPerS2)
            : PointMass.Pull(gmKm3S2, fromBodyKm, ref gradientPerS2);
        return point.Orbit.Centre == Centre || point.Orbit.Centre == Body ? pull : pull - OnCentre(bodyKm, point.Orbit.Epoch);
    }

    /// <summary>Where the body is.</summary>
    public Vec3 FromCentreKm(in ForcePoint point)
    {
        if (Body == Body.Sun)
        {
            return -point.Orbit.CentreFromSun.PositionKm;
        }

        return Body == point.Orbit.Centre ? default : ephemeris.Barycentric(Body, point.Orbit.Epoch).PositionKm - point.CentreKm;
    }

    private Vec3 OnCentre(Vec3 bodyKm, Epoch epoch)
    {
        Matrix3 unused = default;
        return bodyKm.LengthSquared < reachSquaredKm2
            ? field.AccelerationKmS2(gmKm3S2, -bodyKm, spin, epoch, ref unused)
            : PointMass.Pull(gmKm3S2, -bodyKm);
    }
}
