using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;

namespace Vbn.Navigation.Algebra;

/// <summary>A transition matrix Φ in which most states only decay, for moving many covariances in their own storage.</summary>
internal sealed class SparseTransition
{
    private readonly double[] diagonal;

    /// <summary>The rows that have more than their diagonal element, such as those of the orbit.</summary>
    private readonly (int Index, double[] Row)[] coupled;

    public SparseTransition(Matrix<double> transition)
    {
        diagonal = transition.Diagonal().ToArray();
        Matrix<double> transposed = transition.Transpose();
        coupled =
        [
            .. from index in Enumerable.Range(0, diagonal.Length)
               let row = transposed.ColumnSpan(index).ToArray()
               where row.Length - row.AsSpan().Count(0.0) > (diagonal[index] == 0 ? 0 : 1)
               select (index, row),
        ];
    }

    /// <summary>P becomes Φ P Φᵀ.</summary>
    public void Move(Matrix<double> covariance)
    {
        // Each is P times one coupled row. A state with no variance has no covariances either.
        double[][] products = Array.ConvertAll(coupled, _ => new double[diagonal.Length]);
        foreach (int state in Enumerable.Range(0, diagonal.Length).Where(state => covariance.At(state, state) != 0))
        {
            Span<double> column = covariance.ColumnSpan(state);
            for (int one = 0; one < coupled.Length; one++)
            {
                Spans.AddScaled(products[one], coupled[one].Row[state], column);
            }

            for (int row = 0; row < column.Length; row++)
            {
                column[row] *= diagonal[row] * diagonal[state];
            }
        }

        void SetBoth(int row, int column, double value) => covariance[row, column] = covariance[column, row] = value;
        for (int one = 0; one < coupled.Length; one++)
        {
            for (int state = 0; state < diagonal.Length; state++)
            {
                SetBoth(state, coupled[one].Index, diagonal[state] * products[one][state]);
            }

            for (int other = 0; other <= one; other++)
            {
                SetBoth(coupled[other].Index, coupled[one].Index, Spans.Dot(coupled[other].Row, products[one]));
            }
        }
    }
}
