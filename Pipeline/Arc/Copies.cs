using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Finds readings that repeat an earlier one to the last bit. Noise never does that, so they are copies.</summary>
internal static class Copies
{
    public static IEnumerable<Reading> Marked(IEnumerable<Reading> readings)
    {
        Dictionary<(int, Vec3), int> firstWith = [];
        foreach ((int index, Reading reading) in readings.Index())
        {
            bool isCopy = Contents(reading) is { } contents && !firstWith.TryAdd(contents, index);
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

    /// <summary>Null for a frame that shows nothing.</summary>
    private static (int, Vec3)? Contents(Reading reading) => reading switch
    {
        DirectionReading direction => (direction.Body.NaifId, direction.Direction),
        FrameReading { Fix.Detection.Centroids: [_, ..] centroids } => (int.MinValue + centroids.Count, SumOf(centroids)),
        _ => null,
    };

    private static Vec3 SumOf(IEnumerable<Centroid> centroids) =>
        centroids.Aggregate(Vec3.Zero, (sum, one) => sum + new Vec3(one.Position.X, one.Position.Y, one.FluxDn));
}
