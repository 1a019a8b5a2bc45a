using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Formats.Images.Headers;

internal static class HeaderPointing
{
    /// <summary>The general precession in longitude about J2000.</summary>
    private const double PrecessionArcsecPerYear = 50.29;

    /// <summary>
    /// The ICRS direction of a header's coordinates, or null if they are not on the sky. Precession is taken as a steady turn about the
    /// ecliptic's pole, which is good to an arcminute for a century.
    /// </summary>
    public static Vec3? Direction(double raDeg, double decDeg, double equinoxYear = 2000) =>
        Math.Abs(raDeg) <= 360 && Math.Abs(decDeg) <= 90
            ? ToIcrs(Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg)), equinoxYear)
            : null;

    public static Vec3 ToIcrs(Vec3 direction, double equinoxYear)
    {
        Vec3 eclipticPole = Rotation.EclipticToIcrf * Vec3.UnitZ;
        var precession = Angle.FromArcseconds(PrecessionArcsecPerYear * (2000 - equinoxYear));
        return Rotation.FromVector(precession.Radians * eclipticPole) * direction;
    }
}
