using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>The normalised cross-correlation of a pattern with other images. It is blind to their brightness and contrast.</summary>
internal sealed class Correlation
{
    private readonly int columns, rows, stride;
    private readonly float count;

    /// <summary>The pattern with a mean of 0 and a length of 1, and 1 for each cell that has a value. Rows are padded with zeros.</summary>
    private readonly float[] pattern, weights;

    /// <param name="values">Row by row. NaN for a cell that does not count.</param>
    public Correlation(float[] values, int columns)
    {
        this.columns = columns;
        rows = values.Length / columns;
        stride = (columns + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        float[] known = Array.FindAll(values, float.IsFinite);
        count = known.Length;
        float mean = known.Sum() / count;
        float length = MathF.Sqrt(known.Sum(value => (value - mean) * (value - mean)));
        pattern = new float[stride * rows];
        weights = new float[stride * rows];
        for (int cell = 0; cell < values.Length; cell++)
        {
            int place = cell / columns * stride + cell % columns;
            (pattern[place], weights[place]) = float.IsFinite(values[cell]) ? ((values[cell] - mean) / length, 1) : (0f, 0f);
        }
    }

    /// <summary>For each shift of the pattern in an image that is so many cells larger on every side, row by row.</summary>
    /// <returns>NaN where the image is flat, or lacks a value.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Over(float[] image, int reach)
    {
        int side = 2 * reach + 1, width = columns + 2 * reach;
        float[] padded = [.. image, .. new float[Vector<float>.Count]];
        float[] scores = new float[side * side];
        for (int shift = 0; shift < scores.Length; shift++)
        {
            Vector<float> products = default, sums = default, squares = default;
            for (int row = 0; row < rows; row++)
            {
                int first = (shift / side + row) * width + shift % side;
                for (int column = 0; column < stride; column += Vector<float>.Count)
                {
                    Vector<float> isCounted = Vector.GreaterThan<float>(new(weights, row * stride + column), Vector<float>.Zero);
                    Vector<float> values = new Vector<float>(padded, first + column) & isCounted;
                    products += values * new Vector<float>(pattern, row * stride + column);
                    sums += values;
                    squares += values * values;
                }
            }

            float spread = Vector.Sum(squares) - Vector.Sum(sums) * Vector.Sum(sums) / count;
            scores[shift] = spread > 0 ? Vector.Sum(products) / MathF.Sqrt(spread) : float.NaN;
        }

        return scores;
    }
}
