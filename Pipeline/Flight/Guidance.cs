using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Targeting;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Flight;

/// <summary>Steers for an aim point by the filter's own estimate, and says how well it expects to arrive.</summary>
internal sealed class Guidance(Navigator navigator, Aim aim)
{
    /// <summary>Steps for the B-plane's derivatives: small against any flyby, and large against rounding.</summary>
    private const double StepKm = 1e-2, StepKmS = 1e-6;

    private Ephemeris Ephemeris => navigator.Model.Ephemeris;

    /// <returns>Null if no correction could be found.</returns>
    public Vec3? CorrectionKmS(Epoch epoch, bool holdsTime) => TargeterAt(epoch, holdsTime).DeltaVKmS();

    /// <inheritdoc cref="Targeter.Gain()"/>
    public Matrix3? GainAt(Epoch epoch, bool holdsTime) => TargeterAt(epoch, holdsTime).Gain();

    /// <summary>When the periapsis is expected, and the covariance of B·T and B·R, in km, and of that time, in s.</summary>
    /// <returns>Null if the estimate has no flyby.</returns>
    public (Epoch Periapsis, Matrix3 Covariance)? Forecast()
    {
        ExtendedKalmanFilter filter = navigator.FilterCopy();
        if (Encounter.Find(aim.Body, aim.Periapsis, filter.State.Orbit, filter.Epoch, Ephemeris, Coasting()) is not { } pass)
        {
            return null;
        }

        foreach (Impulse impulse in Planned(filter.Epoch, pass.Epoch))
        {
            filter.PropagateTo(impulse.Epoch);
            filter.Apply(impulse);
        }

        filter.PropagateTo(pass.Epoch > filter.Epoch ? pass.Epoch : filter.Epoch);
        Vec3 MissOf(double[] state) => Encounter.PlaneOf(aim.Body, filter.Epoch, StateVector.From(state), Ephemeris) is { } plane
            ? new(plane.TKm, plane.RKm, plane.ToPeriapsisS)
            : new(double.NaN, double.NaN, double.NaN);

        Matrix<double> slopes = Matrix<double>.Build.Dense(3, 6);
        for (int component = 0; component < 6; component++)
        {
            double step = component < 3 ? StepKm : StepKmS;
            double[] moved = filter.State.Orbit.ToArray();
            moved[component] += step;
            Vec3 slope = (MissOf(moved) - MissOf(filter.State.Orbit.ToArray())) / step;
            slopes.SetColumn(component, [slope.X, slope.Y, slope.Z]);
        }

        return (pass.Periapsis, Matrix3.From((slopes * filter.Estimate.Covariance).TransposeAndMultiply(slopes).At));
    }

    private Targeter TargeterAt(Epoch epoch, bool holdsTime) =>
        new(aim, navigator.StateAt(epoch), epoch, holdsTime, Ephemeris, Coasting());

    private IEnumerable<Impulse> Planned(Epoch after, Epoch until) =>
        navigator.Model.Impulses.Where(impulse => impulse.Epoch > after && impulse.Epoch <= until);

    /// <summary>Under the filter's forces, with the radiation pressure that it has learned and the manoeuvres that are planned.</summary>
    private Coasting Coasting()
    {
        ForceSelection selection = navigator.Model.Forces;
        double radiationGm = (1 + navigator.Filter.State[RadiationScale.Name]) * selection.RadiationGmKm3S2;
        var forces = new Forces(Ephemeris, selection with { RadiationGmKm3S2 = radiationGm });
        return (state, from, to) =>
        {
            foreach (Impulse impulse in Planned(from, to))
            {
                state = forces.Coast(state, from, impulse.Epoch) + new StateVector(default, impulse.DeltaVKmS);
                from = impulse.Epoch;
            }

            return forces.Coast(state, from, to);
        };
    }
}
