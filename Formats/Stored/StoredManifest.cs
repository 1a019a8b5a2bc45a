namespace Vbn.Formats.Stored;

// run.json and timing.json. Each name here is a JSON key in users' folders: never rename one, and make a new one optional.

internal sealed record StoredManifest
{
    public required int Format { get; init; }

    /// <summary>With <see cref="Revision"/>, the release that began the run.</summary>
    public required string Version { get; init; }

    public string? Revision { get; init; }

    public required string Command { get; init; }

    public long? Seed { get; init; }

    public StoredShard? Shard { get; init; }

    public required string SettingsSha256 { get; init; }

    public string? Inputs { get; init; }

    public string? OwnStages { get; init; }

    public string? DarkPath { get; init; }

    public string? MaskPath { get; init; }

    public required string StarsSha256 { get; init; }

    public required string PlanetsSha256 { get; init; }

    public required string AsteroidsSha256 { get; init; }

    public required StoredKernel[] Kernels { get; init; }

    public StoredRelease? ResultsBy { get; init; }

    public StoredStretch[]? Stretches { get; init; }

    public string[]? Files { get; init; }

    public IDictionary<string, string>? Written { get; init; }
}

internal sealed record StoredShard(int Index, int Count);

internal sealed record StoredKernel(string Path, string Sha256);

internal sealed record StoredRelease(string Version, string? Revision);

internal sealed record StoredStretch(string Version, string? Revision, int Count, int First, int Last);

internal sealed record StoredTiming(
    double WallS,
    long Frames,
    int Threads,
    SortedDictionary<string, double>? StagesS,
    SortedDictionary<string, double>? FilterMsPerSample);

/// <summary>An image as it goes into the checksum of <see cref="StoredManifest.Inputs"/>.</summary>
/// <param name="Path">The checksum of its content.</param>
/// <param name="Time">TDB seconds past J2000.</param>
internal sealed record StoredInput(string File, string Path, double? Time, StoredSuppliedAttitude? Supplied);
