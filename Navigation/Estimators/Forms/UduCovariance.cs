using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators.Forms;

/// <summary>P = U D Uᵀ, with U unit upper-triangular and D diagonal: Andreis et al. (2022), equations 30 to 32.</summary>
internal sealed class UduCovariance : SequentialCovariance
{
    private readonly int size;
    private readonly double[] diagonal, ones;
    private readonly Matrix<double> upper;

    public UduCovariance(Matrix<double> initial)
    {
        size = initial.RowCount;
        (diagonal, ones, upper) = (new double[size], [.. Enumerable.Repeat(1.0, size)], Matrix<double>.Build.DenseIdentity(size));
        Propagate(upper, initial);
    }

    public override Matrix<double> Matrix => upper.Scaled(ones, diagonal).TimesTransposed(upper).SymmetriseInPlace();

    /// <summary>Of D.</summary>
    public override double ConditionNumber => diagonal.Max() / diagonal.Where(variance => variance > 0).Min();

    public override Matrix<double> Projected(Matrix<double> jacobian)
    {
        Matrix<double> seen = upper.Transpose().TimesTransposed(jacobian).Transpose();
        return seen.Scaled(ones, diagonal).TimesTransposed(seen);
    }

    /// <summary>The rows of [ΦU, √N] are made orthogonal under the weights [D, 1], from the last upwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Propagate(Matrix<double> transition, Matrix<double> noise)
    {
        int width = 2 * size;
        double[] rows = Dense.RowsSideBySide(transition.Times(upper), noise.LowerRoot()), weights = [.. diagonal, .. ones];
        double[] weighted = new double[width], factors = upper.Values();
        for (int pivot = size - 1; pivot >= 0; pivot--)
        {
            Span<double> row = rows.AsSpan(pivot * width, width);
            for (int index = 0; index < width; index++)
            {
                weighted[index] = weights[index] * row[index];
            }

            diagonal[pivot] = Spans.Dot(weighted, row);
            double inverse = diagonal[pivot] > 0 ? 1 / diagonal[pivot] : 0;
            for (int above = 0; above < pivot; above++)
            {
                Span<double> other = rows.AsSpan(above * width, width);
                Spans.AddScaled(other, -(factors[pivot * size + above] = inverse * Spans.Dot(weighted, other)), row);
            }
        }
    }

    /// <summary>Bierman's recursion, which gives the factors of equation 32 without forming its matrix ξ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void TakeIn(ReadOnlySpan<double> row, Span<double> gain)
    {
        double alpha = 1;
        for (int index = 0; index < size; index++)
        {
            Span<double> column = upper.ColumnSpan(index);
            double seen = Spans.Dot(column, row), spread = diagonal[index] * seen, before = alpha;
            alpha += seen * spread;
            diagonal[index] *= before / alpha;
            double share = seen / before;
            for (int above = 0; above < index; above++)
            {
                (column[above], gain[above]) = (column[above] - share * gain[above], gain[above] + spread * column[above]);
            }

            gain[index] = spread;
        }

        foreach (ref double value in gain)
        {
            value /= alpha;
        }
    }
}
