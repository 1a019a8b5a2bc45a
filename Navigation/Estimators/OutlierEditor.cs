using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;

namespace Vbn.Navigation.Estimators;

/// <summary>Decides which sightings a fit uses, by how each stands to all the others, and so not by the order that they came in.</summary>
internal static class OutlierEditor
{
    /// <summary>The median of the larger of two standard Gaussian values.</summary>
    private const double MedianSigmas = 1.05;

    /// <summary>
    /// Where the residuals are too large all over, the gate opens with them. Else a fit could keep the few sightings that happen to agree
    /// with it, and look good.
    /// </summary>
    public static void Edit(IReadOnlyList<ArcObservation> sightings, double gateSigma)
    {
        // A sighting that cannot be predicted at all has no residual, and must not shut out the others.
        double medianSigmas = sightings.Select(one => one.ResidualSigmas).Where(sigmas => !double.IsNaN(sigmas)).Median();
        double scale = Math.Max(1, medianSigmas / MedianSigmas);
        foreach (ArcObservation one in sightings)
        {
            one.IsUsed = one.ResidualSigmas <= gateSigma * scale;
        }
    }

    /// <summary>The largest component of the residual that a sighting would have if it were left out, in its deviations.</summary>
    /// <param name="measurement">About the smoothed state.</param>
    public static double SigmasFromTheOthers(Measurement measurement, Matrix<double> smoothedCovariance, bool isUsed)
    {
        Matrix<double> ofState = measurement.Jacobian.Times(smoothedCovariance.TimesTransposed(measurement.Jacobian));
        if (!isUsed)
        {
            return InnovationCheck.Of(measurement.Innovation, ofState.AddInPlace(measurement.Noise), 0).WorstAxisSigmas;
        }

        // With C = R − HPHᵀ, the residual r becomes R C⁻¹ r, and its covariance R C⁻¹ R.
        Matrix<double> root = measurement.Noise.Clone().AddInPlace(ofState, -1).LowerRoot();
        Matrix<double> growth = measurement.Noise.TimesInverseOf(root);
        Vector<double> residual = growth * measurement.Innovation;
        Vector<double> variances = growth.Times(measurement.Noise).Diagonal();

        // An axis that no other sighting can check has no variance here.
        return residual.Zip(variances, (value, variance) => variance > 0 ? Math.Abs(value) / Math.Sqrt(variance) : 0).Max();
    }
}
