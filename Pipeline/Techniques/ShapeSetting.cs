using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>A body with a shape, as a prediction puts it in one frame.</summary>
internal sealed record ShapeSight(ShapeScene Scene, ExpectedPose Expected, BodyPlacement Placement);

/// <summary>What the techniques for irregular bodies share for a whole flight.</summary>
internal sealed record ShapeSetting(Ephemeris Ephemeris, Epoch Start, MeasurementSettings Measurement)
{
    /// <summary>The share of the relief's variance that is in long waves lies in those about this many radii long.</summary>
    private const double ReliefWaveRadii = 0.2;

    /// <summary>The correlation of the long waves of relief between two places on a body.</summary>
    public static double ReliefCorrelation(Body body, Vec3 firstKm, Vec3 secondKm) =>
        Math.Exp(-(firstKm - secondKm).Length / (ReliefWaveRadii * body.RadiusKm));

    /// <returns>Null for a body that lacks a shape or a spin.</returns>
    public ShapeSight? Sight(in PlanetView body, FrameScene frame, StateSnapshot prediction)
    {
        if (body.Body.Properties is not { Shape: MeshShape shape, Priors: { } priors } row)
        {
            return null;
        }

        FieldView view = frame.View;
        var placement = new BodyPlacement(body.Body, prediction.Epoch, prediction.Values, Ephemeris, Start, Measurement);
        ShapePose pose = placement.PoseAt(placement.Epoch, placement.Spacecraft.PositionKm, view.Attitude);
        var scene = new ShapeScene(shape, view.Camera, view.Attitude * -placement.FromSun.PositionKm.Normalized(), row.Surface.ReliefKm);

        // Near the body its ground moves in the image by more than its centre does.
        var names = new ShapeBlocks(body.Body);
        double heightKm = Math.Max(body.DistanceKm - shape.MeanRadiusKm, body.DistanceKm / 4);
        Matrix3 across = Matrix3.Across(body.Direction);
        double acrossKm2 = (across * prediction.Orbit.PositionCovarianceKm2 * across).Diagonal.Dot(new(1, 1, 1));
        double acrossRad = double.Hypot(Math.Sqrt(Math.Max(0, acrossKm2)) / heightKm, view.CalibrationSigmaRad);
        double rangeSigma = double.Hypot(BodyRegion.RangeSigma(body, prediction), prediction.Sigma(names.Scale));
        return new(
            scene, new(pose, acrossRad / view.Camera.PixelAngle.Radians, rangeSigma, TurnSigmaRad(names, priors, prediction)), placement);
    }

    private double TurnSigmaRad(ShapeBlocks names, ShapePriors priors, StateSnapshot prediction)
    {
        if (!prediction.Layout.Has(names.Spin))
        {
            return double.DegreesToRadians(priors.MeridianSigmaDeg);
        }

        double seconds = prediction.Epoch.SecondsSince(Start);
        double variance = Math.Pow(prediction.Sigma(names.Spin, 2), 2) + Math.Pow(seconds * prediction.Sigma(names.Rate), 2)
            + 2 * seconds * prediction.CovarianceOf(names.Spin, names.Rate)[2, 0];
        return Math.Sqrt(Math.Max(0, variance));
    }
}
