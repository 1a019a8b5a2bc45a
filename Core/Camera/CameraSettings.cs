using Vbn.Core.Settings;

namespace Vbn.Core.Camera;

/// <summary>The <c>[camera]</c> table: the calibration, in pixels.</summary>
internal sealed record CameraSettings : ICheckedSettings
{
    public const double MinFieldDeg = 0.05;
    public const double MaxFieldDeg = 120;
    public const double MaxFisheyeFieldDeg = 170;

    [Within(Frame.MinSidePx, Frame.MaxSidePx)]
    public required int Width { get; init; }

    [Within(Frame.MinSidePx, Frame.MaxSidePx)]
    public required int Height { get; init; }

    [Within(1, 1e8)]
    public required double Fx { get; init; }

    [Within(1, 1e8)]
    public double? Fy { get; init; }

    public double? Cx { get; init; }

    public double? Cy { get; init; }

    /// <summary>By default a pinhole.</summary>
    public LensModel? Model { get; init; }

    /// <summary>k1, k2, p1, p2 and k3 of a pinhole, or k1 to k4 of a fisheye.</summary>
    public Distortion Distortion { get; init; }

    /// <summary>The sky is flipped against a normal camera.</summary>
    public bool Mirrored { get; init; }

    /// <summary>The highest count, in DN. Without it, the brightest pixels of each frame are taken to be saturated.</summary>
    [Within(1, ushort.MaxValue)]
    public int? Saturation { get; init; }

    /// <summary>Of a rolling shutter: each row is exposed this long after the one before. Null or 0 exposes all at once.</summary>
    [Within(-1e5, 1e5)]
    public double? LineTimeUs { get; init; }

    /// <summary>Across the width. It is not stored, but sets both focal lengths.</summary>
    [Within(MinFieldDeg, MaxFisheyeFieldDeg)]
    internal double FovDeg
    {
        get => ToModel().FieldOfViewX.Degrees;
        init => Fy = Fx = Spanning(Angle.FromDegrees(value)).Fx;
    }

    public static CameraSettings Of(CameraModel camera) => new()
    {
        Width = camera.Width,
        Height = camera.Height,
        Fx = Math.Abs(camera.FocalLengthPx.X),
        Fy = camera.FocalLengthPx.Y,
        Cx = camera.PrincipalPoint.X,
        Cy = camera.PrincipalPoint.Y,
        Model = camera.Model == LensModel.Pinhole ? null : camera.Model,
        Distortion = camera.Distortion,
        Mirrored = camera.IsMirrored,
        LineTimeUs = camera.Shutter.IsRolling ? 1e6 * camera.Shutter.LineTimeS : null,
    };

    /// <summary>The axis of a cropped image may lie outside it, but not by more than the image's own size.</summary>
    public static bool IsNearImage(double axisPx, int sizePx) => axisPx >= -sizePx && axisPx <= 2 * sizePx;

    public CameraModel ToModel() => new(
        Width, Height, new(Mirrored ? -Fx : Fx, Fy ?? Fx), new(Cx ?? (Width - 1) / 2.0, Cy ?? (Height - 1) / 2.0), Distortion,
        Model.GetValueOrDefault())
    {
        Shutter = new(LineTimeUs.GetValueOrDefault() / 1e6),
    };

    /// <summary>With the focal length that gives a field of view across the width. Unless fy is given, the pixels are square.</summary>
    public CameraSettings Spanning(Angle fieldOfView)
    {
        const int Rounds = 40;
        double Width(Angle field) => Model == LensModel.Fisheye ? field.Radians : Math.Tan(field.Radians / 2);
        CameraSettings camera = this;
        for (int round = 0; round < Rounds; round++)
        {
            double factor = Width(camera.ToModel().FieldOfViewX) / Width(fieldOfView);
            camera = Math.Abs(factor - 1) > 1e-14 ? camera with { Fx = factor * camera.Fx } : camera;
        }

        return camera with { Fy = Fy ?? camera.Fx };
    }

    public void RequireSize(Frame image)
    {
        if ((Width, Height) != (image.Width, image.Height))
        {
            throw new InputException(
                $"the image is {image.Width} x {image.Height} px, but the camera is {Width} x {Height}. Check [camera].");
        }
    }

    public IEnumerable<SettingProblem> Problems()
    {
        if ((long)Width * Height > Frame.MaxPixels)
        {
            yield return new(nameof(Width), $"times the height is above the limit of {Frame.MaxPixels:N0} pixels; bin or crop the images");
        }

        if (!IsNearImage(Cx ?? 0, Width))
        {
            yield return new(nameof(Cx), $"is far outside the image; give a column from 0 to {Width}");
        }

        if (!IsNearImage(Cy ?? 0, Height))
        {
            yield return new(nameof(Cy), $"is far outside the image; give a row from 0 to {Height}");
        }

        bool isFisheye = Model == LensModel.Fisheye;
        if (isFisheye && Distortion.K3 != 0)
        {
            yield return new(nameof(Distortion), "has five terms, and a fisheye has four; give [k1, k2, k3, k4]");
        }

        double widestDeg = isFisheye ? MaxFisheyeFieldDeg : MaxFieldDeg;
        CameraModel plain = ToModel().With(default);
        (string Key, double Degrees)[] fields = isFisheye
            ? [(nameof(Fx), double.RadiansToDegrees(Width / Fx)), (nameof(Fy), double.RadiansToDegrees(Height / (Fy ?? Fx)))]
            : [(nameof(Fx), plain.FieldOfViewX.Degrees), (nameof(Fy), plain.FieldOfViewY.Degrees)];
        foreach ((string key, double fieldDeg) in fields)
        {
            if (fieldDeg < MinFieldDeg || fieldDeg > widestDeg)
            {
                yield return new(
                    key, $"gives a field of {fieldDeg:G3}°, outside {MinFieldDeg}° to {widestDeg}°; give the focal length in pixels");
            }
        }

        if (double.IsNaN(ToModel().FieldOfViewX.Radians + ToModel().FieldOfViewY.Radians))
        {
            string order = isFisheye ? "k1, k2, k3, k4" : "k1, k2, p1, p2, k3";
            yield return new(nameof(Distortion), $"folds the image over before its edges; check the order {order}");
        }
    }
}
