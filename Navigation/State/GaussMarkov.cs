namespace Vbn.Navigation.State;

/// <summary>A first-order Gauss–Markov process.</summary>
/// <param name="Sigma">Its steady deviation, in the unit of what it disturbs.</param>
internal readonly record struct GaussMarkov(double Sigma, double CorrelationTimeS)
{
    /// <summary>The white noise that holds it at that deviation: Andreis et al. (2024), equation 30.</summary>
    public double NoiseDensity => 2 * Sigma * Sigma / CorrelationTimeS;

    /// <summary>Over a span, the share of its value that stays, and the deviation of what is new.</summary>
    public (double Kept, double NewSigma) Over(double seconds)
    {
        double kept = Math.Exp(-seconds / CorrelationTimeS);
        return (kept, Sigma * Math.Sqrt(1 - kept * kept));
    }
}
