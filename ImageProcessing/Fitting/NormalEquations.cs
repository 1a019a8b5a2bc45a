using System.Runtime.CompilerServices;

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

    public Span<double> Gradient => matrix[(size * size)..];

    /// <summary>Only the part up to the diagonal is used.</summary>
    public ref double this[int row, int column] => ref matrix[row * size + column];

    public Span<double> Row(int row) => matrix.Slice(row * size, size);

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

    /// <summary>
    /// By Cholesky's method, in place, with the reciprocals of the root's diagonal on the diagonal. False if the data do not fix the
    /// unknowns.
    /// </summary>
    public bool TrySolve(scoped Span<double> change)
    {
        for (int row = 0; row < size; row++)
        {
            Span<double> own = matrix.Slice(row * size, row + 1);
            double pivot = own[row], solved = Gradient[row];
            for (int column = 0; column < row; column++)
            {
                double element = Rest(own[column], column, 0, own);
                own[column] = element;
                pivot -= element * element;
                solved -= element * change[column];
            }

            if (!(pivot > 0))
            {
                return false;
            }

            own[row] = 1 / Math.Sqrt(pivot);
            change[row] = solved * own[row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            double solved = change[row];
            for (int below = row + 1; below < size; below++)
            {
                solved -= this[below, row] * change[below];
            }

            change[row] = solved * this[row, row];
        }

        return true;
    }

    /// <summary>One element of the inverse, once solved: the product of two columns of the root's inverse.</summary>
    public double Covariance(int row, int column)
    {
        Span<double> ofRow = stackalloc double[size], ofColumn = row == column ? ofRow : stackalloc double[size];
        int first = Math.Min(row, column);
        double sum = 0;
        for (int index = first; index < size; index++)
        {
            ofRow[index] = Rest(index == row ? 1 : 0, index, first, ofRow);
            ofColumn[index] = row == column ? ofRow[index] : Rest(index == column ? 1 : 0, index, first, ofColumn);
            sum += ofRow[index] * ofColumn[index];
        }

        return sum;
    }

    /// <summary>One step of forward substitution, given the elements that are solved from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rest(double value, int row, int first, scoped ReadOnlySpan<double> solved)
    {
        ReadOnlySpan<double> root = matrix.Slice(row * size, row + 1);
        for (int column = first; column < row; column++)
        {
            value -= root[column] * solved[column];
        }

        return value * root[row];
    }
}
