using Vbn.Navigation.Checks;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>
/// A moon or a field that is known to be missing pulls harder than its allowance, as in a very near pass or on a lumpy body.
/// </summary>
internal sealed class MissingGravityHypothesis : IHypothesis
{
    private static readonly double[] Factors = [5, 25];

    public IEnumerable<Explanation> Test(Inquiry inquiry) => inquiry.IsTroubled && inquiry.Model.LacksGravity
        ? Factors.SelectMany(factor => Wider(inquiry, factor))
        : [];

    private static IEnumerable<Explanation> Wider(Inquiry inquiry, double factor)
    {
        FlightModel model = inquiry.Model;
        FlightModel wider = model with { Filter = model.Filter with { MissingGravityScale = factor * model.Filter.MissingGravityScale } };
        string evidence = $"The sightings fit if the moons or the gravity field that are missing pull {factor} times as hard as is usual."
            + (model.LacksMoons ? " A burn that is not listed could look the same." : "");
        return inquiry.Explain(wider, trial => new(Cause.Forces, $"{evidence} Add them, or raise filter.missing_gravity_scale.", trial)
        {
            // The pass of a moon acts as a burn does.
            Outranks = model.LacksMoons ? Cause.Manoeuvre : null,
            Relaxation = wider,
            RelaxedMessage = $"{evidence} The solution allows for that.",
        });
    }
}
