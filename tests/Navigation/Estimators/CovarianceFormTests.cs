using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Random;
using Vbn.Navigation.Estimators.Forms;

namespace Vbn.Tests;

public class CovarianceFormTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    public static TheoryData<string> Forms => ["Standard", "A", "B"];

    /// <summary>State 3 is known exactly, the noise is singular, and the measurement's components are correlated.</summary>
    [Theory]
    [MemberData(nameof(Forms))]
    public void EachFormIsTheTextbookFilter(string name)
    {
        var random = new RandomStream(3);
        Matrix<double> Any(int rows, int columns) => Build.Dense(rows, columns, (_, _) => random.NextGaussian());
        Matrix<double> expected = Build.DenseOfDiagonalArray([4, 1, 9, 0, 2, 1, 3]);
        var form = ICovarianceForm.Of(Enum.Parse<FilterForm>(name), expected.Clone());
        for (int step = 0; step < 6; step++)
        {
            (Matrix<double> jacobian, Matrix<double> root, Vector<double> innovation) = (Any(3, 7), Any(3, 3), Any(3, 1).Column(0));
            Matrix<double> noise = root * root.Transpose() + 0.1 * Build.DenseIdentity(3),
                seen = jacobian * expected * jacobian.Transpose();
            Matrix<double> gain = expected * jacobian.Transpose() * (seen + noise).Inverse();
            Near.Covariance(seen, form.Projected(jacobian), 1e-10);
            Assert.InRange((gain * innovation - form.Update(innovation, jacobian, noise)).L2Norm(), 0, 1e-10);

            (Matrix<double> transition, Matrix<double> drive) = (Build.DenseIdentity(7) + 0.3 * Any(7, 7), Any(7, 2));
            expected = transition * (expected - gain * jacobian * expected) * transition.Transpose() + drive * drive.Transpose();
            form.Propagate(transition, drive * drive.Transpose());
            Near.Covariance(expected, form.Matrix, 1e-10);
        }
    }

    /// <summary>
    /// Two all but parallel measurements, with 1 + ε² = 1 in rounding. The limit is P = I − hhᵀ/hᵀh, less what their difference tells.
    /// </summary>
    [Theory]
    [InlineData("A")]
    [InlineData("B")]
    public void AFactoredFormKeepsWhatRoundingWouldLose(string name)
    {
        const double Epsilon = 1e-9;
        var form = ICovarianceForm.Of(Enum.Parse<FilterForm>(name), Build.DenseIdentity(3));
        form.Update(Vector<double>.Build.Dense(2), Build.DenseOfRowArrays([1, 1, 1], [1, 1, 1 + Epsilon]),
            Epsilon * Epsilon * Build.DenseIdentity(2));
        Near.Covariance(Build.DenseOfRowArrays([5, -3, -2], [-3, 5, -2], [-2, -2, 4]) / 8, form.Matrix, 1e-5);
    }

    /// <summary>With deviations of 1e4 and 1e-12 and a correlation of 0.6, the eigenvalues are 1e8 and 0.64e-24.</summary>
    [Theory]
    [InlineData("Standard", 1e32 / 0.64)]
    [InlineData("A", 1e16 / 0.8)]
    [InlineData("B", 0.64e32)]
    public void TheConditionNumberGoesBeyondSixteenDigits(string name, double expected) => Near.Share(
        expected, ICovarianceForm.Of(Enum.Parse<FilterForm>(name),
            Build.DenseOfRowArrays([1e8, 0.6e-8], [0.6e-8, 1e-24])).ConditionNumber, 1e-6);
}
