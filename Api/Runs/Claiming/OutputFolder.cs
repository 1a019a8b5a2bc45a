using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Images;

namespace Vbn.Api.Runs.Claiming;

/// <summary>A run folder, held for writing. It deletes only what a run wrote, and only when told to.</summary>
internal sealed class OutputFolder : IDisposable
{
    public const string ShardsFolder = "shards", SlurmFolder = "slurm", InspectFolder = "inspect";
    private const string LockFile = ".lock";

    private readonly FileStream heldLock;
    private readonly Action<string> warn;

    private OutputFolder(StoredRun run, OwnFiles files, FileStream heldLock, Action<string> warn)
    {
        Run = run;
        Files = files;
        this.heldLock = heldLock;
        this.warn = warn;
    }

    public StoredRun Run { get; }

    /// <summary>All that the run writes goes through this.</summary>
    public OwnFiles Files { get; }

    /// <summary>The folder has the report that this release wrote for this run. A report is written only once a run is whole.</summary>
    public bool HasReport { get; private init; }

    /// <summary>Starts a run, or carries on with the same one.</summary>
    /// <param name="inputs">Files that the run reads, which nothing may remove.</param>
    public static OutputFolder Claim(Destination destination, RunManifest manifest, string resolvedSettings, IEnumerable<string> inputs)
    {
        FileStream heldLock = Lock(destination.Folder);
        try
        {
            var run = new StoredRun(destination.Folder, manifest with { ResultsBy = Release.Current, Stretches = null });
            Release? last = StoredRun.TryOpen(destination.Folder)?.Manifest.ResultsBy;
            (run, OwnFiles files) = new FolderTakeover(destination, run, resolvedSettings, [.. inputs]).MakeRoom();
            if (run.JournalName is { } journal)
            {
                files.Reserve(journal);
            }

            run = SaveWithRecord(run, files);
            files.Write(run.Manifest.SettingsFileName, resolvedSettings);
            return new(run, files, heldLock, destination.Warn)
            {
                HasReport = last == Release.Current && files.OwnershipOf(StoredRun.ReportFile) == Ownership.Own,
            };
        }
        catch
        {
            heldLock.Dispose();
            throw;
        }
    }

    public static string ImageName(int frame, ImageFormat format) => $"{frame:D4}.{StoredJson.Name(format)}";

    /// <summary>This folder, still held once some work is done in it. If the work fails, the folder is let go.</summary>
    public OutputFolder After(Action<StoredRun> work)
    {
        try
        {
            work(Run);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Notes in run.json what has been written and by which releases, and lets the folder go.</summary>
    public void Dispose()
    {
        try
        {
            StoredRun ended = Run with { Manifest = Run.Manifest with { Stretches = RunStretch.In(Run) } };
            if (RunStretch.Mixture(ended, ended.Manifest.Stretches) is { } mixture)
            {
                warn(mixture);
            }

            SaveWithRecord(ended, Files);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // The folder is then as a kill would leave it, and the error that stopped the command is the one to report.
            warn($"{Run.PathOf(RunManifest.FileName)} was not brought up to date ({error.Message.TrimEnd('.')}).");
        }
        finally
        {
            heldLock.Dispose();
        }
    }

    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, LockFile);
        try
        {
            Directory.CreateDirectory(folder);

            // Ours is empty. Someone else's file of that name serves as well, and stays.
            FileOptions options = new FileInfo(path) is { Exists: true, Length: > 0 } ? FileOptions.None : FileOptions.DeleteOnClose;
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                error is IOException && File.Exists(path)
                    ? $"{folder}: another vbn is writing there. Wait for it, or choose another --out."
                    : $"{folder}: cannot write there ({error.Message.TrimEnd('.')}). Choose another --out.",
                error);
        }
    }

    /// <summary>Moves the ledger into run.json.</summary>
    private static StoredRun SaveWithRecord(StoredRun run, OwnFiles files)
    {
        SortedDictionary<string, string> written = files.Record();
        string[] listed = [.. written.Keys.Intersect(RunFiles.NamesOf(run)).Where(name => File.Exists(run.PathOf(name)))];
        StoredRun saved = run with { Manifest = run.Manifest with { Written = written, Files = listed } };
        saved.SaveManifest();
        File.Delete(files.LedgerPath);
        return saved;
    }
}
