using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Shapes;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>Holds drawings of a shape against a picture, on one grid of cells.</summary>
internal sealed class ShapeComparison
{
    /// <summary>Both are blurred by this, so that a shift of a cell is still linear.</summary>
    private const double SmoothingCells = 0.8;

    /// <summary>A patch is this share of the shape's extent, within these numbers of cells.</summary>
    private const double PatchShare = 1 / 8.0;
    private const int SmallestPatchCells = 4, LargestPatchCells = 11;

    /// <summary>The share of the relief's variance that differs from one patch to the next. The rest is in longer waves.</summary>
    public const double LocalReliefShare = 0.5;

    /// <summary>A drawing's own edges are no better than this.</summary>
    private const double LeastShiftCells = 0.1;

    /// <summary>A turn is tried that moves the middle of the shape by this. The noise of the rays would swamp a smaller one.</summary>
    private const double TurnStepCells = 2, MostTurnStepRad = 0.1;

    /// <summary>About this many rays cross the shape, however many cells do.</summary>
    private const int RaysAcross = 360;

    private readonly ShapeScene scene;
    private readonly CellImage observed;
    private readonly int patchCells, raysPerCell;

    /// <summary>How the light changes with a turn about each axis. The pose moves too little on one grid to change it.</summary>
    private CellImage[]? byTurn;

    public ShapeComparison(Picture picture, ShapeScene scene, CellGrid grid, double extentPx)
    {
        this.scene = scene;
        observed = picture.Binned(grid).Blurred(SmoothingCells);
        double extentCells = extentPx / grid.CellPx;
        patchCells = (int)Math.Clamp(PatchShare * extentCells, SmallestPatchCells, LargestPatchCells);
        raysPerCell = 1 << (int)Math.Clamp(Math.Log2(RaysAcross / extentCells), 1, 3);
    }

    public CellGrid Grid => observed.Grid;

    /// <param name="blurPx">Of the optics.</param>
    /// <returns>The patches that hold lit ground, and the blur that would suit the picture better.</returns>
    public (List<ShadingPatch> Patches, double BlurPx) At(ShapePose pose, double blurPx)
    {
        ShapeImage drawn = scene.Draw(pose, Grid, raysPerCell);
        var model = new ShadingModel(drawn, observed, double.Hypot(SmoothingCells, blurPx / Grid.CellPx));
        byTurn ??= [.. ((Vec3[])[Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ]).Select(axis => ByTurn(pose, axis, model))];
        List<ShadingPatch> patches = [];
        for (int top = 1; top < Grid.Rows - 1; top += patchCells)
        {
            for (int left = 1; left < Grid.Columns - 1; left += patchCells)
            {
                (int Column, int Row)[] cells = CellsFrom(left, top);
                if (2 * cells.Length >= patchCells * patchCells && NewPatch(cells, pose, drawn, model.Light) is { } patch)
                {
                    Fill(patch, cells, pose, model, byTurn);
                    patches.Add(patch);
                }
            }
        }

        return (patches, Math.Sqrt(Math.Max(0, blurPx * blurPx + model.MoreBlurCells2 * Grid.CellPx * Grid.CellPx)));
    }

    private CellImage ByTurn(ShapePose pose, Vec3 axis, ShadingModel model)
    {
        double stepRad = Math.Min(MostTurnStepRad, TurnStepCells * Grid.CellPx / scene.RadiusPx(pose));
        CellImage LightAt(double turnRad) => model.LightOf(scene.Draw(pose.Moved(default, turnRad * axis), Grid, raysPerCell));
        CellImage change = LightAt(stepRad / 2).Plus(-1, LightAt(-stepRad / 2));
        return change.Plus(1 / stepRad - 1, change);
    }

    private (int Column, int Row)[] CellsFrom(int left, int top)
    {
        List<(int Column, int Row)> cells = new(patchCells * patchCells);
        for (int row = top; row < Math.Min(top + patchCells, Grid.Rows - 1); row++)
        {
            for (int column = left; column < Math.Min(left + patchCells, Grid.Columns - 1); column++)
            {
                if (!float.IsNaN(observed[column, row]))
                {
                    cells.Add((column, row));
                }
            }
        }

        return [.. cells];
    }

    /// <summary>Its ground is the mean of its cells', weighted as they tell a shift. Null if none is lit.</summary>
    private ShadingPatch? NewPatch((int Column, int Row)[] cells, in ShapePose pose, ShapeImage drawn, CellImage light)
    {
        Vec3 pointKm = default, normal = default;
        Pixel position = default;
        double total = 0;
        foreach ((int column, int row) in cells)
        {
            int cell = row * Grid.Columns + column;
            double weight = drawn.Normals[cell] == default ? 0 : light.Gradient(column, row).LengthSquared;
            pointKm += weight * drawn.PointsKm[cell].ToVec3();
            normal += weight * drawn.Normals[cell].ToVec3();
            position += weight * Grid.CentreOf(column, row);
            total += weight;
        }

        if (!(total > 0))
        {
            return null;
        }

        Vec3 sightKm = pose.SightKm(pointKm / total), up = pose.ToCamera * normal.Normalized();
        double reliefPx = scene.ReliefKm / sightKm.Length / scene.Camera.PixelAngle.Radians;
        return new()
        {
            Position = 1 / total * position,
            PointKm = pointKm / total,
            ByHeightPx = scene.Camera.ProjectionJacobian(sightKm) * up,
            LimbShare = Math.Pow(up.Cross(sightKm.Normalized()).LengthSquared, 2),
            ShiftSigmaPx = double.Hypot(Math.Sqrt(LocalReliefShare) * reliefPx, LeastShiftCells * Grid.CellPx),
        };
    }

    private void Fill(ShadingPatch patch, (int Column, int Row)[] cells, in ShapePose pose, ShadingModel model, CellImage[] ofTurns)
    {
        Vec3 sightKm = pose.SightKm(patch.PointKm);
        PixelJacobian byShift = scene.Camera.ProjectionJacobian(sightKm);
        Vec3 along = sightKm.Normalized();
        Span<double> row = stackalloc double[ShadingPatch.Columns];
        foreach ((int x, int y) in cells)
        {
            // Ground that moves away draws the patch together about its middle.
            Pixel fall = -1.0 / Grid.CellPx * model.Light.Gradient(x, y);
            Pixel fromMiddle = Grid.CentreOf(x, y) - patch.Position;
            double ofShrinking = (fall.X * fromMiddle.X + fall.Y * fromMiddle.Y) / sightKm.Length;
            (fall.X * byShift.OfX + fall.Y * byShift.OfY - ofShrinking * along).CopyTo(row);
            new Vec3(ofTurns[0][x, y], ofTurns[1][x, y], ofTurns[2][x, y]).CopyTo(row[3..]);
            double modelDn = model.At(x, y, row[ShadingPatch.PoseTerms..ShadingPatch.SharedTerms]);
            new Vec3(fall.X, fall.Y, model.Light[x, y]).CopyTo(row[ShadingPatch.SharedTerms..]);
            row[^1] = observed[x, y] - modelDn;
            patch.Add(row, observed[x, y]);
        }
    }
}
