using Vbn.Core;
using Vbn.Core.Shapes;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>Where a shape is expected, and the deviations of that.</summary>
/// <param name="RangeSigma">As a share.</param>
/// <param name="TurnSigmaRad">About its pole, where it is least sure.</param>
internal sealed record ExpectedPose(ShapePose Pose, double AcrossSigmaPx, double RangeSigma, double TurnSigmaRad);

/// <summary>Finds a shape roughly, by drawing it coarsely at several ranges and turns, and sliding each over the picture.</summary>
internal static class ShapeSearch
{
    private const int CellsAcross = 40, FewestCells = 6, MostShiftCells = 20;
    private const double SearchSigmas = 4;

    /// <summary>A fit closes half of each of these steps by itself.</summary>
    private const double RangeStep = 0.06, TurnStepRad = 0.17;
    private const int MostRangeSteps = 8;

    /// <summary>About how many independent values a coarse picture of a body holds, to weigh it against the prediction.</summary>
    private const double IndependentCells = 40;

    /// <returns>Null if nothing there is like it.</returns>
    public static ShapePose? Find(Picture picture, ShapeScene scene, ExpectedPose expected)
    {
        double reachPx = SearchSigmas * expected.AcrossSigmaPx;
        double extentPx = scene.ExtentPx(expected.Pose);
        int cellPx = (int)Math.Ceiling(Math.Max(extentPx / CellsAcross, Math.Min(reachPx / MostShiftCells, extentPx / (2 * FewestCells))));
        int reach = (int)Math.Min(MostShiftCells, reachPx / cellPx + 2);
        double growthPx = Math.Min(MostRangeSteps * RangeStep, SearchSigmas * expected.RangeSigma) * extentPx / 2;
        var grid = CellGrid.In(scene.Bounds(expected.Pose, reach * cellPx + growthPx), cellPx);
        if (Math.Min(grid.Columns, grid.Rows) < FewestCells)
        {
            return null;
        }

        var correlation = new Correlation(picture.Binned(grid).Values, grid.Columns);
        (ShapePose? Pose, double Cost) best = (null, double.PositiveInfinity);
        foreach ((ShapePose pose, double ofPose) in Candidates(expected))
        {
            float[] scores = correlation.Over(scene.Draw(pose, grid.Padded(reach), raysPerCell: 2).Usual.Values, reach);
            for (int shift = 0; shift < scores.Length; shift++)
            {
                Pixel shiftPx = cellPx * new Pixel(reach - shift % (2 * reach + 1), reach - shift / (2 * reach + 1));
                double ofShift = shiftPx.LengthSquared / Math.Pow(expected.AcrossSigmaPx + cellPx, 2);
                double cost = IndependentCells * Math.Log(1 - scores[shift] * scores[shift]) + ofPose + ofShift;
                if (scores[shift] > 0 && cost < best.Cost)
                {
                    best = (Shifted(pose, scene.Camera, grid.CentreOf(grid.Columns / 2, grid.Rows / 2), shiftPx), cost);
                }
            }
        }

        return best.Pose;
    }

    /// <summary>The pose that moves what lies at a place in the image by some pixels, at the same range.</summary>
    public static ShapePose Shifted(in ShapePose pose, CameraModel camera, Pixel place, Pixel shiftPx)
    {
        Rotation turn = Rotation.FromVector(camera.Direction(place).Cross(camera.Direction(place + shiftPx)));
        return pose with { CentreKm = turn * pose.CentreKm };
    }

    /// <summary>Each with its χ² against the prediction.</summary>
    private static IEnumerable<(ShapePose Pose, double Cost)> Candidates(ExpectedPose expected)
    {
        static IEnumerable<int> Steps(double sigmaSteps, int most)
        {
            int last = (int)Math.Min(most, (SearchSigmas - 1) * sigmaSteps + 0.5);
            return Enumerable.Range(-last, 2 * last + 1);
        }

        ShapePose pose = expected.Pose;
        double rangeSteps = expected.RangeSigma / RangeStep, turnSteps = expected.TurnSigmaRad / TurnStepRad;
        return from range in Steps(rangeSteps, MostRangeSteps)
               from turn in Steps(turnSteps, (int)(Math.PI / TurnStepRad))
               let moved = pose.Moved((Math.Exp(range * RangeStep) - 1) * pose.CentreKm, turn * TurnStepRad * (pose.ToCamera * Vec3.UnitZ))
               select (moved, range * range / (rangeSteps * rangeSteps + 1) + turn * turn / (turnSteps * turnSteps + 1));
    }
}
