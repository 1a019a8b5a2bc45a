using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators.Forms;

internal static class Conditioning
{
    private const int Squarings = 6;

    /// <summary>
    /// ‖L‖ ‖L⁻¹‖ of a triangular root, without the states that are known exactly. Singular values cannot show a ratio above 1e16, as the
    /// least of them drowns in the rounding of the greatest; the two norms can.
    /// </summary>
    public static double OfRoot(Matrix<double> lowerRoot)
    {
        int[] uncertain = [.. Enumerable.Range(0, lowerRoot.RowCount).Where(index => lowerRoot.At(index, index) != 0)];
        var root = Matrix<double>.Build.Dense(
            uncertain.Length, uncertain.Length, (row, column) => lowerRoot.At(uncertain[row], uncertain[column]));
        Matrix<double> inverse = Matrix<double>.Build.DenseIdentity(uncertain.Length).ForwardSubstituted(root);
        return Math.Sqrt(LargestEigenvalue(root.TimesTransposed(root)) * LargestEigenvalue(inverse.TimesTransposed(inverse)));
    }

    /// <summary>Of a covariance, by repeated squaring. It is never too large, and too small by a few percent at most.</summary>
    public static double LargestEigenvalue(Matrix<double> covariance)
    {
        Matrix<double> power = covariance;
        for (int squaring = 0; squaring < Squarings; squaring++)
        {
            power /= power.Trace();
            power = power.Times(power);
        }

        return Spans.Dot(power.Values(), covariance.Values()) / power.Trace();
    }
}
