using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using Vbn.Core.Geometry;

namespace Vbn.Navigation.Algebra;

/// <summary>
/// The few operations that a filter step spends its time in, on MathNet's own storage. For matrices this small and this sparse they are
/// some ten times faster than MathNet's, and its factorisations refuse the singular covariances that a known state gives.
/// </summary>
internal static class Dense
{
    /// <summary>A pivot below this share of its diagonal element is rounding, and counts as zero.</summary>
    private const double PivotShare = 1e-14;

    public static Matrix<double> Zeros(int rows, int columns) => new DenseMatrix(rows, columns, new double[rows * columns]);

    /// <summary>The elements themselves, column by column.</summary>
    public static double[] Values(this Matrix<double> matrix) => matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();

    public static Span<double> ColumnSpan(this Matrix<double> matrix, int column) =>
        matrix.Values().AsSpan(column * matrix.RowCount, matrix.RowCount);

    /// <summary>A B.</summary>
    public static Matrix<double> Times(this Matrix<double> left, Matrix<double> right) =>
        Product(left, right.Values(), right.ColumnCount, 1, right.RowCount);

    /// <summary>A Bᵀ. Zeros in B cost nothing.</summary>
    public static Matrix<double> TimesTransposed(this Matrix<double> left, Matrix<double> right) =>
        Product(left, right.Values(), right.RowCount, right.RowCount, 1);

    /// <summary>Each element times the factor of its row and that of its column.</summary>
    public static Matrix<double> Scaled(this Matrix<double> matrix, ReadOnlySpan<double> ofRows, ReadOnlySpan<double> ofColumns)
    {
        (int rows, int columns) = (matrix.RowCount, matrix.ColumnCount);
        double[] values = matrix.Values(), scaled = new double[values.Length];
        for (int column = 0, index = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++, index++)
            {
                scaled[index] = values[index] * (ofRows[row] * ofColumns[column]);
            }
        }

