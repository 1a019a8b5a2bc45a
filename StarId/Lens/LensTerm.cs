using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.StarId.Lens;

internal enum LensTerm
{
    /// <summary>The focal length in x, which that in y follows in proportion.</summary>
    Focal,

    /// <summary>The focal length in y alone.</summary>
    Aspect,
    Cx,
    Cy,
    K1,
    K2,

    /// <summary>Of a pinhole only, like P2.</summary>
    P1,
    P2,
    K3,

    /// <summary>Of a fisheye only.</summary>
    K4,
}

/// <summary>A camera as a list of terms.</summary>
internal static class LensTerms
{
    /// <summary>Fits count each term in steps that move a corner by about this much, which keeps their equations well scaled.</summary>
    public const double StepPx = 0.01;

    public static bool Has(this CameraModel camera, LensTerm term) =>
        camera.Model == LensModel.Fisheye ? term is not (LensTerm.P1 or LensTerm.P2) : term != LensTerm.K4;

    /// <summary>Of <see cref="LensTerm.Aspect"/>, the focal length in y less that in x.</summary>
    public static double ValueOf(this CameraModel camera, LensTerm term) => term switch
    {
        LensTerm.Focal => Math.Abs(camera.FocalLengthPx.X),
        LensTerm.Aspect => camera.FocalLengthPx.Y - Math.Abs(camera.FocalLengthPx.X),
        LensTerm.Cx => camera.PrincipalPoint.X,
        LensTerm.Cy => camera.PrincipalPoint.Y,
        LensTerm.K1 => camera.Distortion.K1,
        LensTerm.K2 => camera.Distortion.K2,
        LensTerm.P1 => camera.Distortion.P1,
        LensTerm.P2 => camera.Distortion.P2,
        LensTerm.K3 when camera.Model == LensModel.Pinhole => camera.Distortion.K3,
        LensTerm.K3 => FisheyeDistortion.FromList(camera.Distortion).K3,
        _ => FisheyeDistortion.FromList(camera.Distortion).K4,
    };

    /// <summary>A pixel's height over its width.</summary>
    public static double PixelAspect(this CameraModel camera) => Math.Abs(camera.FocalLengthPx.X) / camera.FocalLengthPx.Y;

    public static CameraModel WithPixelAspect(this CameraModel camera, double aspect) =>
        camera.Changed([LensTerm.Aspect], [Math.Abs(camera.FocalLengthPx.X) / aspect - camera.FocalLengthPx.Y]);

    /// <summary>The lens that a fit starts from: the axis through the image's centre, and no distortion.</summary>
    public static CameraModel Plain(this CameraModel camera, LensModel model, double pixelAspect) => new(
        camera.Width, camera.Height, camera.FocalLengthPx with { Y = Math.Abs(camera.FocalLengthPx.X) / pixelAspect },
        camera.Centre, default, model);

    /// <summary>The change of a term that moves a corner by about <see cref="StepPx"/>.</summary>
    public static double StepOf(this CameraModel camera, LensTerm term)
    {
        double radius = camera.Model == LensModel.Fisheye ? camera.FieldRadius.Radians : Math.Tan(camera.FieldRadius.Radians);
        double pixel = camera.PixelAngle.Radians;
        return StepPx * term switch
        {
            LensTerm.Focal or LensTerm.Aspect => 1 / radius,
            LensTerm.Cx or LensTerm.Cy => 1,
            LensTerm.P1 or LensTerm.P2 => pixel / (radius * radius),
            LensTerm.K1 => pixel / Math.Pow(radius, 3),
            LensTerm.K2 => pixel / Math.Pow(radius, 5),
            LensTerm.K3 => pixel / Math.Pow(radius, 7),
            _ => pixel / Math.Pow(radius, 9),
        };
    }

    /// <param name="amounts">What to add to each of the terms.</param>
    public static CameraModel Changed(this CameraModel camera, LensTerm[] terms, double[] amounts)
    {
        double Amount(LensTerm term) => Array.IndexOf(terms, term) is >= 0 and int place ? amounts[place] : 0;
        double Next(LensTerm term) => camera.ValueOf(term) + Amount(term);

        double zoom = Next(LensTerm.Focal) / camera.ValueOf(LensTerm.Focal);
        var focalLengthPx = new Pixel(zoom * camera.FocalLengthPx.X, zoom * camera.FocalLengthPx.Y + Amount(LensTerm.Aspect));
        Distortion distortion = camera.Model == LensModel.Fisheye
            ? new FisheyeDistortion(Next(LensTerm.K1), Next(LensTerm.K2), Next(LensTerm.K3), Next(LensTerm.K4)).ToList()
            : new(Next(LensTerm.K1), Next(LensTerm.K2), Next(LensTerm.P1), Next(LensTerm.P2), Next(LensTerm.K3));
        return new(camera.Width, camera.Height, focalLengthPx, new(Next(LensTerm.Cx), Next(LensTerm.Cy)), distortion, camera.Model);
    }
}
