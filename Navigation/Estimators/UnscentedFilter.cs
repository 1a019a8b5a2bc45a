using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Estimators.Forms;

namespace Vbn.Navigation.Estimators;

/// <summary>The unscented Kalman and H∞ filters of Vasile et al. (2017), equations 17 to 22.</summary>
internal sealed class UnscentedFilter(double[] state, Matrix<double> covariance, UnscentedSettings settings)
{
    /// <summary>As a share of each measurement's variance. Below it, one pass is enough.</summary>
    private const double NegligibleCurvature = 1e-4;

    /// <summary>
    /// Sigma points this close see curvature along one direction only. A pass that trusted the others could overshoot, so every pass but
    /// the last overstates it.
    /// </summary>
    private const double EarlyCurvatureFactor = 2;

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
        var prior = Vector<double>.Build.Dense(State);
        Matrix<double> priorCovariance = Covariance;
        Matrix<double> priorRoot = Covariance.LowerRoot();
        for (int pass = 1; ; pass++)
        {
            Matrix<double> root = pass == 1 ? priorRoot : Covariance.LowerRoot();
            (double[] mean, Matrix<double> slope, Matrix<double> curvature) = Moments(predict(SigmaPoints(State, root)));
            Vector<double> innovation = measured - Vector<double>.Build.Dense(mean);
            if (pass > 1)
            {
                // The line that fits the measurement about the last result, applied to the prior.
                innovation -= slope * (prior - Vector<double>.Build.Dense(State)).ForwardSubstituted(root);
                slope = slope.Times(priorRoot.ForwardSubstituted(root));
            }

            bool isLast = pass == settings.UpdateIterations || (pass == 1 && IsNegligible(curvature, noise));
            if (!isLast)
            {
                curvature.SetDiagonal(EarlyCurvatureFactor * curvature.Diagonal());
            }

            Matrix<double> cross = slope.TimesTransposed(priorRoot);
            Matrix<double> linearCovariance = slope.TimesTransposed(slope).AddInPlace(noise);
            Matrix<double> innovationCovariance = curvature.AddInPlace(linearCovariance);
            Matrix<double> innovationRoot = innovationCovariance.LowerRoot();
            Matrix<double> whitenedGain = cross.ForwardSubstituted(innovationRoot).Transpose();
            State = (prior + whitenedGain * innovation.ForwardSubstituted(innovationRoot)).AsArray();

            bool isHInfinity = isLast && settings.Filter == UnscentedKind.HInfinity;
            if (isHInfinity && !settings.CurvatureAsNoise)
            {
                // By the inversion lemma, the first two terms of equation 21 are a Kalman update with H = Pxyᵀ P⁻¹ and no curvature.
                whitenedGain = cross.ForwardSubstituted(linearCovariance.LowerRoot()).Transpose();
            }

            Matrix<double> kalman = priorCovariance.Clone().AddInPlace(whitenedGain.TimesTransposed(whitenedGain), -1);
            Covariance = isHInfinity ? Inflated(kalman) : kalman;
            if (isLast)
            {
                return InnovationCheck.Of(innovation, innovationCovariance, gateSigma: 0);
            }
        }
    }

    private static bool IsNegligible(Matrix<double> curvature, Matrix<double> noise) =>
        curvature.Diagonal().PointwiseDivide(noise.Diagonal()).Maximum() < NegligibleCurvature;

    /// <summary>The H∞ covariance (P⁻¹ − ϑI)⁻¹, as P + ϑ P (I − ϑP)⁻¹ P, which needs no inverse of P.</summary>
    private Matrix<double> Inflated(Matrix<double> kalman)
    {
        double theta = 1 / (settings.Xi * Conditioning.LargestEigenvalue(kalman));
        Matrix<double> middleRoot = Matrix<double>.Build.DenseIdentity(State.Length).AddInPlace(kalman, -theta).LowerRoot();
        Matrix<double> inflationRoot = kalman.ForwardSubstituted(middleRoot).Transpose();
        return kalman.Clone().AddInPlace(inflationRoot.TimesTransposed(inflationRoot), theta);
    }

    /// <summary>The mean, then a step each way along each column of the root.</summary>
    private Matrix<double> SigmaPoints(double[] mean, Matrix<double> root)
    {
        Matrix<double> points = Dense.Zeros(State.Length, 2 * State.Length + 1);
        mean.CopyTo(points.ColumnSpan(0));
        for (int point = 1; point < points.ColumnCount; point++)
        {
            mean.CopyTo(points.ColumnSpan(point));
            int sign = point % 2 == 1 ? 1 : -1;
            Spans.AddScaled(points.ColumnSpan(point), sign * Math.Sqrt(spread), root.ColumnSpan((point - 1) / 2));
        }

        return points;
    }

    /// <summary>
    /// Equations 18 and 19, with the covariance as Slope Slopeᵀ + Curvature. Taken about the central point, they need no weight of −60,000,
    /// and cannot come out negative.
    /// </summary>
    private (double[] Mean, Matrix<double> Slope, Matrix<double> Curvature) Moments(Matrix<double> points)
    {
        int rows = points.RowCount, pairs = State.Length;
        double weight = 1 / (2 * Math.Sqrt(spread));
        Matrix<double> slope = Dense.Zeros(rows, pairs), bend = Dense.Zeros(rows, pairs + 1);
        double[] values = points.Values(), slopes = slope.Values(), bends = bend.Values(), mean = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            double shift = 0;
            for (int pair = 0; pair < pairs; pair++)
            {
                double ahead = values[(2 * pair + 1) * rows + row] - values[row];
                double behind = values[(2 * pair + 2) * rows + row] - values[row];
                slopes[pair * rows + row] = weight * (ahead - behind);
                bends[pair * rows + row] = weight * (ahead + behind);
                shift += (ahead + behind) / (2 * spread);
            }

            mean[row] = values[row] + shift;
            bends[pairs * rows + row] = Math.Sqrt(settings.Beta - settings.Alpha * settings.Alpha) * shift;
        }

        return (mean, slope, bend.TimesTransposed(bend));
    }
}
