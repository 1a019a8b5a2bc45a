using Vbn.Api.Inputs;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Settings;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Runs.Claiming;

/// <summary>
/// What makes two runs the same run. Settings are compared as today's reader understands them, so a key that has been added, moved or
/// given a default since a folder was written makes no difference. Nor does the release, where an input is kept, or a
/// number that is worked out from the rest.
/// </summary>
internal sealed class RunIdentity
{
    /// <summary>A trajectory's checksum, or a transfer's own keys, stand for the start that is worked out from them.</summary>
    private static readonly string[] DerivedStartKeys = ["initial_state.position_km", "initial_state.velocity_km_s"];

    private readonly RunManifest manifest;
    private readonly Lazy<CanonicalSettings?> settings;

    /// <param name="resolvedSettings">Gives null where they are lost.</param>
    public RunIdentity(RunManifest manifest, Func<TomlNode?> resolvedSettings)
    {
        this.manifest = manifest;
        settings = new(() => Canonical(manifest.Command, resolvedSettings));
    }

    public static RunIdentity Of(StoredRun run) => new(run.Manifest, () => SettingsOf(run));

    /// <summary>Null if they are no longer those that the run used.</summary>
    public static TomlNode? SettingsOf(StoredRun run) => run.IntactSettings() is { } text
        ? PlanetsInput.AsStored(TomlReader.Read(text, run.SettingsPath), run.Manifest.PlanetsSha256)
        : null;

    /// <summary>The first thing in which another run differs, or null.</summary>
    public string? Difference(RunIdentity other) =>
        DifferenceBesideShard(other) ?? (manifest.Shard != other.manifest.Shard ? "shard" : null);

    public string? DifferenceBesideShard(RunIdentity other)
    {
        RunManifest theirs = other.manifest;
        if (manifest.Command != theirs.Command)
        {
            return "command";
        }

        if (manifest.Seed != theirs.Seed)
        {
            return "seed";
        }

        if (SettingsDifference(other) is { } difference)
        {
            return difference;
        }

        if (manifest.Inputs != theirs.Inputs)
        {
            return "inputs";
        }

        if (manifest.OwnStages != theirs.OwnStages)
        {
            return "detector";
        }

        // Which of today's planets a run is on is one of its settings.
        static string? OtherPlanets(RunManifest run) => PlanetsInput.WithChecksum(run.PlanetsSha256) is null ? run.PlanetsSha256 : null;
        if (manifest.StarsSha256 != theirs.StarsSha256 || OtherPlanets(manifest) != OtherPlanets(theirs)
            || manifest.AsteroidsSha256 != theirs.AsteroidsSha256)
        {
            return "catalogues";
        }

        static IEnumerable<string> Kernels(RunManifest run) => run.Kernels.Select(kernel => kernel.Sha256);
        return Kernels(manifest).SequenceEqual(Kernels(theirs)) ? null : "kernels";
    }

    /// <summary>Null if the settings are lost, or are not ones that this version can read.</summary>
    private static CanonicalSettings? Canonical(RunKind command, Func<TomlNode?> resolvedSettings)
    {
        try
        {
            return resolvedSettings() is { } file ? Canonical(command, file) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static CanonicalSettings Canonical(RunKind command, TomlNode file)
    {
        var canonical = new CanonicalSettings();
        if (command is not (RunKind.Run or RunKind.Render))
        {
            canonical.Add("", SettingsReader.Read(BatchSettingsType(command), file));
            return canonical;
        }

        (IScenario unchanged, IReadOnlyList<Case> cases) = ScenarioFile.ReadResolved(file);
        canonical.Add("", unchanged);
        canonical.AddInOrder("cases.", [.. cases.Select(one => (one.Name, (object)one.Scenario))]);
        foreach (string prefix in cases.Select(one => $"cases.{one.Name}.").Append(""))
        {
            if (canonical.Has(prefix + "trajectory.sha256") || canonical.Has(prefix + "transfer.from"))
            {
                Array.ForEach(DerivedStartKeys, key => canonical.Remove(prefix + key));
            }
        }

        return canonical;
    }

    private static Type BatchSettingsType(RunKind command) => command switch
    {
        RunKind.Navigate or RunKind.NavigateDirections or RunKind.Score => typeof(FlightSettings),
        _ => typeof(SolveSettings),
    };

    /// <summary>A set's stored camera may be the one that its stars gave.</summary>
    private bool IsFitted(string key) => manifest.Command == RunKind.Navigate && key.StartsWith("camera.", StringComparison.Ordinal);

    private string? SettingsDifference(RunIdentity other)
    {
        if (manifest.SettingsSha256 == other.manifest.SettingsSha256)
        {
            return null;
        }

        if (settings.Value is not { } mine || other.settings.Value is not { } theirs)
        {
            return $"settings, as far as can be told: {manifest.SettingsFileName} is changed, missing or from a later version";
        }

        return mine.KeysThatDiffer(theirs, IsFitted).FirstOrDefault() is { } key ? $"settings ({key})" : null;
    }
}
