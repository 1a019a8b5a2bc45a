using System.Text.RegularExpressions;
using Vbn.Api.Runs.Storing;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Directions;

namespace Vbn.Api.Runs.Claiming;

/// <summary>The names that each kind of run writes in its folder.</summary>
internal static partial class RunFiles
{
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

    /// <summary>
    /// The names that must be free before a run begins. Those of results that only some runs have are checked as they are written.
    /// </summary>
    /// <param name="images">Those that it reads.</param>
    public static IEnumerable<string> Needed(StoredRun run, IEnumerable<string> images)
    {
        IEnumerable<string> tables = TablesOf(run.Manifest).Select(ResultFiles.SightingsOf);
        bool hasUsualTable = run.Manifest.Command == RunKind.NavigateDirections && !tables.Any();
        IEnumerable<string> occasional = ResultFiles.Occasional.Except(hasUsualTable ? [ResultFiles.Sightings] : tables);
        IEnumerable<string> wcs = run.Manifest.Command is RunKind.Solve or RunKind.Calibrate ? images.Select(ResultFiles.WcsOf) : [];
        return NamesOf(run).Except(occasional).Union(RenderedImages(run)).Union(wcs);
    }

    /// <summary>The files now in the folder that have the names of the run's images.</summary>
    public static IEnumerable<string> RenderedImages(StoredRun run) => NamesIn(run, "").Where(name => IsRenderedImage(run, name));

    /// <summary>The same if every frame was a pair of exposures, as those of a near body are.</summary>
    public static IEnumerable<string> PairedImages(StoredRun run) =>
        NamesIn(run, "").Where(name => IsRenderedImage(run, name, filesPerFrame: 2));

    /// <summary>The files that a killed command left under their working names.</summary>
    public static IEnumerable<string> HalfWritten(StoredRun run)
    {
        HashSet<string> names = [.. NamesOf(run)];
        bool IsOfRun(string name) => names.Contains(name) || IsRenderedImage(run, name);
        return NamesIn(run, "").Where(name => name != AtomicFile.FinalName(name) && IsOfRun(AtomicFile.FinalName(name)));
    }

    /// <summary>Of the files in a run's folder, or in one of its subfolders.</summary>
    public static IEnumerable<string> NamesIn(StoredRun run, string subfolder) => Directory.Exists(run.PathOf(subfolder))
        ? Directory.EnumerateFiles(run.PathOf(subfolder)).Select(Path.GetFileName).OfType<string>().Order(StringComparer.Ordinal)
        : [];

    public static IEnumerable<string> CommonNames(StoredRun run)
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
            [.. ResultFiles.OfRenderedSet, FrameList.FileName, .. ResultFiles.OfLabels, .. TablesOf(run).Select(ResultFiles.TableOf)],
        RunKind.Render =>
            [.. ResultFiles.OfRenderedSet, .. TablesOf(run).DefaultIfEmpty(DirectionInstrument.UsualName).Select(ResultFiles.TableOf)],
        RunKind.Score => ResultFiles.OfScore,
        RunKind.Solve => ResultFiles.OfImages,
        RunKind.Calibrate => [.. ResultFiles.OfImages, ResultFiles.Camera],
        RunKind.NavigateDirections =>
            [.. ResultFiles.OfFrames, .. ResultFiles.OfOrbit.Union(TablesOf(run).Select(ResultFiles.SightingsOf))],
        _ => [.. ResultFiles.OfImages, .. ResultFiles.OfOrbit.Union(TablesOf(run).Select(ResultFiles.SightingsOf))],
    };

    private static bool IsRenderedImage(StoredRun run, string name, int filesPerFrame = 1)
    {
        Match frames = RenderedFrames().Match(run.Manifest.Inputs ?? "");
        Match image = RenderedImage().Match(name);
        return run.Manifest.Command == RunKind.Render && frames.Success && image.Success
            && image.Groups["format"].Value == frames.Groups["format"].Value
            && long.Parse(image.Groups["index"].Value) < filesPerFrame * long.Parse(frames.Groups["count"].Value);
    }

    [GeneratedRegex("; tables (?<names>[a-z0-9_ -]+)$")]
    private static partial Regex NamedTables();

    /// <summary>How the manifest of a rendered set says what it holds.</summary>
    [GeneratedRegex("^(?<count>[0-9]{1,18}) (?<format>png|tiff|fits) frames")]
    private static partial Regex RenderedFrames();

    [GeneratedRegex(@"^(?<index>[0-9]{4}|[1-9][0-9]{4,9})\.(?<format>[a-z]+)$")]
    private static partial Regex RenderedImage();
}
