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

    /// <summary>Files that are not the run's, but have names that it may write. One becomes the run's if its date changes.</summary>
    private readonly Dictionary<string, DateTime> strangers;

    private OutputFolder(StoredRun run, FileStream heldLock, Action<string> warn, IEnumerable<string> strangers)
    {
        Run = run;
        this.heldLock = heldLock;
        this.warn = warn;
        this.strangers = strangers.ToDictionary(path => path, File.GetLastWriteTimeUtc);
    }

    public StoredRun Run { get; }

    /// <summary>Starts a run, or carries on with the same one.</summary>
    /// <param name="inputs">Files that the run reads, which nothing may remove.</param>
    public static OutputFolder Claim(Destination destination, RunManifest manifest, string resolvedSettings, IEnumerable<string> inputs)
    {
        FileStream heldLock = Lock(destination.Folder);
        try
        {
            var run = new StoredRun(destination.Folder, manifest with { ResultsBy = Release.Current, Stretches = null });
            var takeover = new FolderTakeover(destination, run, resolvedSettings, [.. inputs]);
            run = takeover.MakeRoom();
            string[] strangers = [.. takeover.Strangers.Where(path => path != run.SettingsPath && File.Exists(path))];
            string[] toWrite = [.. RunFiles.NamesOf(run).Where(name => !strangers.Contains(run.PathOf(name)))];
            run = run with { Manifest = run.Manifest with { Files = toWrite } };
            run.SaveManifest();
            AtomicFile.Write(run.SettingsPath, resolvedSettings);
            return new(run, heldLock, destination.Warn, strangers);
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
            string[] files = [.. RunFiles.NamesOf(Run).Where(IsOwnFile).Distinct().Order(StringComparer.Ordinal)];
            StoredRun ended = Run with { Manifest = Run.Manifest with { Stretches = RunStretch.In(Run), Files = files } };
            if (RunStretch.Mixture(ended, ended.Manifest.Stretches) is { } mixture)
            {
                warn(mixture);
            }

            ended.SaveManifest();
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
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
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

    private bool IsOwnFile(string name)
    {
        string path = Run.PathOf(name);
        return File.Exists(path) && (!strangers.TryGetValue(path, out DateTime written) || written != File.GetLastWriteTimeUtc(path));
    }
}
