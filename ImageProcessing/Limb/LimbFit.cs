using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Limb;

/// <summary>A bright region to the direction and angular radius of the body that it shows.</summary>
internal static class LimbFit
{
    /// <summary>Below this the blur leaves no limb to fit.</summary>
    public const double MinRadiusPx = 3;

    /// <summary>Each pass cuts the patches afresh along the last outline.</summary>
    private const int Passes = 3;
    private const int FewestPatches = 5, MaxPatches = 80, OutlineSteps = 120;

    /// <summary>A patch is this share of the radius wide, within these limits.</summary>
    private const double PatchShare = 0.25, MinPatchPx = 1.5, UsualPatchPx = 6, MaxPatchPx = 12;

    /// <summary>Near the horns shadows decide where the light ends. This is the cosine of 84° from the middle of the lit limb.</summary>
    private const double HornCosine = 0.1;

    /// <summary>A terminator closer to the limb than this, as at full phase, serves as limb.</summary>
    private const double HarmlessTerminatorPx = 0.1;

    /// <summary>The error of the whole edge: a least value, a share of the blur, and a further share where it is saturated.</summary>
    private const double EdgeSigmaPx = 0.04, EdgeOfBlur = 0.1, SaturatedEdgeOfBlur = 2.5;

    /// <summary>Bright and dark ground do not move a limb equally, so a mottled one adds this share of its scatter.</summary>
    private const double EdgeOfScatter = 0.5;

    /// <summary>Where the lighting is only estimated, the shading is less sure, and the edge's error this much larger.</summary>
    private const double EstimatedSunFactor = 1.5;

    /// <summary>Markings can hide this much phase from a picture of a nearly full disc.</summary>
    private const double HiddenPhaseDeg = 10;

    /// <summary>A terminator farther inside the limb than this is told from it.</summary>
    private const double HiddenTerminatorPx = 1.6;

    /// <summary>An outline rougher than this many pixels plus this share of its radius is not the ellipsoid's.</summary>
    private const double RoughestPx = 0.5, RoughestShare = 0.01;

    /// <summary>A shorter arc fixes the radius no better than this share of itself, and the fit is then not linear.</summary>
    private const double MaxRadiusSigmaShare = 0.15;

    public static LimbResult Measure(DiscImage disc, CameraModel camera, LimbTarget target)
    {
        double pixelRad = camera.PixelAngle.Radians;
        List<EdgePoint> edge = EdgePoint.AllOf(disc, camera);
        RoughLimb? rough = SilhouetteSearch.Find(edge, target, pixelRad);
        Vec3 sun = target.Sun ?? default;
        if (target.Sun is null && rough is { } unlit)
        {
            (rough, sun) = WithEstimatedSun(disc, camera, target, edge, unlit.Silhouette);
        }

        if (rough is not ({ } outline, { } onLimb))
        {
            return new(null, target.Expected is null ? "no edge is shaped like a limb" : "no limb of its size is where it should be");
        }

        EdgeShape shape = EdgeShape.Usual;
        for (int pass = 1; outline.ConeRad >= MinRadiusPx * pixelRad; pass++)
        {
            IEnumerable<LimbPatch> patches = Patches(disc, camera, outline, onLimb, sun, shape);
            var edges = new EdgeFit(disc, patches, outline.Direction, sun, target.Sun is not null, shape);
            edges.Settle();

            List<LimbPoint> points = edges.Points();
            SilhouetteFit? fit = points.Count < FewestPatches ? null : SilhouetteFit.Of(outline, points, target.MaxStretch);
            if (fit is null || fit.Weights.Count(weight => weight > 0) < FewestPatches)
            {
                return new(null, "too little of its lit limb shows");
            }

            outline = fit.Silhouette;
            shape = pass == 1 ? edges.Shape.Scattering(fit.ScatterPx) : edges.Shape;
            if (pass == Passes)
            {
                return Judged(Measurement(fit, points, edges, camera, target, sun), target, pixelRad);
            }

            if (target.Sun is null && pass == 1)
            {
                sun = Lighting.Estimate(disc.Thumbnail, outline, camera);
                shape = shape with { PhaseShiftRad = 0 };
            }
        }

        return new(null, $"its disc is under {MinRadiusPx} px in radius");
    }

