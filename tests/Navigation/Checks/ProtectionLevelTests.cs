using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;

namespace Vbn.Tests;

public class ProtectionLevelTests
{
    [Fact]
    public void ItIsTheLengthThatHolds99In100()
    {
        // The position's error lies along one diagonal, with a deviation of 3 km. The velocity's is round.
        Matrix<double> covariance = Matrix<double>.Build.DenseOfDiagonalArray([4.5, 4.5, 0, 4e-6, 4e-6, 4e-6]);
        covariance[0, 1] = covariance[1, 0] = 4.5;
        var level = ProtectionLevel.Of(new(Paper.Start, default, covariance));

        // Tables give 6.635 and 11.345 for χ² of one and of three degrees at 99%.
        Near.Share(3 * Math.Sqrt(6.635), level.PositionKm, 0.005);
        Near.Share(0.002 * Math.Sqrt(11.345), level.VelocityKmS, 0.005);
        Assert.True(level.Holds(new(new(0, 0, 7.6), new(0.006, 0, 0))));
        Assert.False(level.Holds(new(new(0, 0, 7.8), default)));
        Assert.False(level.Holds(new(default, new(0.007, 0, 0))));
    }

    [Fact]
    public void ALargeShiftAddsTheOneSidedMarginAlongItself()
    {
        Assert.Equal(100, ProtectionLevel.Radius(100 * Vec3.UnitX, default));
        Assert.Equal(102.33, ProtectionLevel.Radius(100 * Vec3.UnitX, Matrix3.Identity), 0.02);
    }
}
