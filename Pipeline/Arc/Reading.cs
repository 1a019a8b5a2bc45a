using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>One item of a user's set: a frame or a direction.</summary>
internal abstract record Reading(Epoch Epoch)
{
    /// <summary>It repeats an earlier reading exactly, and is not used.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Two streams in time order as one. At equal times the first's come first.</summary>
    public static IEnumerable<Reading> Merged(IEnumerable<Reading> first, IReadOnlyList<Reading> second)
    {
        int next = 0;
        foreach (Reading reading in first)
        {
            while (next < second.Count && second[next].Epoch < reading.Epoch)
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

/// <param name="Fix">Null if the file was unreadable.</param>
internal sealed record FrameReading(Epoch Epoch, StarFix? Fix) : Reading(Epoch)
{
    public StarFix? UsableFix => IsCopy ? null : Fix;
}

/// <param name="Line">In the user's table.</param>
internal sealed record DirectionReading(Epoch Epoch, Body Body, Vec3 Direction, Angle Sigma, long Line) : Reading(Epoch)
{
    public DirectionSighting Sighting => new(Epoch, Body, Direction, Sigma);
}
