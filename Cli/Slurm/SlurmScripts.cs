using System.Runtime.InteropServices;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Cli.Output;
using Vbn.Core;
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
    public static void Write(StoredRun run, int shards, int tasks, int threads)
    {
        string folder = SlurmFiles.FolderOf(run);
        if (!SlurmFiles.AreIn(run) && SubfolderFiles.Matching(folder, SlurmFiles.IsScriptOrLog).FirstOrDefault() is { } stranger)
        {
            throw new InputException(
                $"{stranger}: submit would write over this file, which is not its own. Move it, or choose another --out.");
        }

        // Not the process's own path, which for an installed tool is its launcher.
        string dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        string vbn = SlurmJobs.Command([dotnet, typeof(SlurmScripts).Assembly.Location]);
        string kernels = SlurmJobs.Command(run.Manifest.Kernels.SelectMany(kernel => new[] { "--kernel", kernel.Path }));
        string start = SlurmFiles.Preamble + Words.ShellWord(Path.GetFullPath(run.Folder));
        string ShardFolder(string index) => $"{OutputFolder.ShardsFolder}/{SlurmFiles.ShardFolderName(index, shards)}";

        Directory.CreateDirectory(folder);

        // Exit code 3 says that no frame was solved. That shard is finished all the same, and belongs in the merge.
        AtomicFile.Write(Path.Combine(folder, SlurmFiles.Shard), $"""
            {start}
            status=0
            shard=$SLURM_ARRAY_TASK_ID
            while [ "$shard" -lt {shards} ]; do
                {vbn} run ./{run.Manifest.SettingsFileName} --shard "$shard/{shards}" --threads {threads} \
                    --out "{ShardFolder("$shard")}" {kernels} || [ $? -eq {(int)ExitCode.NothingSolved} ] || status=1
                shard=$((shard + {tasks}))
            done
            exit $status

            """);
        AtomicFile.Write(Path.Combine(folder, SlurmFiles.Merge), $"{start}\nexec {vbn} merge {ShardFolder("*")} --out .\n");
    }
}
