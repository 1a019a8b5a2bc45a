using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Formats.Files;
using Vbn.Formats.Images;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Runs.Writing;

/// <summary>Claims a folder for each kind of run. If a text of the inputs changed, no earlier folder would be carried on.</summary>
internal static class RunClaim
{
    public static OutputFolder ForCampaign(Destination destination, Campaign campaign, Shard shard, Kernels kernels, OwnStages own)
    {
        string resolved = ScenarioFile.Resolved(campaign);
        RunManifest manifest = RunManifest.Of(RunKind.Run, resolved, kernels) with
        {
            Seed = campaign.Base.Seed,
            Shard = shard,
            OwnStages = own.Name,
        };
        return OutputFolder.Claim(destination, manifest, resolved, []);
    }

    /// <param name="limit">The most frames or directions to write. Null is all the directions.</param>
    /// <param name="format">Null for directions.</param>
    public static OutputFolder ForRenderedSet(
        Destination destination, Campaign campaign, (int Case, int Sample) flight, int? limit, ImageFormat? format, Kernels kernels)
    {
        string resolved = ScenarioFile.Resolved(campaign);
        string what = format is null ? $"{limit?.ToString() ?? "all"} directions" : $"{limit} {StoredJson.Name(format)} frames";
        IEnumerable<string> tables = (campaign.Cases[flight.Case].Scenario as CruiseScenario)?.Tables.Select(table => table.Name) ?? [];
        RunManifest manifest = RunManifest.Of(RunKind.Render, resolved, kernels) with
        {
            Seed = campaign.Base.Seed,
            Inputs = $"{what} of case {campaign.Cases[flight.Case].Name} from sample {flight.Sample}"
                + RunFiles.Naming(tables, impliesDirections: format is null),
        };
        return OutputFolder.Claim(destination, manifest, resolved, []);
    }

    /// <param name="files">The tables that are read, beside the set's images.</param>
    public static OutputFolder ForScore(Destination destination, FlightSettings settings, string[] files, Kernels kernels, OwnStages own)
    {
        string resolved = TomlWriter.Document(SettingsWriter.All(settings));
        RunManifest manifest = RunManifest.Of(RunKind.Score, resolved, kernels) with
        {
            Inputs = $"tables, sha256 {string.Join(' ', files.Select(Checksum.OfFile))}",
            OwnStages = own.Name,
        };
        return OutputFolder.Claim(destination, manifest, resolved, files);
    }

    /// <summary>For a set without images.</summary>
    public static OutputFolder ForTables(Destination destination, NavigationJob job, Kernels kernels)
    {
        string resolved = TomlWriter.Document(SettingsWriter.All(job.Settings));
        string checksums = string.Join(' ', job.Tables.Select(table => Checksum.OfFile(table.Path)));
        string names = RunFiles.Naming(job.Tables.Select(table => table.Instrument), impliesDirections: true);
        RunManifest manifest = RunManifest.Of(RunKind.NavigateDirections, resolved, kernels) with
        {
            Inputs = $"{job.Rows.Count} directions, sha256 {checksums}{names}",
        };
        return OutputFolder.Claim(destination, manifest, resolved, job.Tables.Select(table => table.Path));
    }
}