        return new DenseMatrix(rows, columns, scaled);
    }

    /// <summary>The lower-triangular L with L Lᵀ = P, for a P that may be only semi-definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> LowerRoot(this Matrix<double> covariance)
    {
        int size = covariance.RowCount;
        double[] values = covariance.Values(), root = new double[size * size];
        for (int column = 0; column < size; column++)
        {
            int diagonal = column * size + column;
            Span<double> below = root.AsSpan(diagonal, size - column);
            values.AsSpan(diagonal, below.Length).CopyTo(below);
            for (int earlier = 0; earlier < column; earlier++)
            {
                Spans.AddScaled(below, -root[earlier * size + column], root.AsSpan(earlier * size + column, below.Length));
            }

            double scale = below[0] > PivotShare * values[diagonal] ? 1 / Math.Sqrt(below[0]) : 0;
            foreach (ref double value in below)
            {
                value *= scale;
            }
        }

        return new DenseMatrix(size, size, root);
    }

    /// <summary>The lower-triangular root of A Aᵀ + B Bᵀ, by reflections of Aᵀ stacked on Bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> RootOfSum(Matrix<double> first, Matrix<double> second)
    {
        int size = first.RowCount, height = first.ColumnCount + second.ColumnCount;
        double[] stacked = RowsSideBySide(first, second), lower = new double[size * size];
        for (int pivot = 0; pivot < size; pivot++)
        {
            Span<double> u = stacked.AsSpan(pivot * height + pivot, height - pivot);
            double sigma = Math.CopySign(Math.Sqrt(Spans.Dot(u, u)), u[0]);
            u[0] += sigma;
            double beta = sigma == 0 ? 0 : 1 / (sigma * u[0]);
            lower[pivot * size + pivot] = -sigma;
            for (int later = pivot + 1; later < size; later++)
            {
                Span<double> column = stacked.AsSpan(later * height + pivot, u.Length);
                Spans.AddScaled(column, -beta * Spans.Dot(u, column), u);
                lower[pivot * size + later] = column[0];
            }
        }

        return Matrix<double>.Build.Dense(size, size, lower);
    }

    /// <summary>L⁻¹ B, for a lower-triangular L with no zero on its diagonal.</summary>
    public static Matrix<double> ForwardSubstituted(this Matrix<double> right, Matrix<double> lowerRoot)
    {
        int size = lowerRoot.RowCount;
        double[] root = lowerRoot.Values(), solved = [.. right.Values()];
        for (int start = 0; start < solved.Length; start += size)
        {
            for (int row = 0; row < size; row++)
            {
                double value = solved[start + row] /= root[row * size + row];
                for (int later = row + 1; later < size; later++)
                {
                    solved[start + later] -= value * root[row * size + later];
                }
            }
        }

        return new DenseMatrix(size, right.ColumnCount, solved);
    }

    /// <summary>L⁻¹ b.</summary>
    public static Vector<double> ForwardSubstituted(this Vector<double> right, Matrix<double> lowerRoot) =>
        new DenseVector(new DenseMatrix(right.Count, 1, right.AsArray()).ForwardSubstituted(lowerRoot).Values());

    /// <summary>A (L Lᵀ)⁻¹, for a lower-triangular L. Where L has no pivot, the result has a column of zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> TimesInverseOf(this Matrix<double> left, Matrix<double> lowerRoot)
    {
        int size = lowerRoot.RowCount, rows = left.RowCount;
        double[] root = lowerRoot.Values(), solved = [.. left.Values()];
        for (int column = 0; column < size; column++)
        {
            Span<double> target = solved.AsSpan(column * rows, rows);
            for (int earlier = 0; earlier < column; earlier++)
            {
                Subtract(target, root[earlier * size + column], solved.AsSpan(earlier * rows, rows));
            }

            Divide(target, root[column * size + column]);
        }

        for (int column = size - 1; column >= 0; column--)
        {
            Span<double> target = solved.AsSpan(column * rows, rows);
            for (int later = column + 1; later < size; later++)
            {
                Subtract(target, root[column * size + later], solved.AsSpan(later * rows, rows));
            }

            Divide(target, root[column * size + column]);
        }

        return new DenseMatrix(rows, size, solved);

        static void Subtract(Span<double> target, double factor, ReadOnlySpan<double> source)
        {
            if (factor != 0)
            {
                Spans.AddScaled(target, -factor, source);
            }
        }

        static void Divide(Span<double> target, double pivot)
        {
            double scale = pivot > 0 ? 1 / pivot : 0;
            foreach (ref double value in target)
            {
                value *= scale;
            }
        }
    }

    /// <summary>dᵀP⁻¹d. A direction in which P has no variance counts for nothing.</summary>
    public static double SquaredSigmas(this Matrix<double> covariance, double[] difference)
    {
        Matrix<double> weighted = new DenseMatrix(1, difference.Length, difference).TimesInverseOf(covariance.LowerRoot());
        return Spans.Dot(weighted.Values(), difference);
    }

    /// <summary>Of a positive definite matrix.</summary>
    public static double LogDeterminant(this Matrix<double> covariance) => 2 * covariance.LowerRoot().Diagonal().Sum(Math.Log);

    /// <summary>The elements of [A, B], row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] RowsSideBySide(Matrix<double> left, Matrix<double> right)
    {
        (int height, int leftWidth, int width) = (left.RowCount, left.ColumnCount, left.ColumnCount + right.ColumnCount);
        double[] ofLeft = left.Values(), ofRight = right.Values(), rows = new double[height * width];
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
            {
                rows[row * width + column] = column < leftWidth
                    ? ofLeft[column * height + row]
                    : ofRight[(column - leftWidth) * height + row];
            }
        }

        return rows;
    }

    /// <summary>Makes a matrix that should be symmetric exactly so, in place.</summary>
    public static Matrix<double> SymmetriseInPlace(this Matrix<double> matrix)
    {
        (double[] values, int size) = (matrix.Values(), matrix.RowCount);
        for (int column = 0; column < size; column++)
        {
            for (int row = 0; row < column; row++)
            {
                values[column * size + row] = values[row * size + column] = (values[column * size + row] + values[row * size + column]) / 2;
            }
        }

        return matrix;
    }

    /// <summary>Adds a multiple of another matrix, in place.</summary>
    public static Matrix<double> AddInPlace(this Matrix<double> matrix, Matrix<double> other, double scale = 1)
    {
        Spans.AddScaled(matrix.Values(), scale, other.Values());
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DenseMatrix Product(Matrix<double> left, double[] right, int columns, int innerStride, int columnStride)
    {
        (int rows, int inners) = (left.RowCount, left.ColumnCount);
        double[] values = left.Values(), product = new double[rows * columns];
        Span<double> factors = stackalloc double[4];
        Span<int> starts = stackalloc int[4];
        for (int column = 0; column < columns; column++)
        {
            Span<double> target = product.AsSpan(column * rows, rows);
            int held = 0;
            for (int inner = 0; inner < inners; inner++)
            {
                (factors[held], starts[held]) = (right[inner * innerStride + column * columnStride], inner * rows);
                if (factors[held] != 0 && ++held == factors.Length)
                {
                    Spans.AddFourScaled(target, factors, values, starts);
                    held = 0;
                }
            }

            for (int rest = 0; rest < held; rest++)
            {
                Spans.AddScaled(target, factors[rest], values.AsSpan(starts[rest], rows));
            }
        }

        return new(rows, columns, product);
    }
}
