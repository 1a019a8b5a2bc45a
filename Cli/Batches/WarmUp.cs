using System.Text.Json;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Formats.Files;
using Vbn.Pipeline.Sets;
using Vbn.Reports;

namespace Vbn.Cli.Batches;

/// <summary>
/// For one photograph most of the time is start-up, which a second core can share. Nothing waits for this work: whatever it has not
/// done, or has failed at, is done where it is needed.
/// </summary>
internal static class WarmUp
{
    /// <summary>In the order in which the command needs them: the index, the journal's form, and the report's drawing.</summary>
    public static void ForPhotographs(PhotoSolver solver, ImageRecord first) => _ = Task.Run(() =>
    {
        if (BatchLoader.MetadataOf(first) is { } header)
        {
            solver.Prepare(header.Width, header.Height, header.Hints);
        }

        _ = JsonSerializer.Serialize(ImageMapping.Store(first), StoredJson.Compact);
        _ = Assets.Typeface;
    });
}
