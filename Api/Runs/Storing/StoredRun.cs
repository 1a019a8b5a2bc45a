using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Sets;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Storing;

/// <summary>A run folder, for reading. The run may be unfinished.</summary>
internal sealed record StoredRun(string Folder, RunManifest Manifest)
{
    public const string SamplesJournal = "samples.journal", ImagesJournal = "images.journal", ReportFile = "report.html";

    public RunJournal<SampleResult, StoredSample> Samples => new(
        PathOf(SamplesJournal), result => SampleMapping.Store(result) with { Release = Release.Current.Text }, SampleMapping.Restore);

    public RunJournal<ImageRecord, StoredImage> Images => new(
        PathOf(ImagesJournal), record => ImageMapping.Store(record) with { Release = Release.Current.Text }, ImageMapping.Restore);

    /// <summary>Null for a command that keeps none.</summary>
    public string? JournalName => Manifest.Command switch
    {
        RunKind.Run => SamplesJournal,
        RunKind.Render or RunKind.NavigateDirections or RunKind.Score => null,
        _ => ImagesJournal,
    };

    public string SettingsPath => PathOf(Manifest.SettingsFileName);

    public static StoredRun Open(string folder)
    {
        string path = Path.Combine(folder, RunManifest.FileName);
        if (!File.Exists(path))
        {
            throw new InputException(
                $"{folder}: this is not a run folder, as it has no {RunManifest.FileName}. Give the --out folder of a run.");
        }

        StoredManifest stored = StoredJson.Read<StoredManifest>(path);
        if (stored.Format > RunManifest.CurrentFormat)
        {
            throw new InputException($"{path}: format {stored.Format} is from a later version, {stored.Version}. Use that version of vbn.");
        }

        bool isShardSound = stored.Shard is null || (stored.Shard.Index >= 0 && stored.Shard.Index < stored.Shard.Count);
        if (!isShardSound || stored.Kernels.Any(kernel => kernel?.Path is null) || stored.Stretches?.Any(one => one is null) == true)
        {
            throw new InputException($"{path}: the file is damaged. Restore it, or run again with --force.");
        }

        return new(folder, InputException.At(path, () => ManifestMapping.Restore(stored)));
    }

    /// <summary>Null if the folder holds no run that can be read.</summary>
    public static StoredRun? TryOpen(string folder)
    {
        try
        {
            return Open(folder);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Gives any sample by its number, without reading the others, or null if the folder lacks it.</summary>
    public Func<int, SampleResult?> SamplesByNumber()
    {
        Func<int, SampleResult?> byLine = Samples.Indexed();
        int shards = Manifest.Shard?.Count ?? 1;
        return number => byLine(number / shards) is { } saved && saved.Sample == number ? saved : null;
    }

    public IEnumerable<StoredHeading> Headings() => JournalName is null ? [] : new Journal<StoredHeading>(PathOf(JournalName)).Read();

    /// <summary>The resolved settings, or null if their file is gone or is no longer the one that the run used.</summary>
    public string? IntactSettings()
    {
        string? text = File.Exists(SettingsPath) ? InputFile.ReadText(SettingsPath, maxMegabytes: 1) : null;
        return text is not null && Checksum.OfText(text) == Manifest.SettingsSha256 ? text : null;
    }

    /// <summary>The path of the resolved settings, once they are known to be the ones that the run used.</summary>
    public string VerifiedSettingsPath() => IntactSettings() is not null
        ? SettingsPath
        : throw new InputException(
            $"{SettingsPath}: the file was changed or removed after the run began. Repeat the run's command to restore it.");

    public void SaveManifest() => AtomicFile.Write(PathOf(RunManifest.FileName), StoredJson.Text(ManifestMapping.Store(Manifest)));
}
