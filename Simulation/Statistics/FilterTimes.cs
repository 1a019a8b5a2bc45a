using MathNet.Numerics.Statistics;

namespace Vbn.Simulation.Statistics;

/// <summary>How long each case's filter takes for a sample. Safe to share between threads.</summary>
internal sealed class FilterTimes
{
    private const int KeptSamples = 1000;

    private readonly SortedDictionary<string, List<double>> byCase = new(StringComparer.Ordinal);

    /// <summary>The median of the later half of the samples kept, as the earlier ones run while the code is still being compiled.</summary>
    public SortedDictionary<string, double> MedianMs() =>
        new(byCase.ToDictionary(entry => entry.Key, entry => entry.Value.Skip(entry.Value.Count / 2).Median()), StringComparer.Ordinal);

    public void Add(string caseName, TimeSpan time)
    {
        lock (byCase)
        {
            byCase.TryAdd(caseName, []);
            if (byCase[caseName].Count < KeptSamples)
            {
                byCase[caseName].Add(time.TotalMilliseconds);
            }
        }
    }
}
