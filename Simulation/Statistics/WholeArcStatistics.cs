using Vbn.Core;
using Vbn.Navigation.Checks;

namespace Vbn.Simulation.Statistics;

/// <summary>The whole-arc solutions of one case over its samples, and their verdicts.</summary>
internal sealed class WholeArcStatistics
{
    private readonly int[] verdicts = new int[Enum.GetValues<Verdict>().Length];
    private StateVector errorSquares, sigmaSquares;
    private double neesSum;

    /// <summary>Of the good ones, those that end outside their protection level.</summary>
    public int Misleading { get; private set; }

    /// <summary>The samples that gave an orbit, whatever its verdict.</summary>
    public int Solved { get; private set; }

    /// <summary>How often each cause was the likeliest.</summary>
    public SortedDictionary<string, int> Causes { get; } = new(StringComparer.Ordinal);

    /// <summary>The root mean square at the last reading.</summary>
    public StateVector Error => errorSquares.Map(sum => Math.Sqrt(sum / Solved));

    public StateVector Sigma => sigmaSquares.Map(sum => Math.Sqrt(sum / Solved));

    public double Nees => neesSum / Solved;

    public int Count(Verdict verdict) => verdicts[(int)verdict];

    public void Add(WholeArcResult result)
    {
        verdicts[(int)result.Verdict]++;
        Misleading += result.IsMisleading ? 1 : 0;
        if (result.Cause is { } cause)
        {
            Causes[cause] = Causes.GetValueOrDefault(cause) + 1;
        }

        if (result.End is { IsEstimated: true } end)
        {
            Solved++;
            errorSquares += end.Error.Map(value => value * value);
            sigmaSquares += end.Sigma.Map(value => value * value);
            neesSum += end.Nees;
        }
    }
}
