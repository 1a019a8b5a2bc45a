using Vbn.Formats.Stored;

namespace Vbn.Api.Runs.Storing;

/// <summary>The samples or images of a run that one release made. In merged shards, the stretches take turns.</summary>
/// <param name="First">A sample's number, or an image's place in the batch from 0.</param>
internal sealed record RunStretch(Release Release, int Count, int First, int Last)
{
    /// <summary>From the journal, in which every line names its release. Null for a command that keeps none.</summary>
    public static IReadOnlyList<RunStretch>? In(StoredRun run)
    {
        if (run.JournalName is null)
        {
            return null;
        }

        OrderedDictionary<Release, RunStretch> stretches = [];
        foreach ((int index, StoredHeading line) in run.Headings().Index())
        {
            var release = Release.Parse(line.Release);
            int number = line.Sample ?? index;
            stretches[release] = stretches.TryGetValue(release, out RunStretch? sofar)
                ? sofar with { Count = sofar.Count + 1, Last = number }
                : new(release, 1, number, number);
        }

        return [.. stretches.Values];
    }

    /// <summary>A sentence for the user, or null if one release made the whole folder.</summary>
    /// <param name="stretches">The run's own.</param>
    public static string? Mixture(StoredRun run, IReadOnlyList<RunStretch>? stretches)
    {
        Release resultsBy = run.Manifest.ResultsBy;
        if (stretches is null || stretches.All(stretch => stretch.Release == resultsBy))
        {
            return null;
        }

        string noun = run.Manifest.Command == RunKind.Run ? "sample" : "image";
        string parts = string.Join(" and ", stretches.Select(stretch => $"{Plural.Count(stretch.Count, noun)} from {stretch.Release}"));
        return stretches.Count == 1
            ? $"{run.Folder} has {parts}, and its results are worked out from that release's journal by {resultsBy}."
            : $"{run.Folder} mixes releases: it has {parts}, and its results are worked out by {resultsBy}. "
                + "For one release throughout, run all of it again with --force.";
    }
}
