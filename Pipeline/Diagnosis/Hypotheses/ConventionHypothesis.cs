using Vbn.Navigation.Checks;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>One instrument's readings are in another convention than its settings say. The instrument knows which there are.</summary>
internal sealed class ConventionHypothesis(Cause cause) : IHypothesis
{
    public IEnumerable<Explanation> Test(Inquiry inquiry) =>
        from instrument in inquiry.IsTroubled ? inquiry.Model.Instruments : []
        let own = inquiry.Sample.Where(reading => reading.Instrument == instrument.Name).ToList()
        where own.Count > 0
        from other in instrument.Rereadings(own)
        where other.Cause == cause
        let model = inquiry.Model with { Context = other.Settings(inquiry.Model.Context) }
        let trial = inquiry.TryAfresh(model, [.. inquiry.Sample.Select(one => one.Instrument == instrument.Name ? other.Meant(one) : one)])
        where trial is not null
        select new Explanation(other.Cause, other.Message, trial);
}
