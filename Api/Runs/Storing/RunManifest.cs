using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;

namespace Vbn.Api.Runs.Storing;

/// <summary><c>run.json</c>: all that decides a folder's results, and which releases made them.</summary>
internal sealed record RunManifest
{
    public const string FileName = PlanetsInput.ManifestFileName;
    public const int CurrentFormat = 1;

    public required int Format { get; init; }

    /// <summary>The run keeps this release's defaults, whichever carries it on.</summary>
    public required Release BegunBy { get; init; }

    public required RunKind Command { get; init; }

    public long? Seed { get; init; }

    public Shard? Shard { get; init; }

    /// <summary>Of the resolved settings stored beside this file.</summary>
    public required string SettingsSha256 { get; init; }

    /// <summary>What else the command was given: the images' checksum, or the frames to render.</summary>
    public string? Inputs { get; init; }

    /// <summary>Names the user's detector or identifier. It is only compared and shown, and never run.</summary>
    public string? OwnStages { get; init; }

    /// <summary>The full path of the dark frame that was taken off each image, so that one can be solved again.</summary>
    public string? DarkPath { get; init; }

    /// <summary>The same of the mask.</summary>
    public string? MaskPath { get; init; }

    public required string StarsSha256 { get; init; }

    public required string PlanetsSha256 { get; init; }

    public required string AsteroidsSha256 { get; init; }

    public required IReadOnlyList<KernelRecord> Kernels { get; init; }

    /// <summary>The release that last wrote in the folder.</summary>
    public required Release ResultsBy { get; init; }

    /// <summary>As the journal stood when a command last ended.</summary>
    public IReadOnlyList<RunStretch>? Stretches { get; init; }

    /// <summary>The run's files beside this one, other than rendered images. Earlier releases go by this.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    /// <summary>The checksum of each file that the run wrote, by its name. Null in the folder of a release that kept none.</summary>
    public IDictionary<string, string>? Written { get; init; }

    public string SettingsFileName => Command is RunKind.Run or RunKind.Render ? "scenario.toml" : "settings.toml";

    public static RunManifest Of(RunKind command, string resolvedSettings, Kernels kernels) => new()
    {
        Format = CurrentFormat,
        BegunBy = Release.Current,
        ResultsBy = Release.Current,
        Command = command,
        SettingsSha256 = Checksum.OfText(resolvedSettings),
        StarsSha256 = Checksum.Of(BundledData.Open(BundledData.Stars)),
        PlanetsSha256 = PlanetsInput.ChecksumOf(PlanetsInput.Chosen(TomlReader.Read(resolvedSettings, "the settings"))),
        AsteroidsSha256 = Checksum.Of(BundledData.Open(BundledData.Asteroids)),
        Kernels = kernels.Records(),
    };
}
