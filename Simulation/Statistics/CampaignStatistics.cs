using Vbn.Simulation.Arrival;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

/// <summary>A campaign over its samples, which must be added in order.</summary>
internal sealed class CampaignStatistics(Campaign campaign)
{
    public Campaign Campaign => campaign;

    public IReadOnlyList<CaseStatistics> Cases { get; } =
    [
        .. from one in campaign.Cases
           select new CaseStatistics(one)
           {
               Arrival = ArrivalStatistics.For(one.Scenario, campaign.EphemerisOf(one)),
               Rendezvous = RendezvousStatistics.For(one.Scenario, campaign.EphemerisOf(one)),
           },
    ];

    /// <summary>Of the first case. Null unless it is a flight among the planets.</summary>
    public BeaconGeometry? Geometry => field ??= BeaconGeometry.Of(campaign.Cases[0].Scenario, campaign.EphemerisOf(campaign.Cases[0]));

    public long Frames { get; private set; }

    public int Samples => Cases[0].Samples;

    public void Add(SampleResult result)
    {
        Frames += result.Frames;
        foreach ((CaseStatistics statistics, CaseResult ofCase) in Cases.Zip(result.Cases))
        {
            statistics.Add(result.Sample, ofCase);
        }
    }
}
