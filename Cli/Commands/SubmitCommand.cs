using System.CommandLine;
using Vbn.Api.Detectors;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Cli.Output;
using Vbn.Cli.Slurm;
using Vbn.Core;
using Vbn.Simulation.Scenarios;

namespace Vbn.Cli.Commands;

internal sealed class SubmitCommand : VbnCommand
{
    private readonly Func<ParseResult, Kernels, Campaign> campaignOf;
    private readonly Option<int?> shardsOption, threadsOption, maxArraySizeOption;
    private readonly Option<string[]> sbatchOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Option<bool> waitOption, dryRunOption;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public SubmitCommand(Terminal terminal)
        : base("submit", "Runs a campaign as a Slurm job array, and merges it in a dependent job.",
            "earth-mars --shards 20 --out out/em", terminal)
    {
        campaignOf = AddScenario(isCampaign: true);
        shardsOption = AddCount("--shards", "Parts to run side by side, as the tasks of a job array.", 1);
        shardsOption.Required = true;
        threadsOption = AddCount("--threads", "Cores for each task. [default: 1]", 1, MaxThreads);
        maxArraySizeOption = AddCount(
            "--max-array-size", "The most tasks in an array; each then runs several shards. [default: the cluster's limit]", 1);
        sbatchOption = AddOption<string[]>(
            "--sbatch", "OPTION", "An option for both jobs, such as --sbatch=--partition=short. Repeatable. [default: none]");
        waitOption = AddOption<bool>("--wait", "", "Returns only when the merge has ended.");
        dryRunOption = AddOption<bool>("--dry-run", "", "Writes the scripts and prints the sbatch commands, without submitting.");
        detectorOptions = new(this, takesTable: false);
        (kernelsOf, destinationOf) = (AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var kernels = new Kernels(kernelsOf(parsed));
        Campaign campaign = campaignOf(parsed, kernels);
        int shards = parsed.GetValue(shardsOption).GetValueOrDefault();
        if (shards > campaign.Base.Samples)
        {
            throw Shard.TooMany("--shards", shards, campaign.Base.Samples);
        }

        Destination destination = destinationOf(parsed) with { DefersResults = true };
        if (Path.DirectorySeparatorChar != '\\' && Path.GetFullPath(destination.Folder).Contains('\\', StringComparison.Ordinal))
        {
            throw new InputException($"{destination.Folder}: Slurm drops backslashes from the paths of logs. Choose an --out without one.");
        }

        int tasks = ArrayTasks(parsed, shards);
        int threads = parsed.GetValue(threadsOption) ?? 1;
        using ProgramDetector? program = detectorOptions.ProgramFor(parsed, campaign);
        StoredRun run;

        // The folder is let go before the jobs start, as the merge claims it in turn.
        using (OutputFolder output = RunClaim.ForCampaign(destination, campaign, Shard.Whole, kernels, DetectorOptions.StagesOf(program)))
        {
            run = output.Run;
            SlurmScripts.Write(output, shards, tasks, threads, program);
        }

        var jobs = new SlurmJobs(run, tasks, threads, parsed.GetValue(sbatchOption) ?? []);
        string name = campaign.Base.Name;
        bool waits = parsed.GetValue(waitOption);
        string logs = run.PathOf(OutputFolder.SlurmFolder);
        if (parsed.GetValue(dryRunOption))
        {
            Terminal.Say(SlurmJobs.Command(["sbatch", .. jobs.ArrayArguments(name)]));
            Terminal.Say(SlurmJobs.Command(["sbatch", .. jobs.MergeArguments(name, "ARRAY_JOB_ID", waits)]));
            return ExitCode.Done;
        }

        string arrayJob = SlurmJobs.Submit(jobs.ArrayArguments(name)).Job;
        Terminal.Say($"Job {arrayJob} runs {shards} shards. Logs: {logs}");
        (string mergeJob, int code) = SlurmJobs.Submit(jobs.MergeArguments(name, arrayJob, waits));
        if (code != 0)
        {
            Terminal.Warn($"job {mergeJob} ended with code {code}. See merge.log in {logs}; submit again to carry on.");
            return code == (int)ExitCode.NothingSolved ? ExitCode.NothingSolved : ExitCode.Failed;
        }

        Terminal.Say($"Job {mergeJob} {(waits ? "merged" : "will merge")} them. Report: {run.PathOf(StoredRun.ReportFile)}");
        return ExitCode.Done;
    }

    /// <summary>A dry run calls no program of Slurm's, so it goes by the usual limit.</summary>
    private int ArrayTasks(ParseResult parsed, int shards)
    {
        int? known = parsed.GetValue(maxArraySizeOption);
        if (known is null && !parsed.GetValue(dryRunOption))
        {
            known = SlurmJobs.MaxArrayTasks(parsed.GetValue(sbatchOption) ?? []);
        }

        int limit = known ?? SlurmJobs.UsualMaxArraySize;
        if (limit == 0)
        {
            throw new InputException("the cluster's MaxArraySize is 0, so it takes no job arrays. Use 'vbn run --shard' and 'vbn merge'.");
        }

        if (shards > limit)
        {
            string why = known is null ? "Slurm's usual MaxArraySize" : "the limit on a job array";
            Terminal.Warn($"{why} is {limit}, so each task runs up to {(shards + limit - 1) / limit} of the {shards} shards in turn.");
        }

        return Math.Min(shards, limit);
    }
}
