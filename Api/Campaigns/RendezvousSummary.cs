using Vbn.Simulation.Arrival;

namespace Vbn.Api;

/// <summary>How closely a case's samples stop at their station beside an asteroid, and for how much fuel.</summary>
public sealed class RendezvousSummary
{
    internal RendezvousSummary(RendezvousStatistics stops, bool isCovarianceOnly)
    {
        Claimed3SigmaKm = RendezvousStatistics.Worst(stops.Claimed3SigmaKm);
        Delivery3SigmaKm = isCovarianceOnly || stops.Arrivals == 0 ? null : RendezvousStatistics.Worst(stops.Delivery3SigmaKm);
        MeanDeltaVMS = stops.MeanDeltaVMS;
        Impacts = stops.ImpactCount;
    }

    /// <summary>What the filter claims, on the worst of the body's axes.</summary>
    public double Claimed3SigmaKm { get; }

    /// <summary>What the samples show. Null for the covariance alone, and if none lasted until the arrival.</summary>
    public double? Delivery3SigmaKm { get; }

    /// <summary>Of all the burns together, in m/s.</summary>
    public double MeanDeltaVMS { get; }

    /// <summary>How many samples hit the body.</summary>
    public int Impacts { get; }
}
