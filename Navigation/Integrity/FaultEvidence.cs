using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Vbn.Navigation.Integrity;

/// <summary>What the data say of a fault's size f: χ² would fall by 2 sᵀf − fᵀIf if it were allowed for.</summary>
/// <param name="Axes">Its columns are the combinations of the fault's components that the data measure independently.</param>
/// <param name="Information">I, along each of those.</param>
/// <param name="Score">s, along each of those.</param>
internal sealed record FaultEvidence(Matrix<double> Axes, double[] Information, double[] Score)
{
    /// <summary>Twice the logarithm of how much likelier the data are with the fault, over all its sizes, than without it.</summary>
    public double Gain
    {
        get
        {
            double[] gains = [.. SizeLadder.Rungs.Select(rung => GainAt(rung.Sigma) + 2 * Math.Log(rung.Weight))];
            double best = gains.Max();
            return best + 2 * Math.Log(gains.Sum(gain => Math.Exp((gain - best) / 2)));
        }
    }

    /// <summary>The ladder of sizes, weighed again by the data.</summary>
    public IEnumerable<SizeRung> Rungs
    {
        get
        {
            double gain = Gain;
            return SizeLadder.Rungs.Select(rung => rung with { Weight = rung.Weight * Math.Exp((GainAt(rung.Sigma) - gain) / 2) });
        }
    }

    /// <summary>The deviation of the rung that the data favour.</summary>
    public double LikeliestSigma => Rungs.MaxBy(rung => rung.Weight).Sigma;

    public static FaultEvidence Of(Matrix<double> information, Vector<double> score)
    {
        (Matrix<double> axes, double[] values) = Principal(information);
        return new(axes, Array.ConvertAll(values, value => Math.Max(0, value)), axes.TransposeThisAndMultiply(score).ToArray());
    }

    /// <summary>From a fit that estimated the size, with its prior taken out again.</summary>
    public static FaultEvidence OfFit(Vector<double> size, Matrix<double> covariance, double priorSigma)
    {
        const double LeastShare = 1e-14;
        double prior = priorSigma * priorSigma;
        (Matrix<double> axes, double[] variances) = Principal(covariance);
        variances = Array.ConvertAll(variances, variance => Math.Clamp(variance, LeastShare * prior, prior));
        double[] score = [.. axes.TransposeThisAndMultiply(size).Zip(variances, (mean, variance) => mean / variance)];
        return new(axes, Array.ConvertAll(variances, variance => 1 / variance - 1 / prior), score);
    }

    /// <summary>As <see cref="Gain"/>, for a Gaussian prior of this deviation.</summary>
    public double GainAt(double sigma) => Enumerable.Range(0, Score.Length)
        .Sum(axis => Score[axis] * Score[axis] * VarianceAt(sigma, axis) - Math.Log(1 + Information[axis] * sigma * sigma));

    /// <summary>Of the size along one axis, given the data and a Gaussian prior. Its mean is this times the score.</summary>
    public double VarianceAt(double sigma, int axis) => 1 / (Information[axis] + 1 / (sigma * sigma));

    /// <summary>For residuals whose variance is so many times the stated one.</summary>
    public FaultEvidence Weakened(double factor) =>
        new(Axes, Array.ConvertAll(Information, value => value / factor), Array.ConvertAll(Score, value => value / factor));

    /// <summary>A fit that broke down leaves numbers that are not finite. They say nothing.</summary>
    private static (Matrix<double> Axes, double[] Values) Principal(Matrix<double> symmetric)
    {
        Evd<double> parts = symmetric.Map(value => double.IsFinite(value) ? value : 0).Evd(Symmetricity.Symmetric);
        return (parts.EigenVectors, [.. parts.EigenValues.Select(value => value.Real)]);
    }
}
