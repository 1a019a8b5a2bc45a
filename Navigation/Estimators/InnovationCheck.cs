using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators;

/// <param name="WorstAxisSigmas">The largest component of the innovation, in its own deviations. The gate judges this.</param>
/// <param name="NormalisedSquare">In a consistent filter its mean is the number of components.</param>
internal readonly record struct InnovationCheck(bool IsAccepted, double WorstAxisSigmas, double NormalisedSquare)
{
    /// <summary>ln(|S| / |R|): the price, in χ², of the freedom that the state had to fit this measurement.</summary>
    public double LogSpread { get; init; }

    /// <summary>The number of values that were measured.</summary>
    public int Components { get; init; }

    public string Account => $"innovation of {WorstAxisSigmas:F1} sigma";

    /// <param name="gateSigma">0 accepts anything.</param>
    public static InnovationCheck Of(Vector<double> innovation, Matrix<double> covariance, double gateSigma)
    {
        double sigmas = 0;
        for (int axis = 0; axis < innovation.Count; axis++)
        {
            sigmas = Math.Max(sigmas, Math.Abs(innovation[axis]) / Math.Sqrt(covariance.At(axis, axis)));
        }

        Vector<double> whitened = innovation.ForwardSubstituted(covariance.LowerRoot());
        return new(gateSigma == 0 || sigmas <= gateSigma, sigmas, whitened * whitened) { Components = innovation.Count };
    }
}
