using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Files;

namespace Vbn.Api.Runs.Storing;

internal sealed record KernelRecord(string Path, string Sha256);

/// <summary>The user's kernels, opened over the bundled one.</summary>
internal sealed class Kernels(IReadOnlyList<string> paths)
{
    public Ephemeris Ephemeris { get; } = KernelInput.Open(paths);

    public KernelRecord[] Records() => [.. paths.Select(path => new KernelRecord(Path.GetFullPath(path), Checksum.OfFile(path)))];

    /// <summary>The kernels that a stored run used, from where they were or from where the user says that they are now.</summary>
    public static Kernels Of(StoredRun run, string[] moved)
    {
        IReadOnlyList<KernelRecord> used = run.Manifest.Kernels;
        if (moved.Length == 0 && used.FirstOrDefault(kernel => !File.Exists(kernel.Path)) is { } missing)
        {
            throw new InputException($"{run.Folder}: its kernel {missing.Path} is not there. Say where its kernels are with --kernel.");
        }

        var kernels = new Kernels(moved.Length > 0 ? moved : [.. used.Select(kernel => kernel.Path)]);
        return kernels.Records().Select(kernel => kernel.Sha256).SequenceEqual(used.Select(kernel => kernel.Sha256))
            ? kernels
            : throw new InputException(
                $"{run.Folder}: it was made with other kernels. Give the ones in its {RunManifest.FileName}, in order, with --kernel.");
    }
}
