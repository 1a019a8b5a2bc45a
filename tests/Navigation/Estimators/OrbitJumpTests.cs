using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Estimators;

namespace Vbn.Tests;

public class OrbitJumpTests
{
    /// <summary>With unit information, the gradient is the jump itself, and its square is the fall of χ².</summary>
    [Fact]
    public void AJumpOfPositionAndVelocityIsAnEarlierBurn()
    {
        Vector<double> jumped = Vector<double>.Build.Dense([3, -6, 0, 1, -2, 0]);
        var jump = new OrbitJump(jumped, Matrix<double>.Build.DenseIdentity(6), Vector<double>.Build.Dense(6));

        (Vector<double> gradient, Matrix<double> information, double significance) = jump.Burn(secondsBefore: 3);

        Near.Equal(new Vec3(1, -2, 0), Vec3.From(information.Solve(gradient).AsArray()), 1e-9);
        Assert.Equal(50, significance, 1e-9);
        Assert.InRange(jump.Burn(secondsBefore: 1).Significance, 0, 41);
    }
}
