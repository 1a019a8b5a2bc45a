using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Core.Targeting;

/// <summary>Finds the change of velocity that takes a Sun-centred state to an aim, by Newton's method on the whole path.</summary>
/// <param name="holdsTime">If false, it finds the least change that hits the point, whenever that is.</param>
internal sealed class Targeter(Aim aim, StateVector state, Epoch epoch, bool holdsTime, Ephemeris ephemeris, Coasting coast)
{
    private const int MaxIterations = 25, MaxHalvings = 8;
    private const double ConvergedKm = 0.02;

    /// <summary>A probe moves the pass by about this: far above the integrator's noise, and well within the linear range.</summary>
    private const double ProbeKm = 1;

    /// <returns>Null if the method does not converge.</returns>
    public Vec3? DeltaVKmS()
    {
        Vec3 total = default;
        Encounter? pass = PassWith(total);
        for (int iteration = 0; iteration < MaxIterations && pass is not null; iteration++)
        {
            double missKm = MissKm(pass);
            if (missKm < ConvergedKm)
            {
                return total;
            }

            if (Gain(total, pass) is not { } gain)
            {
                return null;
            }

            Vec3 step = gain * aim.Miss(pass);
            pass = PassWith(total + step);
            for (int halving = 0; halving < MaxHalvings && (pass is null || MissKm(pass) >= missKm); halving++)
            {
                step /= 2;
                pass = PassWith(total + step);
            }

            total += step;
        }

        return null;
    }

    /// <summary>The change of velocity, in km/s, that undoes each unit of a small <see cref="Aim.Miss"/>.</summary>
    /// <returns>Null if there is no flyby, or it cannot be moved.</returns>
    public Matrix3? Gain() => PassWith(default) is { } pass ? Gain(default, pass) : null;

    private Matrix3? Gain(Vec3 deltaVKmS, Encounter pass)
    {
        double probeKmS = ProbeKm / Math.Max(1, aim.Periapsis.SecondsSince(epoch));
        Vec3 Slope(Vec3 axis) => (aim.Miss(PassWith(deltaVKmS + probeKmS * axis) ?? pass) - aim.Miss(pass)) / probeKmS;
        Matrix3 slopes = new Matrix3(Slope(Vec3.UnitX), Slope(Vec3.UnitY), Slope(Vec3.UnitZ)).Transposed();

        // With the time free, the third condition is that nothing is spent along the direction that moves neither B·T nor B·R.
        Matrix3 gain = holdsTime
            ? slopes.Inverse()
            : (slopes with { Row2 = slopes.Row0.Cross(slopes.Row1).Normalized() }).Inverse() * Matrix3.Across(Vec3.UnitZ);
        return double.IsFinite(gain.Determinant) ? -1 * gain : null;
    }

    private Encounter? PassWith(Vec3 deltaVKmS) =>
        Encounter.Find(aim.Body, aim.Periapsis, state + new StateVector(default, deltaVKmS), epoch, ephemeris, coast);

    /// <summary>Lateness counts as the distance that is flown in that time.</summary>
    private double MissKm(Encounter pass)
    {
        Vec3 miss = aim.Miss(pass);
        return (miss with { Z = holdsTime ? miss.Z * pass.Plane.ExcessSpeedKmS : 0 }).Length;
    }
}
