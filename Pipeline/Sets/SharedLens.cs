using Vbn.Core;

namespace Vbn.Pipeline.Sets;

/// <summary>
/// Most batches come from one camera, so the lens that is found first is tried first on the other photographs. Which lens that is
/// depends only on the batch's order, and never on the threads or on where a run was stopped.
/// </summary>
internal static class SharedLens
{
    /// <summary>Until there is a lens, photographs are solved one at a time. After so many, the rest go on without one.</summary>
    private const int MostPilots = 3;

    /// <param name="saved">The batch's first photographs, which an earlier command has been through.</param>
    /// <param name="left">The rest. They are given back in their order.</param>
    /// <param name="identify">Solves one photograph, given a lens to try first or null.</param>
    public static IEnumerable<ImageRecord> Identify(
        IEnumerable<ImageRecord> saved, IEnumerable<ImageRecord> left, int threads, Func<ImageRecord, CameraModel?, ImageRecord> identify)
    {
        List<ImageRecord> pilots = [.. saved.Take(MostPilots)];
        var waiting = new Queue<ImageRecord>(left);
        while (FirstLens(pilots) is null && pilots.Count < MostPilots && waiting.TryDequeue(out ImageRecord? next))
        {
            pilots.Add(identify(next, null));
            yield return pilots[^1];
        }

        CameraModel? lens = FirstLens(pilots);
        foreach (ImageRecord record in OrderedParallel.Map(waiting, threads, listed => identify(listed, lens)))
        {
            yield return record;
        }
    }

    /// <summary>A lens that came with a caution may not hold across the frame, and is not passed on.</summary>
    private static CameraModel? FirstLens(List<ImageRecord> pilots) =>
        pilots.Find(pilot => pilot.Fix is { Field: not null, Diagnosis: null })?.Fix?.Field?.Camera.ToModel();
}
