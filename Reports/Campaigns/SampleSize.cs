using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>Says how far a campaign's samples support its figures.</summary>
internal static class SampleSize
{
    /// <summary>With fewer, errors of 1.5 times the claim pass for consistent one time in twenty, or more often.</summary>
    private const int FewestForConsistency = 9;

    /// <summary>The factors between which the true σ of a Gaussian error lies, 95 times in 100, given the RMS of so many samples.</summary>
    public static (double Low, double High) SigmaInterval(int samples)
    {
        var interval = Interval.OfSigma(1, samples);
        return (interval.Low, interval.High);
    }

    /// <returns>Null where no figure comes from sampled errors.</returns>
    public static string? Note(CampaignStatistics statistics)
    {
        if (statistics.Campaign.IsCovarianceOnly || statistics.Cases.Min(one => one.Final?.Samples) is not { } samples)
        {
            return null;
        }

        (double low, double high) = SigmaInterval(samples);
        string basis = samples < statistics.Samples ? $"as few as {Words.Count(samples, "sample")}" : Words.Count(samples, "sample");
        return $"Each measured 3σ is three times the RMS error of {basis}, so the true one is from {low:0.00} to {high:0.00} times it, "
            + "with 95% confidence."
            + (samples < FewestForConsistency ? " That is too few to show that a filter is consistent. Give more with --samples." : "");
    }
}
