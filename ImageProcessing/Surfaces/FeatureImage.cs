using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>A place in an earlier picture, and how the ground about it should lie in a later one.</summary>
/// <param name="Right">The shift in the later picture for one pixel across in the earlier.</param>
internal readonly record struct FeatureWarp(Pixel From, Pixel To, Pixel Right, Pixel Down)
{
    /// <summary>An offset in the earlier picture, as one in the later.</summary>
    public Pixel Carried(Pixel offset) => offset.X * Right + offset.Y * Down;

    public PixelCovariance Carried(PixelCovariance spread) =>
        new PixelJacobian(new(Right.X, Down.X, 0), new(Right.Y, Down.Y, 0))
            .Map(new Matrix3(new(spread.XX, spread.XY, 0), new(spread.XY, spread.YY, 0), default));
}

/// <summary>
/// A picture with only its texture left: no noise of single pixels, and none of the broad shading that the light changes.
/// </summary>
internal sealed class FeatureImage
{
    /// <summary>A feature is a square of this many cells to each side of its middle.</summary>
    public const int ReachCells = 7;

    private const int Side = 2 * ReachCells + 1;
    private const double FinestCells = 0.7, BroadestCells = 4;

    /// <summary>A feature holds about this many independent values, and is never placed better than this.</summary>
    private const double IndependentCells = 30, LeastSigmaCells = 0.04;

    /// <summary>Against that of its whole picture, a feature keeps at least this share of its contrast.</summary>
    private const double LeastContrastShare = 0.25;

    private readonly CellImage texture;
    private readonly double contrast;

    public FeatureImage(Picture picture, CellGrid grid)
    {
        CellImage binned = picture.Binned(grid);
        texture = binned.Blurred(FinestCells).Plus(-1, binned.Blurred(BroadestCells));
        contrast = ContrastOf(texture.Values);
    }

    public int CellPx => texture.Grid.CellPx;

    /// <summary>In each square of a coarse grid, the place whose texture fixes both directions best (Shi and Tomasi 1994).</summary>
    public List<Pixel> Corners(int squaresAcross)
    {
        CellGrid grid = texture.Grid;
        float[] xx = new float[grid.Cells], xy = new float[grid.Cells], yy = new float[grid.Cells];
        for (int cell = grid.Columns; cell < grid.Cells - grid.Columns; cell++)
        {
            Pixel gradient = texture.Gradient(cell % grid.Columns, cell / grid.Columns);
            (xx[cell], xy[cell], yy[cell]) =
                ((float)(gradient.X * gradient.X), (float)(gradient.X * gradient.Y), (float)(gradient.Y * gradient.Y));
        }

        float[][] sums = [.. ((float[][])[xx, xy, yy]).Select(products => new CellImage(grid, products).Blurred(ReachCells / 2.0).Values)];
        int square = Math.Max(Side, Math.Max(grid.Columns, grid.Rows) / squaresAcross);
        int across = grid.Columns / square + 1;
        var best = new (float Strength, Pixel Place)[across * (grid.Rows / square + 1)];
        for (int row = ReachCells + 1; row < grid.Rows - ReachCells - 1; row++)
        {
            for (int column = ReachCells + 1; column < grid.Columns - ReachCells - 1; column++)
            {
                int cell = row * grid.Columns + column;
                float half = (sums[0][cell] - sums[2][cell]) / 2;
                float strength = (sums[0][cell] + sums[2][cell]) / 2 - MathF.Sqrt(half * half + sums[1][cell] * sums[1][cell]);
                ref (float Strength, Pixel Place) ofSquare = ref best[row / square * across + column / square];
                ofSquare = strength > ofSquare.Strength ? (strength, grid.CentreOf(column, row)) : ofSquare;
            }
        }

        // One that lies on the border of two squares would else count twice.
        List<Pixel> corners = [];
        foreach ((_, Pixel place) in best.Where(one => one.Strength > 0).OrderByDescending(one => one.Strength))
        {
            corners.AddRange(corners.Exists(other => (other - place).Length < ReachCells * CellPx) ? [] : [place]);
        }

        return corners;
    }

