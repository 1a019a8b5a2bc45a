using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Shapes;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>One picture, and where the shape should be in it.</summary>
internal sealed record ShapeView(Picture Picture, ShapeScene Scene, ShapePose Pose)
{
    /// <summary>Of the camera, above the ground beneath it.</summary>
    public double HeightKm { get; } = ((Scene.Shape.Hit(Pose.EyeKm, -Pose.EyeKm.Normalized())?.PointKm ?? default) - Pose.EyeKm).Length;
}

/// <summary>A piece of ground that was found in two pictures.</summary>
/// <param name="Ground">Where the shape puts it, on the shape's axes.</param>
/// <param name="Covariance">Of the later place, given the earlier.</param>
internal sealed record FeatureMatch(Pixel From, Pixel To, PixelCovariance Covariance, SurfaceHit Ground, int CellPx);

/// <summary>
/// Finds the features of one picture again in the next. The shape and the two poses say how each is moved, turned, scaled and
/// foreshortened, so only a shift is left to seek. Every pair has its own features, and a bounded number of them.
/// </summary>
internal static class FeatureTracker
{
    public const int FewestFeatures = 8;

    private const int MostCellsAcross = 512, SquaresAcross = 13;

    /// <summary>The first search reaches so many cells, which are as large as it needs. The second is on the finest cells.</summary>
    private const int WideReach = 12, NarrowReach = 4, FewestWideCells = 64;
    private const double LeastWideScore = 0.5, LeastScore = 0.6;

    /// <summary>Ground is passed over if it is seen at more than 70° from its normal, or lit at more than 84°.</summary>
    private const double LeastEmission = 0.34, LeastIncidence = 0.1;

    /// <summary>
    /// The ground under a feature may bend from its plane by this share of its width. More is a ridge that hides other ground.
    /// </summary>
    private const double MostBendShare = 0.25;

    /// <summary>Of the first search's shifts, this share must follow one linear field to within so many cells.</summary>
    private const double LeastAgreeingShare = 0.35, AgreementCells = 1.5;
    private const int Trials = 200;

    /// <param name="reachPx">How far the features may be from their predicted places in the later picture.</param>
    /// <returns>Empty if too few agree.</returns>
    public static List<FeatureMatch> Between(ShapeView earlier, ShapeView later, double reachPx)
    {
        double zoom = earlier.HeightKm / later.HeightKm;
        double extentPx = earlier.Scene.ExtentPx(earlier.Pose);
        int cellPx = (int)Math.Max(Math.Ceiling(extentPx / MostCellsAcross), Math.Round(1 / zoom));
        int wideCellPx = (int)Math.Max(cellPx, Math.Min(Math.Ceiling(reachPx / zoom / WideReach), extentPx / FewestWideCells));
        (FeatureImage, FeatureImage)? fine = ImagesOf(earlier, later, cellPx, zoom, reachPx);
        (FeatureImage, FeatureImage)? wide = wideCellPx == cellPx ? fine : ImagesOf(earlier, later, wideCellPx, zoom, reachPx);
        if (fine is not var (before, after) || wide is not var (wideBefore, wideAfter))
        {
            return [];
        }

        IEnumerable<Pixel> corners = before.Corners(SquaresAcross);
        (FeatureWarp Warp, SurfaceHit Ground)[] features =
            [.. corners.Select(place => Predicted(earlier, later, place, cellPx)).OfType<(FeatureWarp, SurfaceHit)>()];
        int reach = (int)Math.Min(WideReach, reachPx / zoom / wideCellPx + NarrowReach);
        (Pixel Place, Pixel Shift)[] shifts =
        [
            .. from feature in features
               let found = wideBefore.Find(wideAfter, feature.Warp, reach, LeastWideScore)
               where found is not null
               select (feature.Warp.To, found.Value.Place - feature.Warp.To),
        ];
        if (Agreed(shifts, AgreementCells * wideCellPx * zoom) is not { } shiftAt)
        {
            return [];
        }

        return
        [
            .. from feature in features
               let warp = feature.Warp with { To = feature.Warp.To + shiftAt(feature.Warp.To) }
               let found = before.Find(after, warp, NarrowReach + wideCellPx / cellPx - 1, LeastScore)
               where found is not null
               select new FeatureMatch(warp.From, found.Value.Place, found.Value.Covariance, feature.Ground, cellPx),
        ];
    }

    /// <summary>Their cells cover about the same ground. Null if either shows too little of the body.</summary>
    private static (FeatureImage, FeatureImage)? ImagesOf(ShapeView earlier, ShapeView later, int cellPx, double zoom, double reachPx)
    {
        var before = CellGrid.In(earlier.Scene.Bounds(earlier.Pose, 0), cellPx);
        var after = CellGrid.In(later.Scene.Bounds(later.Pose, reachPx), (int)Math.Max(1, Math.Round(cellPx * zoom)));
        int fewestCells = ((int[])[before.Columns, before.Rows, after.Columns, after.Rows]).Min();
        return fewestCells > 4 * FeatureImage.ReachCells ? (new(earlier.Picture, before), new(later.Picture, after)) : null;
    }

