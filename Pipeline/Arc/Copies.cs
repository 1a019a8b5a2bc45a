using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Arc;

/// <summary>Finds readings that repeat an earlier one to the last bit. Noise never does that, so they are copies.</summary>
internal static class Copies
{
    public static IEnumerable<Reading> Marked(IEnumerable<Reading> readings)
    {
        HashSet<(string Instrument, object Fingerprint)> seen = [];
        foreach (Reading reading in readings)
        {
            bool isCopy = reading.Fingerprint is { } fingerprint && !seen.Add((reading.Instrument, fingerprint));
            yield return isCopy ? reading with { IsCopy = true } : reading;
        }
    }

    public static Finding? Finding(OrbitSolution solution)
    {
        if (solution.Copies.Count == 0)
        {
            return null;
        }

        Epoch first = solution.Fit.Nodes[solution.NodeOf(solution.Copies.Min())].Epoch;
        return new(
            Cause.Duplicates,
            $"{solution.Copies.Count:N0} of {solution.Readings:N0} frames or directions repeat an earlier one exactly, the first at "
            + $"{IsoTime.Format(first)}. Only the earliest of each was used. Remove the copies, and check the time of the one that stays.");
    }
}
