using System.CommandLine;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Cli.Campaigns;
using Vbn.Cli.Output;

namespace Vbn.Cli.Commands;

internal sealed class MergeCommand : VbnCommand
{
    private readonly Argument<string[]> runsArgument;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public MergeCommand(Terminal terminal)
        : base("merge", "Joins the shards of a campaign into the results of one run.", "out/shard0 out/shard1 --out out/em", terminal)
    {
        runsArgument = AddArgument<string[]>("RUNS", "The folder of every shard, in any order.", ArgumentArity.OneOrMore);
        (kernelsOf, destinationOf) = (AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var merge = new ShardMerge(parsed.GetRequiredValue(runsArgument), kernelsOf(parsed));
        using OutputFolder output = merge.Into(destinationOf(parsed));
        Timing timing = merge.ShardsTiming();
        var run = new CampaignRun(output, new(merge.Campaign), Environment.ProcessorCount, Terminal);
        ExitCode code = run.Publish(timing.FilterMsPerSample, hasNewSamples: false);
        timing.Save(output.Files, didWork: timing.WallS > 0);
        return code;
    }
}
