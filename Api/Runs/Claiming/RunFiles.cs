using System.Text.RegularExpressions;
using Vbn.Api.Runs.Storing;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Directions;

namespace Vbn.Api.Runs.Claiming;

/// <summary>Tells a run's files from the user's, which may lie anywhere in its folder. What is in doubt is the user's.</summary>
internal static partial class RunFiles
{
    /// <summary>The results that version 0.1.0 wrote, and how each starts. It kept no list of them.</summary>
    private static readonly (RunKind[] Commands, string Name, string Start)[] FirstReleaseFiles =
    [
        ([RunKind.Run], "samples.csv", "case,sample,"),
        ([RunKind.Run], "failures.csv", "case,sample,"),
        ([RunKind.Run], "pairs.csv", "case,sample,"),
        ([RunKind.Run], "history.csv", "case,days,"),
        ([RunKind.Run], "curves.csv", "case,plot,"),
        ([RunKind.Run], "visibility.csv", "days,body,"),
        ([RunKind.Run], "merit.csv", "days,first,"),
        ([RunKind.Run], "summary.json", "{\n  \"format\""),
        ([RunKind.Solve, RunKind.Calibrate, RunKind.Navigate], "attitudes.csv", "file,time,"),
        ([RunKind.Solve, RunKind.Calibrate, RunKind.Navigate], "beacons.csv", "file,time,"),
        ([RunKind.Calibrate], "camera.toml", "# Fitted to"),
        ([RunKind.NavigateDirections], "sightings.csv", "line,time,"),
        ([RunKind.Navigate, RunKind.NavigateDirections], "states.csv", "file,time,"),
        ([RunKind.Navigate, RunKind.NavigateDirections], "smoothed.csv", "file,time,"),
        ([RunKind.Navigate, RunKind.NavigateDirections], "trajectory.oem", "CCSDS_OEM_VERS"),
    ];

    /// <summary>The names that a run of this release may write beside run.json, other than rendered images.</summary>
    public static IEnumerable<string> NamesOf(StoredRun run) => [.. CommonNames(run), .. ResultNames(run.Manifest)];

    /// <summary>How a manifest's inputs end, to name the instruments whose tables the run has.</summary>
    /// <param name="impliesDirections">The text before it stands for a table of directions, where that is the only one.</param>
    public static string Naming(IEnumerable<string> tables, bool impliesDirections)
    {
        string names = string.Join(' ', tables);
        return names == "" || (impliesDirections && names == DirectionInstrument.UsualName) ? "" : $"; tables {names}";
    }

    /// <summary>The instruments that a manifest names so.</summary>
    public static string[] TablesOf(RunManifest run) =>
        NamedTables().Match(run.Inputs ?? "") is { Success: true } named ? named.Groups["names"].Value.Split(' ') : [];

    /// <summary>The files now in the folder that a run would write over, or would take for its own.</summary>
    /// <param name="images">Those that it reads.</param>
    public static IEnumerable<string> InTheWayOf(StoredRun run, IEnumerable<string> images) =>
        [.. Existing(run, NamesOf(run)), .. RenderedImages(run), .. SubfolderFiles.WcsNamedAfter(run, images)];

    /// <summary>The files now in the folder that the run wrote, other than run.json.</summary>
    public static IEnumerable<string> WrittenBy(StoredRun run) =>
        [.. Existing(run, ListedNames(run)), .. RenderedImages(run), .. SubfolderFiles.WrittenBy(run)];

    /// <summary>The names that a run wrote beside run.json.</summary>
    private static IEnumerable<string> ListedNames(StoredRun run)
    {
        RunManifest manifest = run.Manifest;
        if (manifest.Files is { } listed)
        {
            // Only a name that such a run writes is believed, whatever has been put in run.json.
            return NamesOf(run).Intersect(listed);
        }

        if (manifest.Command == RunKind.Render)
        {
            return NamesOf(run);
        }

        IEnumerable<string> results = FirstReleaseFiles
            .Where(file => file.Commands.Contains(manifest.Command) && InputFile.StartsWith(run.PathOf(file.Name), file.Start))
            .Select(file => file.Name);
        return [.. CommonNames(run), .. results];
    }

    public static IEnumerable<string> RenderedImages(StoredRun run)
    {
        Match frames = RenderedFrames().Match(run.Manifest.Inputs ?? "");
        if (run.Manifest.Command != RunKind.Render || !frames.Success)
        {
            return [];
        }

        long count = long.Parse(frames.Groups["count"].Value);
        return SubfolderFiles.Matching(run.Folder, name =>
        {
            Match image = RenderedImage().Match(name);
            return image.Success && image.Groups["format"].Value == frames.Groups["format"].Value
                && long.Parse(image.Groups["index"].Value) < count;
        });
    }

    private static IEnumerable<string> CommonNames(StoredRun run)
    {
        yield return run.Manifest.SettingsFileName;
        if (run.JournalName is { } journal)
        {
            yield return journal;
        }

        if (run.Manifest.Command != RunKind.Render)
        {
            yield return Timing.FileName;
            yield return StoredRun.ReportFile;
        }
    }

    private static IEnumerable<string> ResultNames(RunManifest run) => run.Command switch
    {
        RunKind.Run => ResultFiles.OfCampaign,
        RunKind.Render when RenderedFrames().IsMatch(run.Inputs ?? "") =>
            [.. ResultFiles.OfRenderedSet, FrameList.FileName, .. TablesOf(run).Select(ResultFiles.TableOf)],
        RunKind.Render =>
            [.. ResultFiles.OfRenderedSet, .. TablesOf(run).DefaultIfEmpty(DirectionInstrument.UsualName).Select(ResultFiles.TableOf)],
        RunKind.Solve => ResultFiles.OfImages,
        RunKind.Calibrate => [.. ResultFiles.OfImages, ResultFiles.Camera],
        RunKind.NavigateDirections => ResultFiles.OfOrbit.Union(TablesOf(run).Select(ResultFiles.SightingsOf)),
        _ => [.. ResultFiles.OfImages, .. ResultFiles.OfOrbit.Union(TablesOf(run).Select(ResultFiles.SightingsOf))],
    };

    private static IEnumerable<string> Existing(StoredRun run, IEnumerable<string> names) =>
        SubfolderFiles.Matching(run.Folder, names.ToHashSet().Contains);

    [GeneratedRegex("; tables (?<names>[a-z0-9_ -]+)$")]
    private static partial Regex NamedTables();

    /// <summary>How the manifest of a rendered set says what it holds.</summary>
    [GeneratedRegex("^(?<count>[0-9]{1,18}) (?<format>png|tiff|fits) frames")]
    private static partial Regex RenderedFrames();

    [GeneratedRegex(@"^(?<index>[0-9]{4}|[1-9][0-9]{4,9})\.(?<format>[a-z]+)$")]
    private static partial Regex RenderedImage();
}
