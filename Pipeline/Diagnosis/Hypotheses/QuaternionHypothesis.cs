using Vbn.Navigation.Checks;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>Frames without stars rest on supplied attitudes that are written in another convention.</summary>
internal sealed class QuaternionHypothesis : IHypothesis
{
    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        bool restsOnSupplied = inquiry.Sample.Any(reading => reading is FrameReading { Fix.Field: { Supplied: not null, Stars.Count: 0 } });
        if (!inquiry.Health.IsTroubled || !restsOnSupplied)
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

    private static Reading Reread(Reading reading, QuaternionConvention convention)
    {
        if (reading is not FrameReading { Fix: { Field: { Supplied: { } supplied } field } fix } frame)
        {
            return reading;
        }

        IdentifiedField changed = field with { Supplied = supplied with { Rotation = convention.Meant(supplied.Rotation) } };
        return frame with { Fix = fix with { Field = changed } };
    }
}
