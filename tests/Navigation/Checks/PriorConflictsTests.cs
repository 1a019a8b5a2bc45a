using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Tests;

public class PriorConflictsTests
{
    /// <summary>
    /// One exact look at x + b, whose priors are 100 and 10 wide. Its innovation has a deviation of 100.5, and b takes a hundredth of it.
    /// </summary>
    [Theory]
    [InlineData(330, false)]
    [InlineData(370, true)]
    public void APullOfMoreThanThreeAndAHalfDeviationsIsAConflict(double innovation, bool conflicts)
    {
        var propagator = new Propagator([new OrbitMotion(StateBlock.OfOrbit(default, 100, 1), null)], [new StateBlock("bias", 10)]);
        var filter = new ExtendedKalmanFilter(propagator, default, Ephemeris.Bundled, new());
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfRowArrays([1, 0, 0, 0, 0, 0, 1]);

        filter.Update(new Formula(_ => (Vector<double>.Build.Dense([innovation]), jacobian, Matrix<double>.Build.Dense(1, 1, 0.01))));

        Assert.Equal(conflicts, PriorConflicts.In(filter.Snapshot).Any(block => block.Name == "bias"));
    }
}
