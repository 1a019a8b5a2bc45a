using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Navigation.State;

namespace Vbn.Simulation.Truth;

/// <summary>Gauss–Markov processes of three components each, as they really run. Each is constant over a short step.</summary>
internal sealed class GaussMarkovNoise
{
    /// <summary>A step is this share of the shortest correlation time.</summary>
    private const double StepShare = 0.05;

    private readonly GaussMarkov[] processes;
    private readonly ErrorSource errors;
    private readonly Vec3[] values;
    private readonly double stepS;
    private Epoch nextStep;

    public GaussMarkovNoise(IEnumerable<GaussMarkov> processes, Epoch start, ErrorSource errors)
    {
        this.processes = [.. processes.Where(process => process.Sigma > 0)];
        this.errors = errors;
        values = Array.ConvertAll(this.processes, process => process.Sigma * errors.NextVector());

        // Without errors there is nothing to step for.
        stepS = values.All(value => value == default)
            ? double.MaxValue
            : StepShare * this.processes.Min(process => process.CorrelationTimeS);
        nextStep = start.PlusSeconds(stepS);
    }

    /// <summary>Of all the processes, in the present stretch.</summary>
    public Vec3 Sum { get; private set; }

    /// <summary>Enters the step that holds an epoch, and returns its end, or the limit if that is sooner. Ask in time order.</summary>
    public Epoch BeginStretch(Epoch start, Epoch limit)
    {
        for (; nextStep <= start; nextStep = nextStep.PlusSeconds(stepS))
        {
            for (int index = 0; index < processes.Length; index++)
            {
                (double kept, double newSigma) = processes[index].Over(stepS);
                values[index] = kept * values[index] + newSigma * errors.NextVector();
            }
        }

        Sum = values.Aggregate(Vec3.Zero, (sum, next) => sum + next);
        return nextStep < limit ? nextStep : limit;
    }
}
