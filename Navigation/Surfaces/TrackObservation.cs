using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>
/// How many features moved since the frame before. Their places are summed into a few values that hold nearly all that they say of the two
/// poses, so the filter needs no state for any of them.
/// </summary>
/// <param name="GapS">Since that frame.</param>
/// <param name="Weights">From the features' x and y to the values.</param>
internal sealed record TrackObservation(
    Epoch Epoch, Pointing Pointing, Rotation EarlierAttitude, double GapS, ShortCoast Coast, TrackGeometry Geometry, Matrix<double> Weights)
    : GroundObservation(Epoch, Coast.Body, Pointing)
{
    /// <summary>The steps of the differences that give the coast's partials, as a share.</summary>
    private const double Step = 1e-5;

    public override bool IsBearing => false;

    public static PoseGradient[] GradientsOf(Matrix<double> slopes) =>
        [.. slopes.ToRowArrays().Select(row => new PoseGradient(Vec3.From(row), Vec3.From(row.AsSpan(3))))];

    protected override Measurement Predicted(BodyPlacement placement, StateValues state)
    {
        StateVector now = placement.Spacecraft;
        Epoch then = placement.Epoch.PlusSeconds(-GapS);
        string gm = AsteroidGm.NameOf(Body);
        int steps = Coast.StepsFor(now, GapS);
        Vec3 EarlierKm(StateVector change = default, double moreGmKm3S2 = 0) =>
            Coast.PositionKm(
                now + change, placement.Epoch, then, placement.FromSun.PositionKm, Body.GmKm3S2 + state[gm] + moreGmKm3S2, steps);

        Vec3 earlierKm = EarlierKm();
        ShapePose earlier = placement.PoseAt(then, earlierKm, EarlierAttitude);
        ShapePose later = placement.PoseAt(placement.Epoch, now.PositionKm, Pointing.Attitude);
        var measurement = new Measurement(state, (Weights * (Geometry.Measured - Geometry.Predicted(earlier, later))).AsArray(), Noise);
        (Matrix<double> byEarlier, Matrix<double> byLater) = Geometry.Slopes(earlier, later);
        Vec3[] byEarlierSight = placement.AddPartials(measurement, then, earlier, EarlierAttitude, GradientsOf(Weights.Times(byEarlier)));
        Vec3[] bySight = placement.AddPartials(measurement, placement.Epoch, later, Pointing.Attitude, GradientsOf(Weights.Times(byLater)));

        // Each row of these is how the earlier position changes with one component of the present state.
        double stepKm = Step * now.PositionKm.Length;
        Matrix3 Slopes(Func<Vec3, StateVector> change, double step) =>
            1 / step * new Matrix3(
                EarlierKm(change(step * Vec3.UnitX)) - earlierKm,
                EarlierKm(change(step * Vec3.UnitY)) - earlierKm,
                EarlierKm(change(step * Vec3.UnitZ)) - earlierKm);
        Matrix3 byPosition = Slopes(changeKm => new(changeKm, default), stepKm);
        Matrix3 byVelocity = Slopes(changeKmS => new(default, changeKmS), stepKm / GapS);
        Vec3 byGm = (EarlierKm(moreGmKm3S2: Body.GmKm3S2) - earlierKm) / Body.GmKm3S2;

        measurement.AddSightPartials(-now.VelocityKmS, [.. bySight.Zip(byEarlierSight, (ofNow, ofThen) => ofNow + byPosition * ofThen)]);
        measurement.AddPartials(gm, 0, Array.ConvertAll(byEarlierSight, gradient => -gradient.Dot(byGm)));
        Vec3[] byBodyVelocity = Array.ConvertAll(byEarlierSight, gradient => byVelocity * gradient);
        measurement.AddVelocityPartials(Array.ConvertAll(byBodyVelocity, gradient => -gradient));
        for (int component = 3; component < state.Layout.PlaceOf(EphemerisError.NameOf(Body)).Size; component++)
        {
            measurement.AddPartials(
                EphemerisError.NameOf(Body), component, Array.ConvertAll(byBodyVelocity, gradient => gradient[component - 3]));
        }

        return measurement;
    }
}
