using Vbn.Formats.Stored;

namespace Vbn.Api.Runs.Storing;

/// <summary>A manifest to run.json, and back. A new field is added as in <see cref="SampleMapping"/>.</summary>
internal static class ManifestMapping
{
    public static StoredManifest Store(RunManifest manifest) => new()
    {
        Format = manifest.Format,
        Version = manifest.BegunBy.Version,
        Revision = manifest.BegunBy.Revision,
        Command = StoredNames.Commands[manifest.Command],
        Seed = manifest.Seed,
        Shard = manifest.Shard is { } shard ? new(shard.Index, shard.Count) : null,
        SettingsSha256 = manifest.SettingsSha256,
        Inputs = manifest.Inputs,
        OwnStages = manifest.OwnStages,
        DarkPath = manifest.DarkPath,
        MaskPath = manifest.MaskPath,
        StarsSha256 = manifest.StarsSha256,
        PlanetsSha256 = manifest.PlanetsSha256,
        AsteroidsSha256 = manifest.AsteroidsSha256,
        Kernels = [.. manifest.Kernels.Select(kernel => new StoredKernel(kernel.Path, kernel.Sha256))],
        ResultsBy = new(manifest.ResultsBy.Version, manifest.ResultsBy.Revision),
        Stretches = manifest.Stretches?.Select(Store).ToArray(),
        Files = manifest.Files?.ToArray(),
        Written = manifest.Written,
    };

    public static RunManifest Restore(StoredManifest stored) => new()
    {
        Format = stored.Format,
        BegunBy = new(stored.Version, stored.Revision),
        Command = StoredNames.Commands.Parse(stored.Command),
        Seed = stored.Seed,
        Shard = stored.Shard is { } shard ? new(shard.Index, shard.Count) : null,
        SettingsSha256 = stored.SettingsSha256,
        Inputs = stored.Inputs,
        OwnStages = stored.OwnStages,
        DarkPath = stored.DarkPath,
        MaskPath = stored.MaskPath,
        StarsSha256 = stored.StarsSha256,
        PlanetsSha256 = stored.PlanetsSha256,
        AsteroidsSha256 = stored.AsteroidsSha256,
        Kernels = [.. stored.Kernels.Select(kernel => new KernelRecord(kernel.Path, kernel.Sha256))],
        ResultsBy = stored.ResultsBy is { } last ? new(last.Version, last.Revision) : new(stored.Version, stored.Revision),
        Stretches = stored.Stretches?.Select(Restore).ToArray(),
        Files = stored.Files,
        Written = stored.Written,
    };

    private static StoredStretch Store(RunStretch stretch) =>
        new(stretch.Release.Version, stretch.Release.Revision, stretch.Count, stretch.First, stretch.Last);

    private static RunStretch Restore(StoredStretch stored) =>
        new(new(stored.Version, stored.Revision), stored.Count, stored.First, stored.Last);
}
