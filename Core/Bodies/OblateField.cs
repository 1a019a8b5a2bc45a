using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <summary>A point mass and an equatorial bulge.</summary>
/// <param name="J2">The second zonal harmonic.</param>
/// <param name="ReferenceRadiusKm">The radius that it is given for.</param>
internal sealed record OblateField(double J2, double ReferenceRadiusKm) : IGravityField
{
    /// <summary>Beyond this many radii the bulge is under 1e-7 of the body's pull.</summary>
    private const double ReachRadii = 1000;

    public double ReachKm => ReachRadii * ReferenceRadiusKm;

    public Vec3 AccelerationKmS2(double gmKm3S2, Vec3 fromBodyKm, Spin? spin, Epoch epoch, ref Matrix3 gradientPerS2) =>
        PointMass.Pull(gmKm3S2, fromBodyKm, ref gradientPerS2)
        + (spin is null ? default : OfBulge(gmKm3S2, fromBodyKm, spin.Pole(epoch), ref gradientPerS2));

    /// <summary>The gradient of the potential −GM J₂ R² (3 sin²φ − 1) / 2r³, where φ is the latitude.</summary>
    private Vec3 OfBulge(double gmKm3S2, Vec3 fromBodyKm, Vec3 pole, ref Matrix3 gradientPerS2)
    {
        Vec3 up = fromBodyKm.Normalized();
        double sinLatitude = up.Dot(pole);
        double scale = -1.5 * gmKm3S2 * J2 * ReferenceRadiusKm * ReferenceRadiusKm / (fromBodyKm.LengthSquared * fromBodyKm.LengthSquared);
        double radial = 1 - 5 * sinLatitude * sinLatitude;

        Matrix3 shape = radial * Matrix3.Identity
            + (35 * sinLatitude * sinLatitude - 5) * Matrix3.Outer(up, up)
            - 10 * sinLatitude * (Matrix3.Outer(up, pole) + Matrix3.Outer(pole, up))
            + 2 * Matrix3.Outer(pole, pole);
        gradientPerS2 += scale / fromBodyKm.Length * shape;
        return scale * (radial * up + 2 * sinLatitude * pole);
    }
}