    /// <summary>Null for a place that is not plain, lit ground in both pictures.</summary>
    private static (FeatureWarp Warp, SurfaceHit Ground)? Predicted(ShapeView earlier, ShapeView later, Pixel place, int cellPx)
    {
        double reachPx = (FeatureImage.ReachCells + 1) * cellPx;
        SurfaceHit? GroundAt(double right, double down) => earlier.Scene.Shape.Hit(
            earlier.Pose.EyeKm, earlier.Pose.ToCamera.Inverse() * earlier.Scene.Camera.Direction(place + reachPx * new Pixel(right, down)));
        if (GroundAt(0, 0) is not { } middle || GroundAt(-1, -1) is not { } a || GroundAt(1, -1) is not { } b
            || GroundAt(-1, 1) is not { } c || GroundAt(1, 1) is not { } d)
        {
            return null;
        }

        // A feature moves as the mean of the ground under it does.
        Vec3 normal = (d.PointKm - a.PointKm).Cross(b.PointKm - c.PointKm).Normalized();
        var ground = new SurfaceHit(middle.PointKm, normal.Dot(middle.Normal) > 0 ? normal : -normal);
        double bendKm = ((SurfaceHit[])[a, b, c, d]).Max(corner => Math.Abs((corner.PointKm - middle.PointKm).Dot(normal)));
        Vec3 sightKm = later.Pose.SightKm(ground.PointKm);
        if (bendKm > MostBendShare * (d.PointKm - a.PointKm).Length || !Shows(earlier, ground) || !Shows(later, ground)
            || !later.Scene.Camera.CanProject(sightKm))
        {
            return null;
        }

        Pixel Later(SurfaceHit corner) => later.Scene.Camera.Project(later.Pose.SightKm(corner.PointKm));
        Pixel right = 1 / (4 * reachPx) * (Later(b) + Later(d) - Later(a) - Later(c));
        Pixel down = 1 / (4 * reachPx) * (Later(c) + Later(d) - Later(a) - Later(b));
        return (new(place, Later(ground), right, down), ground);
    }

    private static bool Shows(ShapeView view, SurfaceHit ground)
    {
        Vec3 fromEyeKm = ground.PointKm - view.Pose.EyeKm;
        double? seenKm = (view.Scene.Shape.Hit(view.Pose.EyeKm, fromEyeKm.Normalized())?.PointKm - view.Pose.EyeKm)?.Length;
        return -ground.Normal.Dot(fromEyeKm.Normalized()) > LeastEmission
            && (view.Pose.ToCamera * ground.Normal).Dot(view.Scene.Sun) > LeastIncidence
            && seenKm > fromEyeKm.Length - view.Scene.Shape.EdgeKm;
    }

    /// <summary>The linear field that most shifts follow, by trying that through three at a time. Null if too few follow any.</summary>
    private static Func<Pixel, Pixel>? Agreed((Pixel Place, Pixel Shift)[] shifts, double tolerancePx)
    {
        static Func<Pixel, Pixel> Through(IEnumerable<(Pixel Place, Pixel Shift)> some)
        {
            Matrix3 products = default;
            PixelJacobian sums = default;
            foreach ((Pixel place, Pixel shift) in some)
            {
                var terms = new Vec3(place.X, place.Y, 1);
                products += Matrix3.Outer(terms, terms);
                sums = new(sums.OfX + shift.X * terms, sums.OfY + shift.Y * terms);
            }

            PixelJacobian field = sums * products.Inverse();
            return place => field * new Vec3(place.X, place.Y, 1);
        }

        RandomStream random = new RandomKey(0).Stream(RandomPurpose.Ransac);
        (Pixel, Pixel) Drawn() => shifts[random.NextBelow(shifts.Length)];
        (Pixel Place, Pixel Shift)[] most = [];
        for (int trial = 0; trial < Trials && shifts.Length >= FewestFeatures; trial++)
        {
            Func<Pixel, Pixel> shiftAt = Through([Drawn(), Drawn(), Drawn()]);
            (Pixel Place, Pixel Shift)[] agreeing = Array.FindAll(shifts, one => (one.Shift - shiftAt(one.Place)).Length < tolerancePx);
            most = agreeing.Length > most.Length ? agreeing : most;
        }

        return most.Length >= Math.Max(FewestFeatures, LeastAgreeingShare * shifts.Length) ? Through(most) : null;
    }
}
