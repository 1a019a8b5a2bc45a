using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Estimators;

namespace Vbn.Tests;

/// <summary>Against equations 17 to 22 of Vasile et al. (2017), written out with their weights and inverses.</summary>
public class UnscentedFilterTests
{
    private const double Alpha = 0.5, Xi = 4;
    private static readonly Vector<double> Start = Vector<double>.Build.Dense([3, -1, 2]);
    private static readonly Matrix<double> Prior = Matrix<double>.Build.DenseOfRowArrays([0.5, 0.1, 0], [0.1, 0.3, -0.1], [0, -0.1, 0.2]);
    private static readonly Matrix<double> Noise = Matrix<double>.Build.DenseOfRowArrays([0.02, 0.005], [0.005, 0.01]);

    [Theory]
    [InlineData("Kalman", true)]
    [InlineData("HInfinity", false)]
    [InlineData("HInfinity", true)]
    public void AnUpdateIsThePapers(string kind, bool curvatureAsNoise)
    {
        static Vector<double> Sensor(Vector<double> state) => Vector<double>.Build.Dense([state.L2Norm(), state[0] * state[1]]);
        var measured = Vector<double>.Build.Dense([4, -2.5]);
        var settings = new UnscentedSettings { Alpha = Alpha, Xi = Xi, CurvatureAsNoise = curvatureAsNoise, UpdateIterations = 1 };
        var filter = new UnscentedFilter(Start.ToArray(), Prior, settings with { Filter = Enum.Parse<UnscentedKind>(kind) });
        filter.Update(states => Matrix<double>.Build.DenseOfColumnVectors(states.EnumerateColumns().Select(Sensor)), measured, Noise);

        (Vector<double> mean, Matrix<double> spread, Matrix<double> cross) = Transform(Sensor);
        Matrix<double> gain = cross * (spread + Noise).Inverse(), slope = Prior.Inverse() * cross;
        Matrix<double> noise = curvatureAsNoise ? spread + Noise - cross.Transpose() * slope : Noise;
        Matrix<double> information = Prior.Inverse() + slope * noise.Inverse() * slope.Transpose();
        double bound = kind == "Kalman"
            ? 0
            : 1 / (Xi * information.Inverse().Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Real));
        Assert.InRange((Start + gain * (measured - mean) - Vector<double>.Build.Dense(filter.State)).L2Norm(), 0, 1e-12);
        Near.Covariance((information - bound * Matrix<double>.Build.DenseIdentity(3)).Inverse(), filter.Covariance, 1e-9);
    }

    [Fact]
    public void APropagationIsThePapers()
    {
        static Vector<double> Motion(Vector<double> state) => state + 0.2 * state.PointwiseSin() + 0.1 * state[0] * state;
        var filter = new UnscentedFilter(Start.ToArray(), Prior, new() { Alpha = Alpha });
        filter.Propagate(
            states => Matrix<double>.Build.DenseOfColumnVectors(states.EnumerateColumns().Select(Motion)).CopyTo(states), 0.1 * Prior);
        (Vector<double> mean, Matrix<double> spread, _) = Transform(Motion);
        Assert.InRange((mean - Vector<double>.Build.Dense(filter.State)).L2Norm(), 0, 1e-12);
        Near.Covariance(spread + 0.1 * Prior, filter.Covariance, 1e-12);
    }

    private static (Vector<double> Mean, Matrix<double> Spread, Matrix<double> Cross) Transform(
        Func<Vector<double>, Vector<double>> function)
    {
        const double N = 3, K = Alpha * Alpha * 3 - N;
        Vector<double>[] points = [Start,
            .. ((N + K) * Prior).Cholesky().Factor.EnumerateColumns().SelectMany(step => new[] { Start + step, Start - step })];
        static double Weight(int index, double extra = 0) => index == 0 ? K / (N + K) + extra : 1 / (2 * (N + K));
        Vector<double> mean = points.Select((point, index) => Weight(index) * function(point)).Aggregate((sum, next) => sum + next);
        Matrix<double> Moment(Func<Vector<double>, Vector<double>> left) => points
            .Select((point, index) => Weight(index, 1 - Alpha * Alpha + 2) * left(point).OuterProduct(function(point) - mean))
            .Aggregate((sum, next) => sum + next);
        return (mean, Moment(point => function(point) - mean), Moment(point => point - Start));
    }
}
