using Vbn.Core;
using Vbn.Core.Shapes;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>
/// A shape's pose in one frame, as a step from one that nearly fits. The first three components are its place across the line of sight and
/// its size, as they would be if it were turned as in that pose. The last three are its turn. All are in px.
/// </summary>
/// <param name="Gradients">Of each component, by the true pose less that one.</param>
internal sealed record ShapeObservation(
    Epoch Epoch, Body Body, Pointing Pointing, ShapePose Pose, double[] StepPx, PoseGradient[] Gradients)
    : GroundObservation(Epoch, Body, Pointing)
{
    public const int Components = 6;

    protected override Measurement Predicted(BodyPlacement placement, StateValues state)
    {
        ShapePose predicted = placement.PoseAt(placement.Epoch, placement.Spacecraft.PositionKm, Pointing.Attitude);
        Vec3 shiftKm = predicted.CentreKm - Pose.CentreKm, turnRad = Pose.ToCamera.TurnTo(predicted.ToCamera);
        double[] innovation =
            [.. StepPx.Zip(Gradients, (step, slopes) => step - slopes.ByCentre.Dot(shiftKm) - slopes.ByTurn.Dot(turnRad))];
        var measurement = new Measurement(state, innovation, Noise);
        Vec3[] bySight = placement.AddPartials(measurement, placement.Epoch, predicted, Pointing.Attitude, Gradients);
        measurement.AddSightPartials(-placement.Spacecraft.VelocityKmS, bySight);
        return measurement;
    }
}
