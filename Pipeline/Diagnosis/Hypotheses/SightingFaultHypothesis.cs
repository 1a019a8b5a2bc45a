using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The sightings have a fault of unknown size, such as a bias, a drift of the clock or a wrong radius.</summary>
internal sealed class SightingFaultHypothesis : IHypothesis
{
    /// <summary>Of one input, as with many beacons. They come in the order of how well the linear test fits them.</summary>
    private const int MostTrials = 4;

    public IEnumerable<Explanation> Test(Inquiry inquiry) =>
        from fault in inquiry.IsTroubled ? inquiry.Faults : []
        where fault.Finding is not null
        group fault by fault.Input into alike
        from fault in alike.Take(MostTrials)
        from explanation in Allowing(inquiry, fault, alike.Count())
        select explanation;

    /// <param name="alike">How many faults share the chance that this input is wrong.</param>
    private static IEnumerable<Explanation> Allowing(Inquiry inquiry, InputFault fault, int alike)
    {
        FlightModel allowing = inquiry.Model with { Context = inquiry.Model.Context with { Allowed = fault } };
        return inquiry.Explain(allowing, trial =>
        {
            double[] size = [.. Enumerable.Range(0, fault.Components).Select(component => trial.Final.Values[FaultAllowance.Name, component])];
            double ofSize = Penalties.OfSize(trial.Final, FaultAllowance.Name, largestPlausible: 1);
            return new(fault.Cause, fault.Finding!(size), trial) { Penalty = ofSize + Penalties.OfChoice(alike) };
        });
    }
}
