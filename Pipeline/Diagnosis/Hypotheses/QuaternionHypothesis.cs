using Vbn.Navigation.Checks;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>Frames without stars rest on supplied attitudes that are written in another convention.</summary>
internal sealed class QuaternionHypothesis : IHypothesis
{
    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        bool restsOnSupplied = inquiry.Sample.Any(reading => reading is FrameReading { RestsOnSuppliedAttitude: true });
        if (!inquiry.IsTroubled || !restsOnSupplied)
        {
            yield break;
        }

        foreach (QuaternionConvention convention in QuaternionConvention.Others)
        {
            if (inquiry.Try(inquiry.Model, inquiry.Sample.Select(reading => Reread(reading, convention))) is { } trial)
            {
                string message = $"The supplied quaternions fit as {convention.Account}. {QuaternionConvention.Cure}";
                int wonBack = trial.Statistics.Used - inquiry.Baseline.Statistics.Used;
                yield return new(Cause.QuaternionOrder, message, trial) { MendsAPart = wonBack >= Inquiry.FewestWonBack };
            }
        }
    }

    private static Reading Reread(Reading reading, QuaternionConvention convention) =>
        (reading as FrameReading)?.WithSupplied(read => convention.Meant(read)) ?? reading;
}
