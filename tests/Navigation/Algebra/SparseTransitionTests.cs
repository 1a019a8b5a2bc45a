using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Random;
using Vbn.Navigation.Algebra;

namespace Vbn.Tests;

public class SparseTransitionTests
{
    private const int Size = 11;

    [Fact]
    public void ItMovesACovarianceAsTheFullProductDoes()
    {
        var random = new RandomStream(4);
        Matrix<double> root = Matrix<double>.Build.Dense(Size, Size, (row, _) => row is 1 or 7 ? 0 : random.NextGaussian());
        Matrix<double> transition =
            Matrix<double>.Build.Dense(Size, Size, (row, column) => row == column || row is 0 or 1 or 5 ? random.NextGaussian() : 0);
        Matrix<double> covariance = root * root.Transpose();
        Matrix<double> expected = transition * covariance * transition.Transpose();

        Assert.Equal(0, (transition.Times(covariance).TimesTransposed(transition) - expected).FrobeniusNorm(), 1e-10);
        new SparseTransition(transition).Move(covariance);
        Assert.Equal(0, (covariance - expected).FrobeniusNorm(), 1e-10);
    }
}