    /// <summary>
    /// A first outline takes in the terminator, and then hides the phase. So it gives only the side that the Sun is on, and the phase comes
    /// from an outline of that side alone.
    /// </summary>
    private static (RoughLimb? Limb, Vec3 Sun) WithEstimatedSun(
        DiscImage disc, CameraModel camera, LimbTarget target, List<EdgePoint> edge, Silhouette first)
    {
        double pixelRad = camera.PixelAngle.Radians;
        Vec3 sunward = (Matrix3.Across(first.Direction) * Lighting.Estimate(disc.Thumbnail, first, camera)).Normalized();
        Silhouette outline = SilhouetteSearch.Find(edge, target with { Sun = sunward }, pixelRad)?.Silhouette ?? first;
        Vec3 sun = Lighting.Estimate(disc.Thumbnail, outline, camera);
        return (new(outline, SilhouetteSearch.PointsOn(outline, edge, sun, pixelRad)), sun);
    }

    private static IEnumerable<LimbPatch> Patches(
        DiscImage disc, CameraModel camera, Silhouette outline, List<EdgePoint> onLimb, Vec3 sun, EdgeShape shape)
    {
        double radiusPx = Math.Sin(outline.ConeRad) / camera.PixelAngle.Radians;
        double spacingPx = Math.Max(Math.Clamp(PatchShare * radiusPx, MinPatchPx, UsualPatchPx), (double)onLimb.Count / MaxPatches);
        double stepRad = spacingPx / radiusPx;
        double sunwardRad = outline.AzimuthRad(sun);
        double sinPhase = sun.Cross(outline.Direction).Length;
        bool IsLit(double azimuthRad)
        {
            double incidence = outline.SurfaceNormal(azimuthRad, 0).Dot(sun);
            bool isNearlyFull = sun.Dot(outline.Direction) < 0 && radiusPx * sinPhase * sinPhase / 2 < HarmlessTerminatorPx;
            return isNearlyFull || incidence > HornCosine * sinPhase;
        }

        // Edge points are a pixel or more apart, so each also stands for the limb to either side of it.
        return onLimb.Select(point => Math.IEEERemainder(outline.AzimuthRad(point.Ray) - sunwardRad, Math.Tau))
            .SelectMany(fromSunRad => (double[])[fromSunRad - 1 / radiusPx, fromSunRad + 1 / radiusPx])
            .Select(fromSunRad => (int)Math.Round(fromSunRad / stepRad)).Distinct().Order()
            .Select(steps => sunwardRad + steps * stepRad).Where(IsLit)
            .Select(azimuthRad => LimbPatch.Cut(disc, camera, outline, azimuthRad, Math.Min(spacingPx, MaxPatchPx) / 2, shape))
            .OfType<LimbPatch>();
    }