    /// <summary>Seeks the ground about a place of this picture in a later one.</summary>
    /// <param name="reach">How far from its predicted place, in this picture's cells.</param>
    /// <returns>Its place there, with the covariance of that. Null if nothing is clearly like it.</returns>
    public (Pixel Place, PixelCovariance Covariance)? Find(FeatureImage later, FeatureWarp warp, int reach, double leastScore)
    {
        float[] pattern = Sampled(offset => texture.At(warp.From + offset), ReachCells);
        if (!pattern.All(float.IsFinite))
        {
            return null;
        }

        var correlation = new Correlation(pattern, Side);
        float[] ScoresAbout(Pixel place, int cells) =>
            correlation.Over(Sampled(offset => later.texture.At(place + warp.Carried(offset)), ReachCells + cells), cells);

        float[] scores = ScoresAbout(warp.To, reach);
        int best = Array.IndexOf(scores, scores.Max());
        var peak = new Pixel(best % (2 * reach + 1) - reach, best / (2 * reach + 1) - reach);
        if (!(scores[best] >= leastScore) || Math.Max(Math.Abs(peak.X), Math.Abs(peak.Y)) == reach)
        {
            return null;
        }

        // A parabola draws a peak towards the middle of its cell, so it is fitted again about the place that it gave.
        Pixel found = warp.To + warp.Carried(CellPx * peak);
        PixelCovariance spread = default;
        for (int round = 0; round < 2; round++)
        {
            if (Summit(ScoresAbout(found, 1)) is not (Pixel stepCells, PixelCovariance ofRound))
            {
                return null;
            }

            found += warp.Carried(CellPx * stepCells);
            spread = ofRound;
        }

        // A correlation takes no account of the contrast, and so may find a likeness in the noise of the sky or of a shadow.
        float[] likeness = Sampled(offset => later.texture.At(found + warp.Carried(offset)), ReachCells);
        if (!(ContrastOf(likeness) / later.contrast > LeastContrastShare * ContrastOf(pattern) / contrast))
        {
            return null;
        }

        return (found, (warp with { Right = CellPx * warp.Right, Down = CellPx * warp.Down }).Carried(spread));
    }

    /// <summary>Of the parabola through three rows of three scores, and the covariance that its curvature and its height give.</summary>
    private static (Pixel StepCells, PixelCovariance Covariance)? Summit(float[] scores)
    {
        var slope = new Pixel((scores[5] - scores[3]) / 2, (scores[7] - scores[1]) / 2);
        double xx = 2 * scores[4] - scores[3] - scores[5], yy = 2 * scores[4] - scores[1] - scores[7];
        double xy = (scores[2] + scores[6] - scores[0] - scores[8]) / 4;
        double determinant = xx * yy - xy * xy;
        Pixel step = 1 / determinant * new Pixel(yy * slope.X - xy * slope.Y, xx * slope.Y - xy * slope.X);
        if (!(xx > 0 && determinant > 0 && step.Length < 1))
        {
            return null;
        }

        double scale = 2 * Math.Max(0, 1 - scores[4]) / IndependentCells / determinant;
        return (step, new PixelCovariance(scale * yy, -scale * xy, scale * xx) + PixelCovariance.Round(LeastSigmaCells));
    }

    private static double ContrastOf(float[] values) => values.Where(float.IsFinite).DefaultIfEmpty().Average(Math.Abs);

    private float[] Sampled(Func<Pixel, float> valueAt, int reach)
    {
        int side = 2 * reach + 1;
        float[] values = new float[side * side];
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] = valueAt(CellPx * new Pixel(cell % side - reach, cell / side - reach));
        }

        return values;
    }
}
