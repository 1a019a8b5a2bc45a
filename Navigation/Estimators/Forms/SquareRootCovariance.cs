using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators.Forms;

/// <summary>P = S Sᵀ, with Householder's time update and Potter's measurement update: Andreis et al. (2022), equations 26 to 29.</summary>
internal sealed class SquareRootCovariance(Matrix<double> initial) : SequentialCovariance
{
    private Matrix<double> root = initial.LowerRoot();

    public override Matrix<double> Matrix => root.TimesTransposed(root);

    public override double ConditionNumber => Conditioning.OfRoot(Dense.RootOfSum(root, Dense.Zeros(root.RowCount, root.RowCount)));

    public override Matrix<double> Projected(Matrix<double> jacobian)
    {
        Matrix<double> seen = root.Transpose().TimesTransposed(jacobian).Transpose();
        return seen.TimesTransposed(seen);
    }

    public override void Propagate(Matrix<double> transition, Matrix<double> noise) =>
        root = Dense.RootOfSum(transition.Times(root), noise.LowerRoot());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void TakeIn(ReadOnlySpan<double> row, Span<double> gain)
    {
        Span<double> psi = new double[row.Length];
        for (int column = 0; column < psi.Length; column++)
        {
            psi[column] = Spans.Dot(root.ColumnSpan(column), row);
        }

        double a = 1 / (Spans.Dot(psi, psi) + 1), delta = 1 / (1 + Math.Sqrt(a));
        for (int column = 0; column < psi.Length; column++)
        {
            Spans.AddScaled(gain, a * psi[column], root.ColumnSpan(column));
        }

        for (int column = 0; column < psi.Length; column++)
        {
            Spans.AddScaled(root.ColumnSpan(column), -delta * psi[column], gain);
        }
    }
}