    private static LimbMeasurement Measurement(
        SilhouetteFit fit, List<LimbPoint> points, EdgeFit edges, CameraModel camera, LimbTarget target, Vec3 sun)
    {
        Silhouette outline = fit.Silhouette;
        double pixelRad = points.Average(point => point.RadPerPx);

        // The steep skirt of a saturated limb passes for a sharper blur than the lens has.
        double blurPx = Math.Max(edges.Shape.SigmaPx, edges.SaturatedShare * EdgeShape.Usual.SigmaPx);
        double reliefPx = target.ReliefKm / target.RadiiKm.X * Math.Tan(outline.RadiusRad) / pixelRad;
        Matrix<double> covariance = LimbCovariance.Of(fit, points, blurPx, edges.SaturatedShare, reliefPx);
        if (target.Sun is null)
        {
            covariance += FromHiddenPhase(outline, sun, pixelRad);
        }

        Silhouette body = outline;
        if (target.MaxStretch > 0)
        {
            (body, covariance) = UnknownAspect.Averaged(target, outline, covariance + FromStretchPrior(fit, points, target.MaxStretch / 2));
        }

        LimbResidual Residual(LimbPoint point, int index)
        {
            Pixel position = camera.Project(point.Ray);
            Pixel outward = position - camera.Project(outline.Ray(outline.AzimuthRad(point.Ray), outline.DepthRad(point.Ray) + pixelRad));
            return new(position, 1 / outward.Length * outward, fit.ResidualsPx[index], fit.Weights[index] > 0);
        }

        double ofBlurPx = blurPx * (EdgeOfBlur + SaturatedEdgeOfBlur * edges.SaturatedShare);
        double edgePx = new Vec3(EdgeSigmaPx, ofBlurPx, EdgeOfScatter * fit.ScatterPx).Length;
        edgePx *= target.Sun is null ? EstimatedSunFactor : 1;
        return new(
            body.Direction, body.RadiusRad, Matrix3.From((row, column) => covariance[row, column]), edgePx * pixelRad, blurPx,
            edges.Shape.Shifted(sun, outline.Direction).AngleTo(-outline.Direction), [.. points.Select(Residual)])
        {
            SaturatedShare = edges.SaturatedShare,
            Outline = [.. Enumerable.Range(0, OutlineSteps).Select(step => outline.Ray(Math.Tau * step / OutlineSteps))
                .Where(camera.CanProject).Select(camera.Project)],
        };
    }

    /// <summary>On a disc that looks full, a terminator may have been taken for limb. That moves the centre and the radius.</summary>
    private static Matrix<double> FromHiddenPhase(Silhouette outline, Vec3 sun, double pixelRad)
    {
        double phaseDeg = sun.AngleTo(-outline.Direction).Degrees;
        double sine = Math.Sin(double.DegreesToRadians(phaseDeg + HiddenPhaseDeg));
        double insideRad = Math.Min(outline.ConeRad * sine * sine / 2, HiddenTerminatorPx * pixelRad);

        // The centre and the radius each take half of that, which is counted as two deviations.
        double variance = phaseDeg < HiddenPhaseDeg ? Math.Pow(insideRad / 4, 2) : 0;
        return Matrix<double>.Build.DenseOfDiagonalArray([variance, variance, variance, 0, 0]);
    }

    /// <summary>A short arc leaves part of the ellipticity to its prior, and that part bends the centre and the radius.</summary>
    private static Matrix<double> FromStretchPrior(SilhouetteFit fit, List<LimbPoint> points, double stretchSigma)
    {
        Matrix<double> covariance = Matrix<double>.Build.Dense(Silhouette.Parameters, Silhouette.Parameters);
        for (int parameter = 3; parameter < Silhouette.Parameters; parameter++)
        {
            Vector<double> change = Vector<double>.Build.Dense(Silhouette.Parameters, index => index == parameter ? stretchSigma : 0);
            Silhouette stretched = fit.Silhouette.Moved([.. change]);
            Vector<double> outwardPx = Vector<double>.Build.DenseOfEnumerable(
                points.Select(point => (stretched.DepthRad(point.Ray) - fit.Silhouette.DepthRad(point.Ray)) / point.RadPerPx));
            Vector<double> error = fit.Gain * outwardPx - change;
            covariance += error.OuterProduct(error);
        }

        return covariance;
    }

    private static LimbResult Judged(LimbMeasurement limb, LimbTarget target, double pixelRad)
    {
        double radiusPx = Math.Tan(limb.RadiusRad) / pixelRad;
        double roughestPx = RoughestPx + radiusPx * (RoughestShare + 2 * target.ReliefKm / target.RadiiKm.X);
        if (!(Math.Sqrt(limb.CovarianceRad2[2, 2]) < MaxRadiusSigmaShare * limb.RadiusRad))
        {
            return new(null, "the limb that shows is too short or too blurred to give its centre");
        }

        return limb.RmsPx > roughestPx ? new(null, $"its outline is {limb.RmsPx:0.0} px RMS from its ellipsoid's") : new(limb);
    }
}
