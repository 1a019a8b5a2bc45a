namespace Vbn.Core.Targeting;

/// <summary>
/// Where the incoming asymptote of a flyby pierces the plane through the body's centre that is normal to it (Kizner 1961). With S along
/// the asymptote, T = S × pole lies in the reference equator, and R = S × T points south.
/// </summary>
/// <param name="ToPeriapsisS">Negative once periapsis is past.</param>
internal readonly record struct BPlane(double TKm, double RKm, double ToPeriapsisS, double ExcessSpeedKmS)
{
    public double LengthKm => double.Hypot(TKm, RKm);

    /// <summary>Of the two-body hyperbola through a state.</summary>
    /// <param name="state">From the body.</param>
    /// <returns>Null for a state that is bound to the body.</returns>
    public static BPlane? Of(in StateVector state, double gmKm3S2, Vec3 pole)
    {
        (Vec3 position, Vec3 velocity) = state;
        double excessSquared = velocity.LengthSquared - 2 * gmKm3S2 / position.Length;
        if (!(excessSquared > 0))
        {
            return null;
        }

        // These forms hold for a body without mass too. The vector is the eccentricity's, times GM.
        double excess = Math.Sqrt(excessSquared);
        Vec3 momentum = position.Cross(velocity);
        Vec3 toPeriapsis = velocity.Cross(momentum) - gmKm3S2 * position.Normalized();
        Vec3 incoming = (gmKm3S2 * toPeriapsis + excess * momentum.Cross(toPeriapsis)).Normalized();
        Vec3 impact = incoming.Cross(momentum) / excess;
        (Vec3 t, Vec3 r) = Axes(incoming, pole);
        double anomaly = Math.Asinh(position.Dot(velocity) * excess / toPeriapsis.Length);
        double sinceS = (position.Dot(velocity) - gmKm3S2 * anomaly / excess) / excessSquared;
        return new(impact.Dot(t), impact.Dot(r), -sinceS, excess);
    }

    public static (Vec3 T, Vec3 R) Axes(Vec3 incoming, Vec3 pole)
    {
        Vec3 t = incoming.Cross(pole).Normalized();
        return (t, incoming.Cross(t));
    }

    /// <summary>The length of B that passes at a distance from the centre. At the body's radius, this is its outline.</summary>
    public static double LengthFor(double periapsisKm, double excessSpeedKmS, double gmKm3S2) =>
        Math.Sqrt(periapsisKm * (periapsisKm + 2 * gmKm3S2 / (excessSpeedKmS * excessSpeedKmS)));

    public double PeriapsisKm(double gmKm3S2)
    {
        double semiAxisKm = gmKm3S2 / (ExcessSpeedKmS * ExcessSpeedKmS);
        return double.Hypot(semiAxisKm, LengthKm) - semiAxisKm;
    }
}
