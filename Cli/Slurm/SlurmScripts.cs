using System.Runtime.InteropServices;
using Vbn.Api.Detectors;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Cli.Output;
using Vbn.Formats.Files;
using Vbn.Reports;

namespace Vbn.Cli.Slurm;

/// <summary>
/// The scripts of a campaign's Slurm jobs. They hold no #SBATCH lines and quote every word, so no name or path is ever read as a
/// directive, a file pattern or a command.
/// </summary>
internal static class SlurmScripts
{
    /// <param name="tasks">Of the job array. Where there are more shards, a task runs several in turn.</param>
    public static void Write(OutputFolder output, int shards, int tasks, int threads, ProgramDetector? detector)
    {
        StoredRun run = output.Run;

        // They keep their own ledger, so that run.json is the same however a campaign was flown.
        OwnFiles files = output.Files.In(OutputFolder.SlurmFolder);
        Directory.CreateDirectory(files.Folder);
        Array.ForEach([SlurmFiles.Shard, SlurmFiles.Merge], files.RequireFree);

        // Slurm writes the logs, and would write over whatever has their names.
        foreach (string log in SlurmFiles.Logs(tasks))
        {
            files.Reserve(log);
        }

        // Not the process's own path, which for an installed tool is its launcher.
        string dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        string vbn = SlurmJobs.Command([dotnet, typeof(SlurmScripts).Assembly.Location]);
        string kernels = SlurmJobs.Command(run.Manifest.Kernels.SelectMany(kernel => new[] { "--kernel", kernel.Path }));
        string start = SlurmFiles.Preamble + Words.ShellWord(Path.GetFullPath(run.Folder));
        string ShardFolder(string index) => $"{OutputFolder.ShardsFolder}/{SlurmFiles.ShardFolderName(index, shards)}";

        // A detector's command is meant for the folder in which it was given.
        string runFolder = detector is null ? "." : Words.ShellWord(Path.GetFullPath(run.Folder));
        string inFolder = detector is null ? "" : $"{runFolder}/";
        string shardStart = detector is null ? start : $"{start}\ncd {Words.ShellWord(Environment.CurrentDirectory)}";
        string options = detector is null
            ? kernels
            : $"{kernels} {SlurmJobs.Command([$"--detector={detector.Command}", $"--detector-timeout={detector.Timeout.TotalSeconds}"])}";

        // Exit code 3 says that no frame was solved. That shard is finished all the same, and belongs in the merge.
        files.Write(SlurmFiles.Shard, $"""
            {shardStart}
            status=0
            shard=$SLURM_ARRAY_TASK_ID
            while [ "$shard" -lt {shards} ]; do
                {vbn} run {runFolder}/{run.Manifest.SettingsFileName} --shard "$shard/{shards}" --threads {threads} \
                    --out {inFolder}"{ShardFolder("$shard")}" {options} || [ $? -eq {(int)ExitCode.NothingSolved} ] || status=1
                shard=$((shard + {tasks}))
            done
            exit $status

            """);
        files.Write(SlurmFiles.Merge, $"{start}\nexec {vbn} merge {ShardFolder("*")} --out .\n");
    }
}
