using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Diagnosis;

/// <summary>
/// What an explanation pays, in χ², for being unlikely beforehand. With these, a difference of costs is twice the logarithm of the odds.
/// </summary>
internal static class Penalties
{
    /// <summary>For each value that is tuned between trials, such as the time of a burn: one choice in twenty.</summary>
    public const double PerValue = 6;

    /// <summary>A prior that was so far off would have spoilt the trial, whose estimate then means little.</summary>
    private const double MostRefund = 50;

    /// <summary>For picking one of so many that are equally likely.</summary>
    public static double OfChoice(int choices) => 2 * Math.Log(choices);

    /// <summary>
    /// A trial estimates a fault's size under whatever prior finds it. This exchanges that prior for the <see cref="SizeLadder"/>, so that
    /// no explanation wins by the luck of its prior, and one that needs an implausible size pays for it.
    /// </summary>
    public static double OfSize(Vector<double> size, Matrix<double> covariance, double priorSigma, double largestPlausible)
    {
        if (!(largestPlausible > 0))
        {
            return PerValue;
        }

        double prior = priorSigma / largestPlausible;
        var evidence = FaultEvidence.OfFit(size / largestPlausible, covariance / (largestPlausible * largestPlausible), prior);
        return OfSize(evidence, prior);
    }

    /// <summary>The same from the evidence, with the prior in the largest plausible size.</summary>
    public static double OfSize(FaultEvidence evidence, double priorSigma) =>
        Math.Max(-MostRefund, evidence.GainAt(priorSigma) - evidence.Gain);

    /// <summary>The same for a size that is a block of the state, or the vector that such a block begins with.</summary>
    public static double OfSize(StateSnapshot fitted, string block, double largestPlausible)
    {
        StateBlock prior = fitted.Layout.Blocks.First(one => one.Name == block);
        int count = Math.Min(3, prior.Size);
        Vector<double> size = Vector<double>.Build.Dense(count, component => fitted.Values[block, component]);
        return OfSize(size, fitted.CovarianceOf(block, block).SubMatrix(0, count, 0, count), prior.Sigmas[0], largestPlausible);
    }
}
