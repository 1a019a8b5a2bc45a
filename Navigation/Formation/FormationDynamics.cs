using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Formation;

/// <summary>
/// Moves the sigma points of a formation. They all take the same fixed steps, so their small differences are not the integrator's.
/// </summary>
internal static class FormationDynamics
{
    /// <summary>A step turns the fastest orbit by this much at most.</summary>
    private const double StepRad = 0.02;

    /// <summary>Bounds the work for a diverged estimate that passes through a body's centre.</summary>
    private const int MaxSteps = 1000;

    /// <summary>By the classical Runge–Kutta method, in place. The clock's error stays.</summary>
    public static void Move(FormationLayout layout, Matrix<double> states, double startS, double endS)
    {
        Vec3 firstKm = layout.Craft(states.Values(), 0).PositionKm;
        double fromEarthKm = (firstKm - EarthMoonSystem.Earth(startS).PositionKm).Length;
        double fromMoonKm = (firstKm - EarthMoonSystem.Moon(startS).PositionKm).Length;
        double meanMotionRadS = Math.Sqrt(
            EarthMoonSystem.EarthGmKm3S2 / Math.Pow(fromEarthKm, 3) + EarthMoonSystem.MoonGmKm3S2 / Math.Pow(fromMoonKm, 3));
        int steps = (int)Math.Clamp(Math.Ceiling((endS - startS) * meanMotionRadS / StepRad), 1, MaxSteps);
        for (int step = 0; step < steps; step++)
        {
            Step(layout, states, startS + (endS - startS) * step / steps, (endS - startS) / steps);
        }
    }

    private static void Step(FormationLayout layout, Matrix<double> states, double timeS, double stepS)
    {
        static (Vec3 EarthKm, Vec3 MoonKm) BodiesAt(double atS) =>
            (EarthMoonSystem.Earth(atS).PositionKm, EarthMoonSystem.Moon(atS).PositionKm);
        static Vec3 Pull(Vec3 atKm, in (Vec3 EarthKm, Vec3 MoonKm) bodies) =>
            EarthMoonSystem.AccelerationKmS2(atKm, bodies.EarthKm, bodies.MoonKm);

        var (start, middle, end) = (BodiesAt(timeS), BodiesAt(timeS + stepS / 2), BodiesAt(timeS + stepS));
        for (int column = 0; column < states.ColumnCount; column++)
        {
            Span<double> state = states.ColumnSpan(column);
            for (int craft = 0; craft < layout.Crafts; craft++)
            {
                // Nyström's form, which needs three pulls where they do not depend on the velocity.
                (Vec3 position, Vec3 velocity) = layout.Craft(state, craft);
                Vec3 first = Pull(position, start);
                Vec3 second = Pull(position + stepS / 2 * (velocity + stepS / 4 * first), middle);
                Vec3 third = Pull(position + stepS * (velocity + stepS / 2 * second), end);
                position += stepS * (velocity + stepS / 6 * (first + 2 * second));
                velocity += stepS / 6 * (first + 4 * second + third);
                layout.SetCraft(state, craft, new(position, velocity));
            }
        }
    }
}
