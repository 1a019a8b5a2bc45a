using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>A shape's pose in one picture.</summary>
/// <param name="Pose">That was last drawn. The solution's score is what is left of the step from it.</param>
/// <param name="BlurPx">Of the optics, as the picture showed it.</param>
/// <param name="SaturatedShare">Of the lit ground.</param>
internal sealed record FittedShape(ShapePose Pose, PatchSolution Solution, int CellPx, double BlurPx, double SaturatedShare);

/// <summary>
/// Fits a shape's limb, terminator and shading to a picture, by drawing it and comparing the two on finer and finer grids. The finest has a
/// bounded number of cells, so a frame's cost does not grow with the body.
/// </summary>
internal static class ShapeFit
{
    private const int MostCellsAcross = 176, FewestCellsAcross = 12, MostRounds = 5, FewestPatches = 6;
    private const double MarginCells = 5;

    /// <summary>A round that moves the shape by less than this on the finest grid, or on another, is the last there.</summary>
    private const double SettledCells = 0.2, RoughlySettledCells = 0.4;

    private const double UsualBlurPx = 0.6, LeastBlurPx = 0.3, MostBlurPx = 4;

    /// <summary>The fit is held loosely near where the search left it, by so many deviations and these least ones.</summary>
    private const double PriorSigmas = 3, LeastPriorRadii = 0.1, LeastRangeSigma = 0.03, LeastTurnRad = 0.05;

    /// <summary>With less, markings outweigh the shape, and a fit may settle on them.</summary>
    private const double LeastExplainedShare = 0.5;

    /// <summary>Finer cells show more of what the shape lacks, so a fit that explains less on coarse ones is given up.</summary>
    private const double HopelessShare = 0.3;

    /// <returns>The fit, or else why there is none.</returns>
    public static (FittedShape? Fit, string Reason) Of(Picture picture, ShapeScene scene, ExpectedPose expected)
    {
        if (ShapeSearch.Find(picture, scene, expected) is not { } start)
        {
            return (null, "nothing near its predicted place looks like its shape");
        }

        double extentPx = scene.ExtentPx(start);
        int finestPx = (int)Math.Ceiling(extentPx / MostCellsAcross);
        Matrix<double> prior = PriorInformation(scene, expected with { Pose = start });
        ShapePose pose = start;
        double blurPx = UsualBlurPx;
        FittedShape? fit = null;
        bool isSettled = false;
        int[] coarserPx = [4 * finestPx, 2 * finestPx];
        foreach (int cellPx in coarserPx.Where(cell => extentPx / cell >= 2 * FewestCellsAcross).Append(finestPx))
        {
            var grid = CellGrid.In(scene.Bounds(pose, MarginCells * cellPx), cellPx);
            if (Math.Min(grid.Columns, grid.Rows) < FewestCellsAcross)
            {
                continue;
            }

            var comparison = new ShapeComparison(picture, scene, grid, extentPx);
            isSettled = false;
            for (int round = 0; round < MostRounds && !isSettled; round++)
            {
                (List<ShadingPatch> patches, double betterBlurPx) = comparison.At(pose, blurPx);
                if (patches.Count < FewestPatches)
                {
                    return (null, "too little of it is lit and in the image");
                }

                var solution = new PatchSolution(patches, prior, Between(pose, start));
                fit = new(pose, solution, cellPx, blurPx, 0);
                ShapePose next = pose.Moved(Vec3.From(solution.Step.AsArray()), Vec3.From(solution.Step.AsArray().AsSpan(3)));
                isSettled = MovedPx(scene, patches, pose, next) < (cellPx == finestPx ? SettledCells : RoughlySettledCells) * cellPx;
                blurPx = cellPx == finestPx ? Math.Clamp(betterBlurPx, LeastBlurPx, MostBlurPx) : blurPx;
                pose = next;
            }

            if (cellPx != finestPx && fit?.Solution.ExplainedShare < HopelessShare)
            {
                break;
            }
        }

        return fit is null ? (null, "too little of it is in the image")
            : !(fit.Solution.ExplainedShare >= LeastExplainedShare)
                ? (null, $"its shape explains only {100 * Math.Max(0, fit.Solution.ExplainedShare):0}% of the picture's contrast")
            : !isSettled ? (null, "the fit did not settle")
            : (fit with { SaturatedShare = SaturatedShare(picture, scene, fit) }, "");
    }

    private static Vector<double> Between(in ShapePose from, in ShapePose to) =>
        Vector<double>.Build.Dense(new StateVector(to.CentreKm - from.CentreKm, from.ToCamera.TurnTo(to.ToCamera)).ToArray());

    private static Matrix<double> PriorInformation(ShapeScene scene, ExpectedPose expected)
    {
        double rangeKm = expected.Pose.CentreKm.Length;
        double acrossKm = PriorSigmas * expected.AcrossSigmaPx * scene.Camera.PixelAngle.Radians * rangeKm
            + LeastPriorRadii * scene.Shape.MeanRadiusKm;
        double alongKm = (PriorSigmas * expected.RangeSigma + LeastRangeSigma) * rangeKm;
        double turnRad = PriorSigmas * expected.TurnSigmaRad + LeastTurnRad;
        Vec3 along = expected.Pose.CentreKm.Normalized();
        Matrix3 ofShift = 1 / (acrossKm * acrossKm) * Matrix3.Across(along) + 1 / (alongKm * alongKm) * Matrix3.Outer(along, along);
        return Matrix<double>.Build.Dense(3, 3, (row, column) => ofShift[row, column])
            .DiagonalStack(Matrix<double>.Build.DenseDiagonal(3, 1 / (turnRad * turnRad)));
    }

    /// <summary>The RMS shift of the patches' ground along its normal. Ground that slides along itself changes little.</summary>
    private static double MovedPx(ShapeScene scene, List<ShadingPatch> patches, ShapePose from, ShapePose to)
    {
        double Moved(ShadingPatch patch)
        {
            Pixel shift = scene.Camera.Project(to.SightKm(patch.PointKm)) - scene.Camera.Project(from.SightKm(patch.PointKm));
            return patch.LimbShare * (shift.X * patch.ByHeightPx.X + shift.Y * patch.ByHeightPx.Y) / patch.ByHeightPx.Length;
        }

        return Math.Sqrt(patches.Sum(patch => Math.Pow(Moved(patch), 2)) / patches.Sum(patch => patch.LimbShare * patch.LimbShare));
    }

    private static double SaturatedShare(Picture picture, ShapeScene scene, FittedShape fit)
    {
        CellImage clipped = picture.Saturation(CellGrid.In(scene.Bounds(fit.Pose, MarginCells * fit.CellPx), fit.CellPx));
        return fit.Solution.Patches.Select(patch => clipped.At(patch.Position)).Where(float.IsFinite).DefaultIfEmpty().Average();
    }
}
