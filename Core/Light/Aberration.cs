using System.Runtime.CompilerServices;

namespace Vbn.Core.Light;

internal static class Aberration
{
    /// <summary>
    /// The unit direction that a moving observer sees, exact in special relativity (Urban and Seidelmann 2013, equation 7.40).
    /// The opposite velocity undoes it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 Exact(Vec3 direction, Vec3 observerVelocityKmS)
    {
        Vec3 beta = observerVelocityKmS / Constants.LightSpeedKmS;
        double inverseGamma = Math.Sqrt(1 - beta.LengthSquared);
        return (inverseGamma * direction + (1 + direction.Dot(beta) / (1 + inverseGamma)) * beta).Normalized();
    }

    /// <summary>
    /// The true unit direction of one that was seen. This is equations 6 to 8 of Andreis et al. (2022) without their division by sin θ, and
    /// is within 0.001″ at 30 km/s.
    /// </summary>
    public static Vec3 Removed(Vec3 seen, Vec3 observerVelocityKmS) => (seen - observerVelocityKmS / Constants.LightSpeedKmS).Normalized();

    /// <summary>First order in v/c, and not renormalised: Andreis et al. (2024), equation 39. Within 0.003″ at 30 km/s.</summary>
    public static Vec3 FirstOrder(Vec3 direction, Vec3 observerVelocityKmS) =>
        direction + direction.Cross((observerVelocityKmS / Constants.LightSpeedKmS).Cross(direction));
}
