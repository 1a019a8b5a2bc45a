using Vbn.Core;

namespace Vbn.Pipeline.Instruments;

/// <summary>What one instrument gave at one time, such as a frame's stars or a row of a table.</summary>
/// <param name="Epoch">By the on-board clock.</param>
internal abstract record Reading(Epoch Epoch)
{
    /// <summary>Times that went through text or a journal may differ by this, and still be the same.</summary>
    private const double TieS = 1e-6;

    /// <summary>The instrument's name.</summary>
    public string Instrument { get; init; } = "";

    /// <summary>It repeats an earlier reading exactly, and is not used.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Equal for two readings only if one is a copy of the other. Null where that cannot be told.</summary>
    public virtual object? Fingerprint => null;

    /// <summary>Its instrument's next reading can be measured against it.</summary>
    public virtual bool IsWorthRemembering => false;

    /// <summary>With its instrument's last reading that was worth remembering.</summary>
    public virtual Reading Following(Reading earlier) => this;

    /// <summary>Two streams in time order as one. At equal times the first's come first.</summary>
    public static IEnumerable<Reading> Merged(IEnumerable<Reading> first, IReadOnlyList<Reading> second)
    {
        int next = 0;
        foreach (Reading reading in first)
        {
            while (next < second.Count && reading.Epoch.SecondsSince(second[next].Epoch) > TieS)
            {
                yield return second[next++];
            }

            yield return reading;
        }

        while (next < second.Count)
        {
            yield return second[next++];
        }
    }
}
