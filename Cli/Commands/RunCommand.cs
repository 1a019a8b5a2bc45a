using System.CommandLine;
using System.Diagnostics;
using Vbn.Api.Detectors;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Cli.Campaigns;
using Vbn.Cli.Output;
using Vbn.Formats.Files;
using Vbn.Pipeline.Stars;
using Vbn.Reports;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;

namespace Vbn.Cli.Commands;

internal sealed class RunCommand : VbnCommand
{
    private readonly Func<ParseResult, Kernels, Campaign> campaignOf;
    private readonly Option<string?> shardOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public RunCommand(Terminal terminal)
        : base("run", "Simulates a scenario as a Monte Carlo campaign.", "earth-mars --samples 10 --out out/em", terminal)
    {
        campaignOf = AddScenario(isCampaign: true);
        shardOption = AddOption<string?>("--shard", "I/N", "Runs every N-th sample from sample I, which counts from 0. [default: 0/1]");
        detectorOptions = new(this, takesTable: false);
        (threadsOf, kernelsOf, destinationOf) = (AddThreads(), AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var kernels = new Kernels(kernelsOf(parsed));
        Campaign campaign = campaignOf(parsed, kernels);
        var shard = Shard.Parse(parsed.GetValue(shardOption), campaign.Base.Samples);
        using ProgramDetector? program = detectorOptions.ProgramFor(parsed, campaign);
        OwnStages own = DetectorOptions.StagesOf(program);
        using OutputFolder output = RunClaim.ForCampaign(destinationOf(parsed), campaign, shard, kernels, own);

        UnusedScenarioSettings.Of(campaign).ToList().ForEach(Terminal.Warn);
        var simulator = new Simulator(campaign, DiskCache.Usual) { Own = own };
        var flight = new CampaignFlight(output.Run, simulator, threadsOf(parsed));
        if (flight.Found > 0)
        {
            Terminal.Say($"Found {Words.Count(flight.Found, "saved sample")}; {Words.Count(flight.Left)} to go.");
        }

        if (campaign.FramesPerSample > 0)
        {
            Terminal.WithProgress(flight.Left * campaign.FramesPerSample, () => simulator.FramesDone, () => flight.Fly(), "frame");
        }
        else
        {
            Terminal.WithProgress(flight.Left, () => flight.Flown, () => flight.Fly(), "sample");
        }

        ExitCode code =
            new CampaignRun(output, simulator, threadsOf(parsed), Terminal).Publish(flight.FilterMs, hasNewSamples: flight.Left > 0);
        flight.SaveTiming(output.Files, clock.Elapsed);
        return code;
    }
}
