using Vbn.Formats;
using Vbn.Simulation;

namespace Vbn.Api;

/// <summary>Claims a folder for each kind of run. If a text of the inputs changed, no earlier folder would be carried on.</summary>
internal static class RunClaim
{
    public static OutputFolder ForCampaign(Destination destination, Campaign campaign, Shard shard, Kernels kernels)
    {
        string resolved = ScenarioFile.Resolved(campaign);
        RunManifest manifest = RunManifest.Of(RunKind.Run, resolved, kernels) with { Seed = campaign.Base.Seed, Shard = shard };
        return OutputFolder.Claim(destination, manifest, resolved, []);
    }

    /// <param name="limit">The most frames or directions to write. Null is all the directions.</param>
    /// <param name="format">Null for directions.</param>
    public static OutputFolder ForRenderedSet(
        Destination destination, Campaign campaign, (int Case, int Sample) flight, int? limit, ImageFormat? format, Kernels kernels)
    {
        string resolved = ScenarioFile.Resolved(campaign);
        string what = format is null ? $"{limit?.ToString() ?? "all"} directions" : $"{limit} {StoredJson.Name(format)} frames";
        RunManifest manifest = RunManifest.Of(RunKind.Render, resolved, kernels) with
        {
            Seed = campaign.Base.Seed,
            Inputs = $"{what} of case {campaign.Cases[flight.Case].Name} from sample {flight.Sample}",
        };
        return OutputFolder.Claim(destination, manifest, resolved, []);
    }

    /// <param name="path">Of the job's table of directions.</param>
    public static OutputFolder ForDirections(Destination destination, NavigationJob job, string path, Kernels kernels)
    {
        string resolved = TomlWriter.Document(SettingsWriter.All(job.Settings));
        RunManifest manifest = RunManifest.Of(RunKind.NavigateDirections, resolved, kernels) with
        {
            Inputs = $"{job.Directions.Count} directions, sha256 {Checksum.OfFile(path)}",
        };
        return OutputFolder.Claim(destination, manifest, resolved, [path]);
    }
}
