using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Checks;

namespace Vbn.Tests;

public class ProtectionLevelTests
{
    [Fact]
    public void ItIsTheLongestHalfAxisOfTheEllipsoidThatHolds99In100()
    {
        // The block [[5, 4], [4, 5]] has the eigenvalues 9 and 1. Tables give 11.345 for χ² of three degrees at 99%.
        Matrix<double> covariance = Matrix<double>.Build.DenseOfDiagonalArray([5, 5, 1, 1e-6, 4e-6, 1e-6]);
        covariance[0, 1] = covariance[1, 0] = 4;
        var level = ProtectionLevel.Of(new(Paper.Start, default, covariance));
        Near.Share(3 * Math.Sqrt(11.345), level.PositionKm, 1e-4);
        Near.Share(0.002 * Math.Sqrt(11.345), level.VelocityKmS, 1e-4);

        Assert.True(level.Holds(new(new(0, 0, 10), new(0.006, 0, 0))));
        Assert.False(level.Holds(new(new(0, 0, 10.2), default)));
        Assert.False(level.Holds(new(default, new(0.007, 0, 0))));
    }
}
