using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The unscented Kalman and H∞ filters of Vasile et al. (2017), equations 17 to 22.</summary>
internal sealed class UnscentedFilter(double[] state, Matrix<double> covariance, UnscentedSettings settings)
{
    /// <summary>As a share of each measurement's variance. Below it, one pass is enough.</summary>
    private const double NegligibleCurvature = 1e-4;

    /// <summary>n + k, with λ = 3 − n.</summary>
    private readonly double spread = 3 * settings.Alpha * settings.Alpha;

    public double[] State { get; private set; } = state;

    public Matrix<double> Covariance { get; private set; } = covariance;

    /// <param name="move">Moves each column, a state, in place.</param>
    public void Propagate(Action<Matrix<double>> move, Matrix<double> noise)
    {
        Matrix<double> points = SigmaPoints(State, Covariance.LowerRoot());
        move(points);
        (State, Matrix<double> slope, Matrix<double> curvature) = Moments(points);
        Covariance = slope.TimesTransposed(slope).AddInPlace(curvature).AddInPlace(noise);
    }

    /// <param name="predict">Gives a column of predicted values for each column of states.</param>
    public InnovationCheck Update(Func<Matrix<double>, Matrix<double>> predict, Vector<double> measured, Matrix<double> noise)
    {
        (Vector<double> prior, Matrix<double> priorCovariance) = (Vector<double>.Build.Dense(State), Covariance);
        Matrix<double> priorRoot = Covariance.LowerRoot(), root = priorRoot;
        for (int pass = 1; ; pass++, root = Covariance.LowerRoot())
        {
            (double[] mean, Matrix<double> slope, Matrix<double> curvature) = Moments(predict(SigmaPoints(State, root)));
            Vector<double> innovation = measured - Vector<double>.Build.Dense(mean);
            if (pass > 1)
            {
                // The line that fits the measurement about the last result, applied to the prior.
                innovation -= slope * (prior - Vector<double>.Build.Dense(State)).ForwardSubstituted(root);
                slope = slope.Times(priorRoot.ForwardSubstituted(root));
            }

            bool isLast = pass == settings.UpdateIterations
                || (pass == 1 && curvature.Diagonal().PointwiseDivide(noise.Diagonal()).Maximum() < NegligibleCurvature);
            if (!isLast)
            {
                // Points this close see curvature along one direction only, and a first pass that trusted the others could overshoot.
                curvature.SetDiagonal(2 * curvature.Diagonal());
            }

            Matrix<double> cross = slope.TimesTransposed(priorRoot), linear = slope.TimesTransposed(slope).AddInPlace(noise);
            Matrix<double> expected = curvature.AddInPlace(linear), expectedRoot = expected.LowerRoot(),
                gained = cross.ForwardSubstituted(expectedRoot).Transpose();
            State = (prior + gained * innovation.ForwardSubstituted(expectedRoot)).AsArray();

            // By the inversion lemma, the first two terms of equation 21 are a Kalman update with H = Pxyᵀ P⁻¹ and no curvature.
            bool isBounded = isLast && settings.Filter == UnscentedKind.HInfinity;
            gained = isBounded && !settings.CurvatureAsNoise ? cross.ForwardSubstituted(linear.LowerRoot()).Transpose() : gained;
            Covariance = priorCovariance.Clone().AddInPlace(gained.TimesTransposed(gained), -1);
            Covariance = isBounded ? Bounded(Covariance) : Covariance;
            if (isLast)
            {
                return InnovationCheck.Of(innovation, expected, gateSigma: 0);
            }
        }
    }

    /// <summary>(P⁻¹ − ϑI)⁻¹, as P + ϑ P (I − ϑP)⁻¹ P, which needs no inverse of P.</summary>
    private Matrix<double> Bounded(Matrix<double> kalman)
    {
        double bound = 1 / (settings.Xi * Conditioning.LargestEigenvalue(kalman));
        Matrix<double> widening = kalman.ForwardSubstituted(Matrix<double>.Build.DenseIdentity(State.Length).AddInPlace(kalman, -bound).LowerRoot())
            .Transpose();
        return kalman.AddInPlace(widening.TimesTransposed(widening), bound);
    }

    /// <summary>The mean, then a step each way along each column of the root.</summary>
    private Matrix<double> SigmaPoints(double[] mean, Matrix<double> root)
    {
        Matrix<double> points = Dense.Zeros(State.Length, 2 * State.Length + 1);
        mean.CopyTo(points.ColumnSpan(0));
        for (int point = 1; point < points.ColumnCount; point++)
        {
            mean.CopyTo(points.ColumnSpan(point));
            Spans.AddScaled(points.ColumnSpan(point), (point % 2 == 1 ? 1 : -1) * Math.Sqrt(spread), root.ColumnSpan((point - 1) / 2));
        }

        return points;
    }

    /// <summary>
    /// Equations 18 and 19, with the covariance as Slope Slopeᵀ + Curvature. Taken about the central point, they need no weight of −60,000,
    /// and cannot come out negative.
    /// </summary>
    private (double[] Mean, Matrix<double> Slope, Matrix<double> Curvature) Moments(Matrix<double> points)
    {
        (int rows, int pairs, double weight) = (points.RowCount, State.Length, 1 / (2 * Math.Sqrt(spread)));
        Matrix<double> slope = Dense.Zeros(rows, pairs), bend = Dense.Zeros(rows, pairs + 1);
        double[] values = points.Values(), slopes = slope.Values(), bends = bend.Values(), mean = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            double shift = 0;
            for (int pair = 0; pair < pairs; pair++)
            {
                double ahead = values[(2 * pair + 1) * rows + row] - values[row];
                double behind = values[(2 * pair + 2) * rows + row] - values[row];
                (slopes[pair * rows + row], bends[pair * rows + row]) = (weight * (ahead - behind), weight * (ahead + behind));
                shift += (ahead + behind) / (2 * spread);
            }

            mean[row] = values[row] + shift;
            bends[pairs * rows + row] = Math.Sqrt(settings.Beta - settings.Alpha * settings.Alpha) * shift;
        }

        return (mean, slope, bend.TimesTransposed(bend));
    }
}
