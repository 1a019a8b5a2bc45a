using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;

namespace Vbn.Api.Runs.Claiming;

/// <summary>Decides whether a command may write in a folder, and clears away the run that it replaces.</summary>
internal sealed class FolderTakeover
{
    private readonly Destination destination;
    private readonly StoredRun run;
    private readonly RunIdentity identity;
    private readonly IReadOnlyList<string> inputs;
    private readonly StoredRun? held;
    private readonly string[] heldFiles;

    /// <param name="inputs">Files that the run reads.</param>
    public FolderTakeover(Destination destination, StoredRun run, string resolvedSettings, IReadOnlyList<string> inputs)
    {
        this.destination = destination;
        this.run = run;
        this.inputs = inputs;
        identity = new(run.Manifest, () => TomlReader.Read(resolvedSettings, run.SettingsPath));

        bool mustOpen = !destination.Force && File.Exists(run.PathOf(RunManifest.FileName));
        held = mustOpen ? StoredRun.Open(run.Folder) : StoredRun.TryOpen(run.Folder);
        heldFiles = held is null ? [] : [.. RunFiles.WrittenBy(held)];
        Strangers = [.. RunFiles.InTheWayOf(run, inputs).Except(heldFiles)];
    }

    /// <summary>The user's files that have names which the run may write.</summary>
    public IReadOnlyList<string> Strangers { get; }

    /// <returns>The run, with what it inherits from the one that it carries on.</returns>
    public StoredRun MakeRoom()
    {
        string? difference = held is null ? null : RunIdentity.Of(held).Difference(identity);
        if (held is not null && difference is null && !destination.Force)
        {
            return CarryOn(held);
        }

        RefuseToReplaceInputs();
        if (!destination.Force && difference is not null)
        {
            throw InTheWay($"holds a different run, which differs in its {difference}");
        }

        if (!destination.Force && Strangers.Count > 0)
        {
            throw InTheWay($"already has a {Path.GetRelativePath(run.Folder, Strangers[0])}");
        }

        // A journal or an image would pass for work that is done. Any other stranger is replaced only if the run does write it.
        IEnumerable<string> journals = run.JournalName is { } journal ? [run.PathOf(journal)] : [];
        Delete([.. heldFiles, .. journals, .. RunFiles.RenderedImages(run)]);
        return run;
    }

    private StoredRun CarryOn(StoredRun same)
    {
        Release last = same.Manifest.ResultsBy;
        if (last.Number > Release.Current.Number)
        {
            throw new InputException($"{run.Folder}: its run is from {last}, which is later than this one. Carry on with that version.");
        }

        if (last != Release.Current)
        {
            RefuseNewlyWrittenNames();
            RemakeIfUnjournalled(last);
        }

        foreach (FormerDefault former in FormerDefaults.HeldBy(same))
        {
            destination.Say(
                $"The run keeps {former.Key} = {former.Value}, the default of {same.Manifest.BegunBy}. "
                + "--force starts afresh with today's.");
        }

        return run with { Manifest = run.Manifest with { BegunBy = same.Manifest.BegunBy } };
    }

    /// <summary>This release may write a file that the last did not, and whose name the user has taken.</summary>
    private void RefuseNewlyWrittenNames()
    {
        if (Strangers.FirstOrDefault(path => Path.GetFileName(path) == AtomicFile.FinalName(path)) is { } stranger)
        {
            throw new InputException(
                $"{stranger}: this is not as the run wrote it, and carrying on may write over it. Move it, then repeat the command.");
        }
    }

    /// <summary>A set's truth comes from flying it again, and might not fit the images of another release.</summary>
    private void RemakeIfUnjournalled(Release last)
    {
        if (run.JournalName is null)
        {
            RefuseToReplaceInputs();
            Delete([.. heldFiles.Where(path => path != run.SettingsPath)]);
            destination.Warn(
                $"{run.Folder} was made by {last}. So as not to mix releases, {Release.Current} makes all of it again.");
        }
    }

    private void RefuseToReplaceInputs()
    {
        HashSet<string> doomed = [.. heldFiles.Concat(Strangers).Select(Path.GetFullPath)];
        if (inputs.Select(Path.GetFullPath).FirstOrDefault(doomed.Contains) is { } needed)
        {
            throw new InputException($"{run.Folder}: a new run there would replace its own input, {needed}. Choose another --out.");
        }
    }

    private InputException InTheWay(string fault) =>
        new($"{run.Folder}: the folder {fault}. Choose another --out, or give --force to replace it.");

    /// <summary>A subfolder goes too, if this empties it.</summary>
    private void Delete(string[] files)
    {
        Array.ForEach(files, File.Delete);
        string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(run.Folder));
        foreach (string parent in files.Select(file => Path.GetDirectoryName(Path.GetFullPath(file))).OfType<string>().Distinct())
        {
            DirectoryInfo? folder = new(parent);
            while (folder is { Exists: true, LinkTarget: null } && folder.FullName != root && !folder.EnumerateFileSystemInfos().Any())
            {
                folder.Delete();
                folder = folder.Parent;
            }
        }
    }
}
