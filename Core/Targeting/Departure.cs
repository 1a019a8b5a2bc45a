using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Core.Targeting;

/// <summary>A first guess at the state that leaves one body for another, from two-body arcs.</summary>
internal static class Departure
{
    /// <summary>The start is put on an orbit whose periapsis was this high, as after a burn from a parking orbit.</summary>
    private const double ParkingAltitudeKm = 300;
    private const int Bisections = 50;

    /// <summary>Whether a guess can be made: between two bodies that orbit the Sun, or from a planet to its moon.</summary>
    public static bool Joins(Body from, Body to) =>
        from != to && from.GmKm3S2 > 0 && from.RadiusKm > 0 && from.Properties.Parent == Body.Sun
        && (to.Properties.Parent == Body.Sun || to.Properties.Parent == from);

    /// <returns>From the body that is left. Null where Lambert's problem has no answer.</returns>
    public static StateVector? Guess(Body from, Epoch leaving, Body to, Epoch arriving, double distanceKm, Ephemeris ephemeris)
    {
        double flightS = arriving.SecondsSince(leaving);
        StateVector end = ephemeris.Heliocentric(to, arriving);
        return to.Properties.Parent == from
            ? ToMoon(from, end - ephemeris.Heliocentric(from, arriving), flightS, distanceKm)
            : ToPlanet(from, ephemeris.Heliocentric(from, leaving), end, flightS, distanceKm);
    }

    /// <summary>On the hyperbola whose asymptote is the Lambert arc's excess velocity.</summary>
    private static StateVector? ToPlanet(Body from, StateVector start, StateVector end, double flightS, double distanceKm)
    {
        Vec3 north = start.PositionKm.Cross(start.VelocityKmS).Normalized();
        if (LambertProblem.Solve(start.PositionKm, end.PositionKm, flightS, Body.Sun.GmKm3S2, north) is not { } arc)
        {
            return null;
        }

        Vec3 excessKmS = arc.DepartureKmS - start.VelocityKmS;
        double gm = from.GmKm3S2, periapsisKm = Math.Min(from.RadiusKm + ParkingAltitudeKm, distanceKm);
        double eccentricity = 1 + periapsisKm * excessKmS.LengthSquared / gm;
        double semiLatusKm = periapsisKm * (1 + eccentricity);
        double anomalyRad = Math.Acos(Math.Min(1, (semiLatusKm / distanceKm - 1) / eccentricity));
        Vec3 normal = (Matrix3.Across(excessKmS.Normalized()) * north).Normalized();
        Vec3 outward = Rotation.FromVector((anomalyRad - Math.Acos(-1 / eccentricity)) * normal) * excessKmS.Normalized();
        Vec3 shape = eccentricity * Math.Sin(anomalyRad) * outward + (1 + eccentricity * Math.Cos(anomalyRad)) * normal.Cross(outward);
        return new(distanceKm * outward, Math.Sqrt(gm / semiLatusKm) * shape);
    }

    /// <summary>In the moon's orbital plane, as far behind the meeting point as gives the arc a parking orbit's periapsis.</summary>
    private static StateVector? ToMoon(Body from, StateVector moon, double flightS, double distanceKm)
    {
        Vec3 north = moon.PositionKm.Cross(moon.VelocityKmS).Normalized();
        double gm = from.GmKm3S2, lowRad = 0, highRad = Math.PI;
        StateVector? start = null;
        for (int step = 0; step < Bisections; step++)
        {
            double behindRad = (lowRad + highRad) / 2;
            Vec3 positionKm = distanceKm * (Rotation.FromVector(-behindRad * north) * moon.PositionKm.Normalized());
            if (LambertProblem.Solve(positionKm, moon.PositionKm, flightS, gm, north) is not { } arc)
            {
                break;
            }

            start = new(positionKm, arc.DepartureKmS);
            Vec3 momentum = positionKm.Cross(arc.DepartureKmS);
            double eccentricity = (arc.DepartureKmS.Cross(momentum) / gm - positionKm.Normalized()).Length;
            if (momentum.LengthSquared / gm / (1 + eccentricity) > from.RadiusKm + ParkingAltitudeKm)
            {
                highRad = behindRad;
            }
            else
            {
                lowRad = behindRad;
            }
        }

        return start;
    }
}
