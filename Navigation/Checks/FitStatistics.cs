using MathNet.Numerics.Distributions;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;

namespace Vbn.Navigation.Checks;

/// <summary>How well an arc's sightings fit, after its last pass.</summary>
/// <param name="ChiSquare">The sum of the normalised innovations squared, which is the least squares' own χ², priors included.</param>
/// <param name="Freedom">The number of values in the sightings that were used.</param>
/// <param name="Cost">Twice the negative log-likelihood, less a reward for each sighting that is explained. Lower is better.</param>
internal sealed record FitStatistics(int Used, int Rejected, double ChiSquare, int Freedom, double Cost)
{
    /// <summary>A sighting is worth keeping, in a comparison of two fits, if it adds less than this to χ².</summary>
    public const double RewardPerSighting = 20;

    /// <summary>Real noise is seldom known better than this factor in its variance, so a smaller excess is no fault.</summary>
    private const double ToleratedRatio = 1.6;

    private const double FalseAlarmChance = 1e-3;

    /// <summary>χ² for each degree of freedom: 1 where the models and the noise are right.</summary>
    public double Ratio => Freedom > 0 ? ChiSquare / Freedom : 0;

    public bool IsConsistent => Ratio <= ToleratedRatio || ChiSquare <= ChiSquared.InvCDF(Freedom, 1 - FalseAlarmChance);

    public static FitStatistics Of(ArcFit fit)
    {
        ArcObservation[] used = [.. fit.Gated.Where(one => one.IsUsed)];
        double chiSquare = used.Sum(one => one.Innovation.NormalisedSquare);
        double logSpread = used.Sum(one => one.Innovation.LogSpread);
        if (fit.GivenStart is { Observation: StartObservation { Given: var given }, Innovation: var ofStart })
        {
            // The orbit's freedom is priced by the start, and not by the loose prior that the pass began with.
            chiSquare += ofStart.NormalisedSquare;
            logSpread += ofStart.LogSpread + given.Covariance.LogDeterminant() - fit.Predicted(0).AnchoredOrbit.Covariance.LogDeterminant();
        }

        // A sighting just beyond the gate is chance, and must not decide between two fits.
        double ofNearMisses = fit.Gated.Where(one => !one.IsUsed && one.ResidualSigmas * one.ResidualSigmas < RewardPerSighting)
            .Sum(one => one.ResidualSigmas * one.ResidualSigmas - RewardPerSighting);
        double cost = chiSquare + logSpread - RewardPerSighting * used.Length + ofNearMisses;
        return new(used.Length, fit.Gated.Count() - used.Length, chiSquare, used.Sum(one => one.Residual.Length), cost);
    }
}
