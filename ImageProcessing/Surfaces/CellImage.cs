using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>A part of an image, cut into square cells of whole pixels.</summary>
internal readonly record struct CellGrid(int Left, int Top, int CellPx, int Columns, int Rows)
{
    public int Cells => Columns * Rows;

    /// <summary>As many cells as fit in a box.</summary>
    public static CellGrid In(Box box, int cellPx) =>
        new(box.Left, box.Top, cellPx, Math.Max(0, box.Right - box.Left + 1) / cellPx, Math.Max(0, box.Bottom - box.Top + 1) / cellPx);

    public Pixel CentreOf(double column, double row) => new(Left + (column + 0.5) * CellPx - 0.5, Top + (row + 0.5) * CellPx - 0.5);

    public CellGrid Padded(int cells) => new(Left - cells * CellPx, Top - cells * CellPx, CellPx, Columns + 2 * cells, Rows + 2 * cells);
}

/// <param name="Values">Row by row. NaN marks a cell with none.</param>
internal sealed record CellImage(CellGrid Grid, float[] Values)
{
    public float this[int column, int row] => Values[row * Grid.Columns + column];

    /// <summary>A cell with no value spoils those that its blur reaches.</summary>
    public CellImage Blurred(double sigmaCells)
    {
        int reach = (int)Math.Ceiling(2.5 * sigmaCells);
        float[] kernel =
            [.. Enumerable.Range(-reach, 2 * reach + 1).Select(step => (float)Math.Exp(-0.5 * Math.Pow(step / sigmaCells, 2)))];
        float[] blurred = [.. Values];
        SeparableBlur.ApplyInPlace(blurred, Grid.Columns, kernel);
        return new(Grid, blurred);
    }

    /// <summary>Plus a multiple of another on the same grid.</summary>
    public CellImage Plus(double factor, CellImage other)
    {
        float[] sum = new float[Values.Length];
        for (int cell = 0; cell < sum.Length; cell++)
        {
            sum[cell] = Values[cell] + (float)factor * other.Values[cell];
        }

        return new(Grid, sum);
    }

    /// <summary>For each cell across and down. It must not be on the border.</summary>
    public Pixel Gradient(int column, int row) =>
        new((this[column + 1, row] - this[column - 1, row]) / 2, (this[column, row + 1] - this[column, row - 1]) / 2);

    /// <inheritdoc cref="Gradient"/>
    public float Laplacian(int column, int row) =>
        this[column + 1, row] + this[column - 1, row] + this[column, row + 1] + this[column, row - 1] - 4 * this[column, row];

    /// <summary>Between the four nearest cells. NaN outside the grid.</summary>
    public float At(Pixel place)
    {
        Pixel cells = 1.0 / Grid.CellPx * (place - Grid.CentreOf(0, 0));
        if (!(cells.X >= 0 && cells.Y >= 0 && cells.X < Grid.Columns - 1 && cells.Y < Grid.Rows - 1))
        {
            return float.NaN;
        }

        (int column, int row) = ((int)cells.X, (int)cells.Y);
        float across = (float)(cells.X - column);
        float upper = float.Lerp(this[column, row], this[column + 1, row], across);
        float lower = float.Lerp(this[column, row + 1], this[column + 1, row + 1], across);
        return float.Lerp(upper, lower, (float)(cells.Y - row));
    }
}
