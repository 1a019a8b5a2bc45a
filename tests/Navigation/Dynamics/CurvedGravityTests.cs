using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Tests;

public sealed class CurvedGravityTests
{
    private static readonly Epoch Start = CloseUp.Time, End = Start.PlusSeconds(1000);
    private static readonly Forces Pulls = new(Ephemeris.Bundled, new([Body.Moon], 0));
    private static readonly CurvedGravity Gravity = new(Pulls, [Body.Moon], Ephemeris.Bundled);

    /// <summary>The mean of two paths that start equally far to each side of a third differs from it only by the second order.</summary>
    [Fact]
    public void ItIsTheMeanSquareOfWhatALinearStepLeavesOut()
    {
        const int Draws = 600;
        const double SigmaKm = 10;
        StateVector middle = AboveTheMoon(2500), end = Flown(middle);
        RandomStream random = new RandomKey(1).Stream(RandomPurpose.InitialError);
        Matrix<double> drawn = Matrix<double>.Build.Dense(6, 6);
        for (int draw = 0; draw < Draws; draw++)
        {
            var off = new StateVector(SigmaKm * random.NextGaussianVector(), default);
            Vector<double> leftOut = Vector<double>.Build.Dense((Flown(middle + off) - end + (Flown(middle - off) - end)).ToArray()) / 2;
            drawn += leftOut.OuterProduct(leftOut) / Draws;
        }

        Matrix<double>? noise = Gravity.Over(StateEstimate.Round(Start, middle, SigmaKm, 0), StateEstimate.Round(End, end, SigmaKm, 0));

        Assert.NotNull(noise);
        Near.Covariance(drawn, noise, 0.3);
    }

    [Fact]
    public void FarFromTheBodyThereIsNone()
    {
        StateVector far = AboveTheMoon(100_000);

        Assert.Null(Gravity.Over(StateEstimate.Round(Start, far, 10, 0), StateEstimate.Round(End, Flown(far), 10, 0)));
    }

    private static StateVector AboveTheMoon(double rangeKm) =>
        Ephemeris.Bundled.Heliocentric(Body.Moon, Start) + new StateVector(new(rangeKm, 0, 0), new(0, 2.2, 0));

    private static StateVector Flown(StateVector state) => Pulls.Coast(state, Start, End);
}
