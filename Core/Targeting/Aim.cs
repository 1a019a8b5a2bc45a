namespace Vbn.Core;

/// <summary>Where in a body's B-plane a flight is to pass, and when.</summary>
internal sealed record Aim(Body Body, Epoch Periapsis)
{
    /// <summary>The aim point for an excess speed, which a periapsis height and a direction depend on.</summary>
    public required Func<double, (double TKm, double RKm)> PointAt { get; init; }

    /// <summary>B·T and B·R less the aim's, in km, and how late the periapsis is, in s.</summary>
    public Vec3 Miss(Encounter encounter)
    {
        (double tKm, double rKm) = PointAt(encounter.Plane.ExcessSpeedKmS);
        return new(encounter.Plane.TKm - tKm, encounter.Plane.RKm - rKm, encounter.Periapsis.SecondsSince(Periapsis));
    }

    /// <summary>The change of velocity that meets the aim, by Newton's method on the whole path.</summary>
    /// <param name="holdsTime">If false, the least change that hits the point, whenever that is.</param>
    /// <returns>Null if the method does not converge.</returns>
    public Vec3? DeltaVKmS(StateVector state, Epoch epoch, bool holdsTime, Ephemeris ephemeris, Coasting coast)
    {
        const int MaxIterations = 25, MaxHalvings = 8;
        const double ConvergedKm = 0.02;

        // A probe moves the pass by about a kilometre: far above the integrator's noise, and well within the linear range.
        double probeKmS = 1 / Math.Max(1, Periapsis.SecondsSince(epoch));
        Vec3? MissWith(Vec3 deltaV)
        {
            if (Encounter.Find(Body, Periapsis, state + new StateVector(default, deltaV), epoch, ephemeris, coast) is not { } pass)
            {
                return null;
            }

            Vec3 miss = Miss(pass);
            return miss with { Z = holdsTime ? miss.Z * pass.Plane.ExcessSpeedKmS : 0 };
        }

        Vec3 total = default;
        Vec3? current = MissWith(total);
        for (int iteration = 0; iteration < MaxIterations && current is { } miss; iteration++)
        {
            if (miss.Length < ConvergedKm)
            {
                return total;
            }

            Vec3 Slope(Vec3 axis) => ((MissWith(total + probeKmS * axis) ?? miss) - miss) / probeKmS;
            Matrix3 slopes = new Matrix3(Slope(Vec3.UnitX), Slope(Vec3.UnitY), Slope(Vec3.UnitZ)).Transposed();

            // With the time free, the third condition is that nothing is spent along the direction that moves neither B·T nor B·R.
            slopes = holdsTime ? slopes : slopes with { Row2 = slopes.Row0.Cross(slopes.Row1).Normalized() };
            Vec3 step = -(slopes.Inverse() * miss);
            if (!double.IsFinite(step.Length))
            {
                return null;
            }

            current = MissWith(total + step);
            for (int halving = 0; halving < MaxHalvings && !(current?.Length < miss.Length); halving++)
            {
                step /= 2;
                current = MissWith(total + step);
            }

            total += step;
        }

        return null;
    }
}
