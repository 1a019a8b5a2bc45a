using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Parameters;

namespace Vbn.Pipeline.Techniques;

/// <summary>What one frame alone says of a resolved body.</summary>
/// <param name="RadiusPx">Of its equator, as it would be on the boresight.</param>
/// <param name="SigmaRangeKm">With the errors that repeat from frame to frame.</param>
/// <param name="Outline">Points of the fitted outline.</param>
internal sealed record LimbSighting(
    double RadiusPx, double RangeKm, double SigmaRangeKm, double RmsPx, double BlurPx, double PhaseDeg,
    IReadOnlyList<LimbResidual> Points, IReadOnlyList<Pixel> Outline)
{
    /// <summary>How the reason for missing a resolved body begins.</summary>
    public const string Declined = "declined: ", NotFitted = "limb fit: ", ShapeNotFitted = "shape fit: ";

    /// <summary>A mesh was fitted, so its points lie on the terminator and the shading too, and its radius is the mean one.</summary>
    public bool IsOfShape { get; init; }

    /// <summary>How many times too long its residuals are drawn. Those of rough ground would cross the image at a hundred.</summary>
    public int ResidualScale => IsOfShape ? 10 : 100;

    /// <summary>What the body table knows of a body's limb.</summary>
    public static LimbTarget TargetOf(Body body) => new(body.VisibleRadiiKm()) { ReliefKm = body.Properties.Surface.ReliefKm };

    /// <summary>The same with its pole and its lighting, for a frame whose attitude is known.</summary>
    /// <param name="emitted">When the light left it.</param>
    /// <param name="fromSunKm">Its position.</param>
    public static LimbTarget TargetOf(Body body, Rotation attitude, Epoch emitted, Vec3 fromSunKm) => TargetOf(body) with
    {
        Orientation = body.Properties.Spin?.ToBodyFixed(emitted) * attitude.Inverse(),
        Sun = attitude * -fromSunKm.Normalized(),
    };

    public static LimbSighting Of(LimbMeasurement limb, Body body, CameraModel camera)
    {
        double radiusKm = body.VisibleRadiiKm().X;
        return new(
            Math.Tan(limb.RadiusRad) / camera.PixelAngle.Radians, limb.RangeKm(radiusKm),
            limb.RangeSigmaKm(radiusKm, LimbError.HeightSigmaKm(body)), limb.RmsPx, limb.BlurPx, limb.Phase.Degrees,
            limb.Points, limb.Outline);
    }

    /// <summary>The pixel of a body's centre, which for a horizon is outside the image.</summary>
    public static Centroid CentreAt(Vec3 direction, CameraModel camera) =>
        new((camera.CanProject(direction) ? camera : camera.With(default)).Project(direction), double.NaN, IsExtended: true);
}
