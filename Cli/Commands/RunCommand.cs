using System.CommandLine;
using System.Diagnostics;
using Vbn.Core;
using Vbn.Reports;
using Vbn.Simulation;

namespace Vbn.Cli;

internal sealed class RunCommand : VbnCommand
{
    private readonly Func<ParseResult, Kernels, Campaign> campaignOf;
    private readonly Option<string?> shardOption;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public RunCommand(Terminal terminal)
        : base("run", "Simulates a scenario as a Monte Carlo campaign.", "earth-mars --samples 10 --out out/em", terminal)
    {
        campaignOf = AddScenario(isCampaign: true);
        shardOption = AddOption<string?>("--shard", "I/N", "Runs every N-th sample from sample I, which counts from 0. [default: 0/1]");
        (threadsOf, kernelsOf, destinationOf) = (AddThreads(), AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var kernels = new Kernels(kernelsOf(parsed));
        Campaign campaign = campaignOf(parsed, kernels);
        var shard = Shard.Parse(parsed.GetValue(shardOption), campaign.Base.Samples);
        using OutputFolder output = CampaignRun.Claim(destinationOf(parsed), campaign, shard, kernels);

        UnusedScenarioSettings.Of(campaign).ToList().ForEach(Terminal.Warn);
        (int done, long savedBytes, _) = output.Run.Samples.End();
        int left = shard.SampleCount(campaign.Base.Samples) - done;
        if (done > 0)
        {
            Terminal.Say($"Found {Words.Count(done, "saved sample")}; {Words.Count(left)} to go.");
        }

        var simulator = new Simulator(campaign);
        int threads = threadsOf(parsed);
        long flown = 0;
        SampleResult Fly(int sample)
        {
            SampleResult result = simulator.Run(sample);
            Interlocked.Increment(ref flown);
            return result;
        }

        IEnumerable<int> samplesLeft = shard.Samples(campaign.Base.Samples).Skip(done);
        void FlyAndSave() => output.Run.Samples.Append(OrderedParallel.Map(samplesLeft, threads, Fly), savedBytes);
        if (campaign.HasFrames)
        {
            Terminal.WithProgress(left * campaign.FramesPerSample, () => simulator.Times.Frames, FlyAndSave, "frame");
        }
        else
        {
            Terminal.WithProgress(left, () => Interlocked.Read(ref flown), FlyAndSave, "sample");
        }

        SortedDictionary<string, double>? filterMs = left > 0 ? simulator.FilterTimes.MedianMs() : Timing.In(output.Run)?.FilterMsPerSample;
        ExitCode code = CampaignRun.Publish(output.Run, simulator, filterMs, Terminal);
        Timing timing = Timing.Of(clock.Elapsed, threads, simulator.Times) with { FilterMsPerSample = filterMs };
        timing.Save(output.Run, didWork: left > 0);
        return code;
    }
}
