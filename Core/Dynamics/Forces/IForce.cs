namespace Vbn.Core;

/// <summary>One part of a spacecraft's acceleration in the Sun-centred frame.</summary>
internal interface IForce
{
    /// <param name="gradientPerS2">Gains the derivative with respect to the position.</param>
    Vec3 AccelerationKmS2(in ForcePoint point, ref Matrix3 gradientPerS2);
}

/// <summary>When and where the forces act.</summary>
/// <param name="State">From the Sun.</param>
/// <param name="SunKm">From the barycentre. It is looked up once for all the forces.</param>
internal readonly record struct ForcePoint(Epoch Epoch, StateVector State, Vec3 SunKm);

internal static class InverseSquare
{
    /// <summary>The pull of a point mass, which also adds its gradient.</summary>
    public static Vec3 Pull(double gmKm3S2, Vec3 towardsKm, ref Matrix3 gradientPerS2)
    {
        double strength = gmKm3S2 / (towardsKm.LengthSquared * towardsKm.Length);
        gradientPerS2 += strength * (3 / towardsKm.LengthSquared * Matrix3.Outer(towardsKm, towardsKm) - Matrix3.Identity);
        return strength * towardsKm;
    }
}
