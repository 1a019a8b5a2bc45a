using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>One camera fitted to many frames, without the stars that do not belong.</summary>
/// <param name="Residuals">Of the stars that were kept: where each is, and measured less predicted.</param>
internal sealed record Calibration(LensFit Fit, int Frames, int Dropped, IReadOnlyList<(Pixel Position, Pixel Residual)> Residuals)
{
    public const int FewestStarsInFrame = 5;

    private const double OutlierSigmas = 4;
    private const int Passes = 3;

    /// <summary>Pixels that the frames' own fits found to be this far from square are fitted as oblong.</summary>
    private const double OblongShare = 0.002;

    /// <summary>More stars than this say no more of how well the frame is covered.</summary>
    private const int MostCoveringStars = 3000;

    /// <summary>How far the camera holds beyond the stars of all the frames together.</summary>
    public FieldCoverage Coverage() => FieldCoverage.Of(
        Fit.Camera,
        [.. Spread.Evenly(Residuals, MostCoveringStars)
            .Select(star => new StarSighting(star.Position, Fit.Camera.Direction(star.Position - star.Residual)))]);

    /// <summary>A pinhole or a fisheye, whichever fits better. Null if the stars cannot fix the terms.</summary>
    /// <param name="fields">All of one size and handedness.</param>
    /// <param name="terms">Any that a projection lacks are left out of its fit, and oblong pixels add their aspect.</param>
    public static Calibration? Of(IReadOnlyList<IdentifiedField> fields, LensTerm[] terms)
    {
        CameraModel richest = fields.MaxBy(field => field.Stars.Count)?.Camera ?? throw new ArgumentException("No frames.", nameof(fields));
        double aspect = fields.Select(field => field.Camera.PixelAspect()).Median();
        bool isOblong = Math.Abs(aspect - 1) > OblongShare;
        LensTerm[] wanted = isOblong ? [.. terms.Union([LensTerm.Aspect])] : terms;
        List<StarSighting[]> frames = [.. fields.Select(UsableStars)];
        int offered = frames.Sum(frame => frame.Length);
        frames.RemoveAll(frame => frame.Length < FewestStarsInFrame);

        // The axis shows only in how the distortion is centred, so the distortion is found first.
        CameraModel WithDistortion(CameraModel plain, LensTerm[] own) =>
            LensFit.Of(plain, frames, [.. own.Intersect([LensTerm.Focal, LensTerm.K1])])?.Camera ?? plain;

        LensFit? FitAs(LensModel model)
        {
            CameraModel plain = richest.Plain(model, isOblong ? aspect : 1);
            LensTerm[] own = [.. wanted.Where(term => plain.Has(term))];
            LensFit? fromCentre = LensFit.Of(WithDistortion(plain, own), frames, own);

            // An axis far from the centre may be out of that fit's reach, but a frame's own lens has found it.
            bool hasOwnAxis = own.Contains(LensTerm.Cx) && richest.PrincipalPoint != richest.Centre;
            LensTerm[] axis = [LensTerm.Cx, LensTerm.Cy];
            CameraModel shifted = plain.Changed(axis, Array.ConvertAll(axis, term => richest.ValueOf(term) - plain.ValueOf(term)));
            LensFit? fromOwnAxis = hasOwnAxis ? LensFit.Of(WithDistortion(shifted, own), frames, own) : null;
            return fromCentre is null || fromOwnAxis?.RmsPx < fromCentre.RmsPx ? fromOwnAxis : fromCentre;
        }

        // Where both fit alike, the projection that needed fewer terms in the richest frame is the safer beyond the stars.
        IEnumerable<LensModel> models = LensChoice.ModelsFor(richest).OrderBy(model => model != richest.Model);
        LensFit? fit = LensChoice.Best(models.Select(FitAs), frames.Sum(frame => frame.Length));
        for (int pass = 1; pass < Passes && fit is not null; pass++)
        {
            frames = WithoutOutliers(fit, frames);
            fit = LensFit.Of(fit.Camera, frames, fit.Terms);
        }

        if (fit is null || !fit.Sigmas.Values.All(double.IsFinite))
        {
            return null;
        }

        return new(
            fit, frames.Count, offered - frames.Sum(frame => frame.Length),
            [.. frames.SelectMany(frame => frame.Select(star => star.Position).Zip(LensFit.Residuals(fit.Camera, frame)))]);
    }

    /// <summary>Those that are trusted and not saturated.</summary>
    public static StarSighting[] UsableStars(IdentifiedField field) =>
    [
        .. field.Stars.Where(star => star.IsTrusted && !field.Centroids[star.Centroid].IsSaturated)
            .Select(star => new StarSighting(field.Camera.Unskewed(field.Centroids[star.Centroid].Position), star.Direction)),
    ];

    private static List<StarSighting[]> WithoutOutliers(LensFit fit, List<StarSighting[]> frames)
    {
        StarSighting[] Kept(StarSighting[] stars)
        {
            Pixel[] residuals = LensFit.Residuals(fit.Camera, stars);
            return [.. stars.Where((_, index) => residuals[index].Length <= OutlierSigmas * fit.RmsPx)];
        }

        return [.. frames.Select(Kept).Where(stars => stars.Length >= FewestStarsInFrame)];
    }
}
