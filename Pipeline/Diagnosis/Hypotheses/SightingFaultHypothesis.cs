using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The sightings have a fault of unknown size, such as a bias, a drift of the clock or a wrong radius.</summary>
internal sealed class SightingFaultHypothesis(Input input) : IHypothesis
{
    private const int MostTrials = 4;

    public IEnumerable<Explanation> Test(Inquiry inquiry) => inquiry.IsTroubled
        ? inquiry.Leads.Faults(input).Where(fault => fault.Finding is not null).Take(MostTrials).SelectMany(one => Allowing(inquiry, one))
        : [];

    private static IEnumerable<Explanation> Allowing(Inquiry inquiry, InputFault fault)
    {
        FlightModel allowing = inquiry.Model with { Context = inquiry.Model.Context with { Allowed = fault } };
        return inquiry.Explain(allowing, trial =>
        {
            double[] size = [.. Enumerable.Range(0, fault.Components).Select(index => trial.Final.Values[FaultAllowance.Name, index])];
            double ofSize = Penalties.OfSize(trial.Final, FaultAllowance.Name, largestPlausible: 1);
            double ofChoice = Penalties.OfChoice(inquiry.Leads.Count(fault.Input));
            return new(fault.Cause, fault.Finding!(size), trial) { Penalty = ofSize + ofChoice };
        });
    }
}
