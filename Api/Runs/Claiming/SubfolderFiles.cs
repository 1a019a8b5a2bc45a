using System.Text.RegularExpressions;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;

namespace Vbn.Api.Runs.Claiming;

/// <summary>A run's own files in wcs/, inspect/, slurm/ and shards/. Each is known by what the run's other files say of it.</summary>
internal static partial class SubfolderFiles
{
    private const string WcsExtension = ".wcs";

    public static IEnumerable<string> WrittenBy(StoredRun run) => run.Manifest.Command switch
    {
        RunKind.Run => [.. CampaignPictures(run), .. ScriptsAndLogs(run), .. ShardFiles(run)],
        RunKind.Solve or RunKind.Calibrate => [.. WcsFiles(run), .. BatchPictures(run)],
        RunKind.Navigate => BatchPictures(run),
        _ => [],
    };

    /// <summary>Those that a run on these images would write over.</summary>
    public static IEnumerable<string> WcsNamedAfter(StoredRun run, IEnumerable<string> images)
    {
        if (run.Manifest.Command is not (RunKind.Solve or RunKind.Calibrate))
        {
            return [];
        }

        HashSet<string> names = [.. images.Select(image => ResultFiles.WcsStem(image) + WcsExtension)];
        return Matching(run.PathOf(ResultFiles.WcsFolder), names.Contains);
    }

    /// <summary>The files of a folder whose names pass a test, with any that a killed command left half written.</summary>
    public static IEnumerable<string> Matching(string folder, Func<string, bool> isWanted) => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder).Where(path => isWanted(AtomicFile.FinalName(path))).Order(StringComparer.Ordinal)
        : [];

    private static IEnumerable<string> WcsFiles(StoredRun run)
    {
        try
        {
            HashSet<string> listed = [.. CsvInput.Read(run.PathOf(ResultFiles.Attitudes), "wcs").Select(row => row["wcs"])];
            return Matching(run.PathOf(ResultFiles.WcsFolder), name => listed.Contains($"{ResultFiles.WcsFolder}/{name}"));
        }
        catch (InputException)
        {
            // The table comes last, so a run that was stopped has only its journal.
            return WcsNamedAfter(run, ImageNames(run));
        }
    }

    private static IEnumerable<string> BatchPictures(StoredRun run)
    {
        var stems = new Lazy<HashSet<string>>(() => [.. ImageNames(run).Select(InspectFiles.StemOfImage)]);
        return Pictures(run, stem => stems.Value.Contains(stem));
    }

    private static IEnumerable<string> CampaignPictures(StoredRun run)
    {
        string[] cases = CaseNames(run);
        return Pictures(run, stem =>
        {
            Match numbers = SampleAndFrame().Match(stem);
            return numbers.Success && cases.Any(name => stem == InspectFiles.StemOfFrame(
                cases.Length > 1 ? name : null, int.Parse(numbers.Groups[1].Value), int.Parse(numbers.Groups[2].Value)));
        });
    }

    private static IEnumerable<string> Pictures(StoredRun run, Func<string, bool> isOwnStem) => Matching(
        run.PathOf(OutputFolder.InspectFolder),
        name => Path.GetExtension(name) is InspectFiles.PictureExtension or InspectFiles.AccountExtension
            && isOwnStem(Path.GetFileNameWithoutExtension(name)));

    private static IEnumerable<string> ScriptsAndLogs(StoredRun run) =>
        SlurmFiles.AreIn(run) ? Matching(run.PathOf(OutputFolder.SlurmFolder), SlurmFiles.IsScriptOrLog) : [];

    private static IEnumerable<string> ShardFiles(StoredRun run)
    {
        string parent = run.PathOf(OutputFolder.ShardsFolder);
        var identity = RunIdentity.Of(run);
        foreach (string folder in Directory.Exists(parent) ? Directory.GetDirectories(parent) : [])
        {
            if (StoredRun.TryOpen(folder) is { Manifest.Shard: { } shard } part
                && Path.GetFileName(folder) == SlurmFiles.ShardFolderName($"{shard.Index}", shard.Count)
                && new DirectoryInfo(folder).LinkTarget is null
                && identity.DifferenceBesideShard(RunIdentity.Of(part)) is null)
            {
                foreach (string file in RunFiles.WrittenBy(part).Append(part.PathOf(RunManifest.FileName)))
                {
                    yield return file;
                }
            }
        }
    }

    /// <summary>None if the journal cannot be read.</summary>
    private static string[] ImageNames(StoredRun run)
    {
        try
        {
            return [.. run.Headings().Select(line => line.File).OfType<string>()];
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>None if the settings cannot be read.</summary>
    private static string[] CaseNames(StoredRun run)
    {
        try
        {
            return [.. (TomlReader.ReadFile(run.SettingsPath).Find("cases")?.Table ?? []).Keys];
        }
        catch (InputException)
        {
            return [];
        }
    }

    [GeneratedRegex("sample-([0-9]{1,9})-frame-([0-9]{1,9})$")]
    private static partial Regex SampleAndFrame();
}
