using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Navigation.Offsets;

namespace Vbn.Simulation.Scenarios.Tables;

internal enum NotionalShape
{
    Wheel,
    Diabolo,
}

/// <summary>The <c>[notional]</c> table: five imagined beacons, as in section 3 of Segret et al.</summary>
internal sealed record NotionalSettings
{
    public required NotionalShape Shape { get; init; }

    /// <summary>Of each beacon, between the reference and the spacecraft.</summary>
    [Within(1e-4, 10)]
    public double ParallaxDeg { get; init; } = 0.48;

    /// <summary>Sun-centred.</summary>
    /// <param name="sighting">The five take turns.</param>
    public Vec3 BeaconKm(int sighting, in StateVector reference, Vec3 actualKm)
    {
        Vec3 offsetKm = actualKm - reference.PositionKm;
        Vec3 along = offsetKm.Normalized();
        Vec3 inOrbit = reference.PositionKm.Cross(reference.VelocityKmS).Cross(along).Normalized();
        Vec3 upwards = along.Cross(inOrbit);
        int index = sighting % AsynchronousTriangulation.Sightings;
        int onBisector = Shape == NotionalShape.Wheel ? 5 : 3;
        (double sin, double cos) = Math.SinCos(Math.Tau * index / onBisector);

        // The diabolo's last two lie in the orbit's plane, 45° to either side of the offset and so nearer for the same parallax.
        Vec3 spoke = index < onBisector ? cos * upwards + sin * inOrbit : 0.5 * (along + (index == onBisector ? 1 : -1) * inOrbit);
        double wheelRadiusKm = offsetKm.Length / 2 / Math.Tan(double.DegreesToRadians(ParallaxDeg) / 2);
        return reference.PositionKm + offsetKm / 2 + wheelRadiusKm * spoke;
    }
}
