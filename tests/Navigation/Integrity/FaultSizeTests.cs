using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;

namespace Vbn.Tests;

/// <summary>A fault of size 1 moves the position by 1,000 km, and without it the error is 1 km on each axis.</summary>
public class FaultSizeTests
{
    private static readonly InputFault AnySize = new(Input.Bias, Cause.Bias, "", "");
    private static readonly InputFault Convention = AnySize with { HasAnySize = false, Cases = [1] };

    [Fact]
    public void AHiddenFaultIsCoveredUpToItsLargestPlausibleSize() => Assert.InRange(BoundKm(AnySize, 0, sigma: 1e9), 1000, 1500);

    [Fact]
    public void OneThatTheDataPinDownToAKilometreAddsLittle()
    {
        // The root of χ²'s 99th percentile for three degrees of freedom.
        const double WithoutFaultKm = 3.368;

        Assert.InRange(BoundKm(AnySize, 0, sigma: 0.001), WithoutFaultKm, 2 * WithoutFaultKm);
    }

    [Fact]
    public void OneThatTheDataShowIsCoveredHoweverImplausibleItIs() => Assert.InRange(BoundKm(AnySize, 40, sigma: 1), 41_000, 44_000);

    [Theory]
    [InlineData(0.5, 1002.3)]
    [InlineData(0.1, 0)]
    public void AConventionCountsInFullOrNotAtAll(double sigma, double boundKm) =>
        Assert.Equal(boundKm, BoundKm(Convention, 0, sigma), 0.1);

    [Fact]
    public void TheBoundHolds99In100OverFaultsOfEverySizeAndVisibility()
    {
        const int Draws = 4000;
        var random = new RandomStream(5);
        double Scale(double low, double high) => low * Math.Pow(high / low, random.NextUniform());
        int misses = Enumerable.Range(0, Draws).Count(_ =>
        {
            (double size, double sigma) = (Scale(0.01, 1), Scale(0.003, 10));
            Vec3 errorKm = 1000 * size * Vec3.UnitX + random.NextGaussianVector();
            return errorKm.Length > BoundKm(AnySize, size + sigma * random.NextGaussian(), sigma);
        });

        Assert.InRange(misses, 1, Draws / 100);
    }

    [Fact]
    public void AFitsEstimateGivesBackTheEvidenceThatMadeIt()
    {
        // A measurement of 6 ± 2 and a prior of 0 ± 4 give 4.8, with a variance of 3.2.
        var evidence = FaultEvidence.OfFit(Vector<double>.Build.Dense([4.8]), Matrix<double>.Build.Dense(1, 1, 3.2), priorSigma: 4);

        // The measurement's density is that of N(0, 20) with the fault, and of N(0, 4) without it.
        Assert.Equal(36 / 4.0 - 36 / 20.0 - Math.Log(20 / 4.0), evidence.GainAt(4), 1e-9);
    }

    private static double BoundKm(InputFault fault, double measured, double sigma)
    {
        double information = 1 / (sigma * sigma);
        Vector<double> score = Vector<double>.Build.Dense([measured * information]);
        var evidence = FaultEvidence.Of(Matrix<double>.Build.Dense(1, 1, information), score);
        return new FaultSize(fault, evidence).Bound([1000 * Vec3.UnitX], Matrix3.Identity);
    }
}
