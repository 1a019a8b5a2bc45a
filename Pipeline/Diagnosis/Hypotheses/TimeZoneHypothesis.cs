using Vbn.Navigation.Integrity;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The times are whole hours off. An orbit turns too far in that time for a search, so each zone gets a look.</summary>
internal sealed class TimeZoneHypothesis : IHypothesis
{
    public const int Zones = 2 * FlightFaults.MostHours;

    private const int MostTrials = 2;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (inquiry.Health.FitsWell || inquiry.Health.IsNear)
        {
            return [];
        }

        double CostOfLook(ClockOffset offset) =>
            Inquiry.FirstLook(offset.Corrected(inquiry.Model), offset.Corrected(inquiry.Sample))?.Statistics
                is { Used: >= Inquiry.FewestWonBack } look ? look.Cost : double.PositiveInfinity;
        double asGiven = CostOfLook(new(0));
        IEnumerable<ClockOffset> promising =
            from hours in Enumerable.Range(-FlightFaults.MostHours, Zones + 1)
            where hours != 0
            let offset = new ClockOffset(3600 * hours)
            let cost = CostOfLook(offset)
            where cost < asGiven
            orderby cost
            select offset;
        return promising.Take(MostTrials).SelectMany(offset => offset.AsOneOf(Zones, inquiry));
    }
}
