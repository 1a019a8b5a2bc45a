namespace Vbn.Core;

/// <summary>A body's pull on the spacecraft, less its pull on the Sun: Andreis et al. (2024), equation 27.</summary>
/// <param name="isOblate">Adds the pull of its equatorial bulge, J₂.</param>
internal sealed class ThirdBodyGravity(Ephemeris ephemeris, Body body, bool isOblate) : IForce
{
    /// <summary>Beyond this many radii the bulge is under 1e-7 of the body's pull, and is left out.</summary>
    private const double OblateWithinRadii = 1000;

    private readonly BodyProperties properties = body.Properties;

    public Vec3 AccelerationKmS2(in ForcePoint point, ref Matrix3 gradientPerS2)
    {
        Vec3 bodyKm = ephemeris.Barycentric(body, point.Epoch).PositionKm - point.SunKm;
        Vec3 towardsKm = bodyKm - point.State.PositionKm;
        Vec3 onSun = properties.GmKm3S2 / (bodyKm.LengthSquared * bodyKm.Length) * bodyKm;
        Vec3 pull = InverseSquare.Pull(properties.GmKm3S2, towardsKm, ref gradientPerS2) - onSun;
        if (isOblate && properties.Spin is { } spin && towardsKm.Length < OblateWithinRadii * properties.Oblateness.ReferenceRadiusKm)
        {
            pull += OfBulge(-towardsKm, spin.Pole(point.Epoch), ref gradientPerS2);
        }

        return pull;
    }

    /// <summary>The gradient of the potential −GM J₂ R² (3 sin²φ − 1) / 2r³, where φ is the latitude.</summary>
    private Vec3 OfBulge(Vec3 fromBodyKm, Vec3 pole, ref Matrix3 gradientPerS2)
    {
        (double j2, double radiusKm) = properties.Oblateness;
        Vec3 up = fromBodyKm.Normalized();
        double sinLatitude = up.Dot(pole);
        double scale = -1.5 * properties.GmKm3S2 * j2 * radiusKm * radiusKm / (fromBodyKm.LengthSquared * fromBodyKm.LengthSquared);
        double radial = 1 - 5 * sinLatitude * sinLatitude;

        Matrix3 shape = radial * Matrix3.Identity
            + (35 * sinLatitude * sinLatitude - 5) * Matrix3.Outer(up, up)
            - 10 * sinLatitude * (Matrix3.Outer(up, pole) + Matrix3.Outer(pole, up))
            + 2 * Matrix3.Outer(pole, pole);
        gradientPerS2 += scale / fromBodyKm.Length * shape;
        return scale * (radial * up + 2 * sinLatitude * pole);
    }
}
