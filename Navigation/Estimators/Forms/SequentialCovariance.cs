using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators.Forms;

/// <summary>A factored form, which takes a measurement one component at a time and so inverts no matrix.</summary>
internal abstract class SequentialCovariance : ICovarianceForm
{
    public abstract Matrix<double> Matrix { get; }

    public abstract double ConditionNumber { get; }

    public abstract Matrix<double> Projected(Matrix<double> jacobian);

    public abstract void Propagate(Matrix<double> transition, Matrix<double> noise);

    public Vector<double> Update(Vector<double> innovation, Matrix<double> jacobian, Matrix<double> noise)
    {
        // The components must be independent, and a centroid's x and y are not. Divided by the root of R, they are.
        Matrix<double> root = noise.LowerRoot(), rows = jacobian.ForwardSubstituted(root).Transpose();
        innovation = innovation.ForwardSubstituted(root);
        double[] correction = new double[rows.RowCount];
        Span<double> gain = new double[rows.RowCount];
        for (int component = 0; component < rows.ColumnCount; component++)
        {
            gain.Clear();
            TakeIn(rows.ColumnSpan(component), gain);
            Spans.AddScaled(correction, innovation[component] - Spans.Dot(rows.ColumnSpan(component), correction), gain);
        }

        return Vector<double>.Build.Dense(correction);
    }

    /// <summary>Updates the factors by one measurement of unit variance.</summary>
    /// <param name="gain">Is zero, and is filled in.</param>
    protected abstract void TakeIn(ReadOnlySpan<double> row, Span<double> gain);
}
