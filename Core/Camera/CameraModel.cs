using System.Runtime.CompilerServices;
using Vbn.Core.Camera;

namespace Vbn.Core;

/// <summary>A pinhole or fisheye camera with distortion. Its axes are x right, y down, z along the boresight.</summary>
public sealed class CameraModel
{
    /// <summary>Directions are projected a little beyond the corners, as a star there can still light the image.</summary>
    private const double ProjectionMargin = 1.05;

    /// <summary>Just short of a right angle, where a pinhole's projection has no bound.</summary>
    private const double MaxProjectionRad = 1.55;

    /// <summary>The search for where the distortion folds over moves inwards from a corner by this share at a time.</summary>
    private const double FoldSearchStep = 0.01;

    /// <summary>Under a rolling shutter a direction's row and its time depend on each other. Each round gains about two digits.</summary>
    private const int ShutterRounds = 4;

    private readonly double cosProjectionLimit;
    private readonly bool isDistorted;
    private readonly FisheyeDistortion fisheye;

    internal CameraModel(
        int width, int height, Pixel focalLengthPx, Pixel principalPoint, Distortion distortion = default, LensModel model = default)
    {
        Model = model;
        fisheye = FisheyeDistortion.FromList(distortion);
        (Width, Height, FocalLengthPx, PrincipalPoint, Distortion) = (width, height, focalLengthPx, principalPoint, distortion);
        isDistorted = distortion != default;
        double right = width - 0.5, bottom = height - 0.5;
        IsWhole = true;
        foreach (Pixel corner in (ReadOnlySpan<Pixel>)[new(-0.5, -0.5), new(right, -0.5), new(-0.5, bottom), new(right, bottom)])
        {
            Vec3 farthest = Direction(corner);
            for (double share = 1 - FoldSearchStep; double.IsNaN(farthest.Z) && share > 0; share -= FoldSearchStep)
            {
                IsWhole = false;
                farthest = Direction(new(double.Lerp(principalPoint.X, corner.X, share), double.Lerp(principalPoint.Y, corner.Y, share)));
            }

            FieldRadius = Angle.FromRadians(Math.Max(FieldRadius.Radians, farthest.AngleTo(Vec3.UnitZ).Radians));
        }

        double limitRad = IsWhole ? ProjectionMargin * FieldRadius.Radians : FieldRadius.Radians;
        cosProjectionLimit = Math.Cos(Math.Min(limitRad, MaxProjectionRad));
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    internal Pixel FocalLengthPx { get; }

    internal Pixel PrincipalPoint { get; }

    internal LensModel Model { get; }

    /// <summary>OpenCV's list of coefficients. Of a fisheye, <see cref="FisheyeDistortion.FromList"/> names them.</summary>
    internal Distortion Distortion { get; }

    /// <summary>Directions are on the camera's axes at the time of the middle row.</summary>
    internal Shutter Shutter { get; init; }

    /// <summary>Straight lines stay straight: it is no fisheye, and has no distortion.</summary>
    internal bool IsRectilinear => Model == LensModel.Pinhole && !isDistorted;

    /// <summary>From the boresight to the farthest corner, or to where the distortion folds over.</summary>
    internal Angle FieldRadius { get; }

    /// <summary>False if the distortion folds over before the corners, as a polynomial fitted to the middle of an image may.</summary>
    internal bool IsWhole { get; }

    /// <summary>
    /// The sky is flipped against a normal camera. The focal length in x is then negative, and the camera's x axis points left.
    /// </summary>
    internal bool IsMirrored => FocalLengthPx.X < 0;

    internal Pixel Centre => new((Width - 1) / 2.0, (Height - 1) / 2.0);

    /// <summary>The angle that a pixel spans on the boresight.</summary>
    public Angle PixelAngle => Angle.FromRadians(1 / Math.Sqrt(Math.Abs(FocalLengthPx.X * FocalLengthPx.Y)));

    /// <summary>From the left edge to the right, through the centre.</summary>
    internal Angle FieldOfViewX => Direction(Centre with { X = -0.5 }).AngleTo(Direction(Centre with { X = Width - 0.5 }));

    internal Angle FieldOfViewY => Direction(Centre with { Y = -0.5 }).AngleTo(Direction(Centre with { Y = Height - 0.5 }));

    /// <summary>An undistorted camera with square pixels and its axis through the image's centre.</summary>
    internal static CameraModel FromFieldOfView(int width, int height, Angle fieldOfViewX, LensModel model = default)
    {
        double halfFieldRad = fieldOfViewX.Radians / 2;
        double focalLengthPx = width / 2.0 / (model == LensModel.Fisheye ? halfFieldRad : Math.Tan(halfFieldRad));
        return new(width, height, new(focalLengthPx, focalLengthPx), new((width - 1) / 2.0, (height - 1) / 2.0), default, model);
    }

    internal CameraModel Zoomed(double factor) => With(factor * FocalLengthPx, PrincipalPoint, Distortion);

    /// <summary>The camera that gives this one's images flipped left to right.</summary>
    internal CameraModel Mirrored() =>
        With(FocalLengthPx with { X = -FocalLengthPx.X }, PrincipalPoint with { X = Width - 1 - PrincipalPoint.X }, Distortion);

    internal CameraModel With(Distortion distortion) => With(FocalLengthPx, PrincipalPoint, distortion);

    internal CameraModel With(Pixel focalLengthPx, Pixel principalPoint, Distortion distortion) =>
        new(Width, Height, focalLengthPx, principalPoint, distortion, Model) { Shutter = Shutter };

    internal CameraModel Turning(Vec3 rateRadS, bool isOfTrails = false) =>
        new(Width, Height, FocalLengthPx, PrincipalPoint, Distortion, Model) { Shutter = new(Shutter.LineTimeS, rateRadS, isOfTrails) };

    /// <summary>How long after the middle row a place was exposed.</summary>
    internal double DelayS(Pixel pixel) => Shutter.LineTimeS * (pixel.Y - Centre.Y);

    /// <summary>Where a global shutter would have shown what lies at a pixel.</summary>
    internal Pixel Unskewed(Pixel pixel) => Shutter.Skews ? ThroughLens(Direction(pixel)) : pixel;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Contains(Pixel pixel) => pixel.X >= -0.5 && pixel.X <= Width - 0.5 && pixel.Y >= -0.5 && pixel.Y <= Height - 0.5;

    /// <summary>Where a camera-frame vector of any length lands. It must be in or near the field.</summary>
    public Pixel Project(Vec3 direction)
    {
        Pixel pixel = ThroughLens(direction);
        for (int round = 0; Shutter.Skews && round < ShutterRounds; round++)
        {
            pixel = ThroughLens(Shutter.After(Math.Clamp(pixel.Y - Centre.Y, -Height, Height), direction));
        }

        return pixel;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pixel ThroughLens(Vec3 direction)
    {
        if (Model == LensModel.Fisheye)
        {
            (double right, double down) = fisheye.Project(direction);
            return new(FocalLengthPx.X * right + PrincipalPoint.X, FocalLengthPx.Y * down + PrincipalPoint.Y);
        }

        double inverseZ = 1 / direction.Z;
        (double x, double y) = isDistorted
            ? Distortion.Apply(inverseZ * direction.X, inverseZ * direction.Y)
            : (inverseZ * direction.X, inverseZ * direction.Y);
        return new(FocalLengthPx.X * x + PrincipalPoint.X, FocalLengthPx.Y * y + PrincipalPoint.Y);
    }

    /// <summary>False well outside the field, where the distortion polynomial could fold a direction back into the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool CanProject(Vec3 direction) =>
        direction.Z > 0 && direction.Z * direction.Z > cosProjectionLimit * cosProjectionLimit * direction.LengthSquared;

    internal bool Sees(Vec3 direction, out Pixel pixel)
    {
        pixel = Project(direction);
        return Contains(pixel) && CanProject(direction);
    }

    /// <summary>The derivative of <see cref="Project"/>.</summary>
    internal PixelJacobian ProjectionJacobian(Vec3 direction)
    {
        if (Model == LensModel.Fisheye)
        {
            PixelJacobian unscaled = fisheye.Derivative(direction);
            return new(FocalLengthPx.X * unscaled.OfX, FocalLengthPx.Y * unscaled.OfY);
        }

        double x = direction.X / direction.Z, y = direction.Y / direction.Z;
        (double xx, double xy, double yy) = Distortion.Derivative(x, y);
        Vec3 ofX = new Vec3(1, 0, -x) / direction.Z, ofY = new Vec3(0, 1, -y) / direction.Z;
        return new(FocalLengthPx.X * (xx * ofX + xy * ofY), FocalLengthPx.Y * (xy * ofX + yy * ofY));
    }

    /// <summary>The camera-frame unit vector that lands on a pixel.</summary>
    public Vec3 Direction(Pixel pixel) =>
        Shutter.Skews ? Shutter.After(Centre.Y - pixel.Y, BackThroughLens(pixel)) : BackThroughLens(pixel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 BackThroughLens(Pixel pixel)
    {
        Pixel offset = pixel - PrincipalPoint;
        (double x, double y) = (offset.X / FocalLengthPx.X, offset.Y / FocalLengthPx.Y);
        if (Model == LensModel.Fisheye)
        {
            return fisheye.Direction(x, y);
        }

        (x, y) = isDistorted ? Distortion.Remove(x, y) : (x, y);
        return new Vec3(x, y, 1).Normalized();
    }
}
