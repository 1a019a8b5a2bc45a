using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <summary>
/// A body's north pole and prime meridian in the IAU's form (Archinal et al. 2011), with at most the largest periodic term.
/// </summary>
/// <param name="PoleRaDeg">At J2000, as are the declination and the meridian.</param>
internal sealed record Spin(double PoleRaDeg, double PoleDecDeg, double MeridianDeg, double RateDegPerDay)
{
    public double PoleRaDegPerCentury { get; init; }

    public double PoleDecDegPerCentury { get; init; }

    public Nutation Nutation { get; init; }

    /// <summary>A unit ICRF vector.</summary>
    public Vec3 Pole(Epoch epoch)
    {
        double centuries = epoch.JulianYearsSinceJ2000 / 100;
        (double sin, double cos) = Math.SinCos(Nutation.PhaseRad(epoch));
        double raDeg = PoleRaDeg + PoleRaDegPerCentury * centuries + Nutation.RaDeg * sin;
        double decDeg = PoleDecDeg + PoleDecDegPerCentury * centuries + Nutation.DecDeg * cos;
        return Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg));
    }

    /// <summary>From ICRF to the body's axes: x through the prime meridian, z through the north pole.</summary>
    public Rotation ToBodyFixed(Epoch epoch)
    {
        Vec3 pole = Pole(epoch);
        double days = epoch.TdbSeconds / Constants.SecondsPerDay;
        double meridianDeg = MeridianDeg + RateDegPerDay * days + Nutation.MeridianDeg * Math.Sin(Nutation.PhaseRad(epoch));

        // The meridian is counted from the node of the body's equator, 90° east of the pole's right ascension.
        double nodeRaDeg = PoleRaDeg + PoleRaDegPerCentury * epoch.JulianYearsSinceJ2000 / 100
            + Nutation.RaDeg * Math.Sin(Nutation.PhaseRad(epoch)) + 90;
        Vec3 node = Sky.Direction(Angle.FromDegrees(nodeRaDeg), default);
        Vec3 meridian = Rotation.FromVector(double.DegreesToRadians(meridianDeg % 360) * pole) * node;
        return new(new Matrix3(meridian, pole.Cross(meridian), pole));
    }
}

/// <summary>A periodic term: the right ascension and the meridian follow its sine, the declination its cosine.</summary>
internal readonly record struct Nutation(double PhaseDeg, double RateDegPerDay, double RaDeg, double DecDeg, double MeridianDeg)
{
    public double PhaseRad(Epoch epoch) => double.DegreesToRadians(PhaseDeg + RateDegPerDay * epoch.TdbSeconds / Constants.SecondsPerDay);
}
