namespace Vbn.ImageProcessing.Fitting;

/// <summary>A small weighted least-squares problem in memory that the caller lends, as thousands are solved for each frame.</summary>
internal readonly ref struct NormalEquations
{
    private readonly Span<double> matrix;
    private readonly int size;

    /// <param name="memory">At least size × (size + 1) values.</param>
    public NormalEquations(int size, Span<double> memory)
    {
        this.size = size;
        matrix = memory[..(size * (size + 1))];
        matrix.Clear();
    }

    private Span<double> Gradient => matrix[(size * size)..];

    public void Add(scoped ReadOnlySpan<double> derivatives, double residual, double weight)
    {
        for (int row = 0; row < size; row++)
        {
            double weighted = weight * derivatives[row];
            Span<double> target = matrix.Slice(row * size, row + 1);
            for (int column = 0; column < target.Length; column++)
            {
                target[column] += weighted * derivatives[column];
            }

            Gradient[row] += weighted * residual;
        }
    }

    /// <summary>Says that an unknown should change by about <paramref name="change"/>.</summary>
    public void AddPrior(int index, double change, double sigma)
    {
        matrix[index * size + index] += 1 / (sigma * sigma);
        Gradient[index] += change / (sigma * sigma);
    }

    /// <summary>By Cholesky's method, in place. False if the data do not fix the unknowns.</summary>
    public bool TrySolve(scoped Span<double> change)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = matrix[row * size + column];
                for (int inner = 0; inner < column; inner++)
                {
                    rest -= matrix[row * size + inner] * matrix[column * size + inner];
                }

                if (column == row && !(rest > 0))
                {
                    return false;
                }

                matrix[row * size + column] = column == row ? Math.Sqrt(rest) : rest / matrix[column * size + column];
            }
        }

        Gradient.CopyTo(change);
        Substitute(change);
        return true;
    }

    /// <summary>One element of the inverse, once solved.</summary>
    public double Covariance(int row, int column)
    {
        Span<double> unit = stackalloc double[size];
        unit[column] = 1;
        Substitute(unit);
        return unit[row];
    }

    private void Substitute(scoped Span<double> vector)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                vector[row] -= matrix[row * size + column] * vector[column];
            }

            vector[row] /= matrix[row * size + row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            for (int below = row + 1; below < size; below++)
            {
                vector[row] -= matrix[below * size + row] * vector[below];
            }

            vector[row] /= matrix[row * size + row];
        }
    }
}
