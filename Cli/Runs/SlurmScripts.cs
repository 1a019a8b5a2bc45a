using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Reports;

namespace Vbn.Cli;

/// <summary>
/// The scripts of a campaign's Slurm jobs. They hold no #SBATCH lines and quote every word, so no name or path is ever read as a
/// directive, a file pattern or a command.
/// </summary>
internal static partial class SlurmScripts
{
    public const string Shard = "shard.sh", Merge = "merge.sh";
    private const string Preamble = "#!/bin/sh\nset -eu\ncd ";

    public static string FolderOf(StoredRun run) => Path.GetFullPath(run.PathOf(OutputFolder.SlurmFolder));

    public static string ShardFolderName(string index, int shards) => $"{index}-of-{shards}";

    /// <summary>Whether <c>submit</c> has written its scripts in a run's folder.</summary>
    public static bool AreIn(StoredRun run) => InputFile.StartsWith(Path.Combine(FolderOf(run), Shard), Preamble);

    public static bool IsScriptOrLog(string name) => name is Shard or Merge || LogName().IsMatch(name);

    /// <param name="tasks">Of the job array. Where there are more shards, a task runs several in turn.</param>
    public static void Write(StoredRun run, int shards, int tasks, int threads)
    {
        string folder = FolderOf(run);
        if (!AreIn(run) && SubfolderFiles.Matching(folder, IsScriptOrLog).FirstOrDefault() is { } stranger)
        {
            throw new InputException(
                $"{stranger}: submit would write over this file, which is not its own. Move it, or choose another --out.");
        }

        // Not the process's own path, which for an installed tool is its launcher.
        string dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        string vbn = SlurmJobs.Command([dotnet, typeof(SlurmScripts).Assembly.Location]);
        string kernels = SlurmJobs.Command(run.Manifest.Kernels.SelectMany(kernel => new[] { "--kernel", kernel.Path }));
        string start = Preamble + Words.ShellWord(Path.GetFullPath(run.Folder));
        string ShardFolder(string index) => $"{OutputFolder.ShardsFolder}/{ShardFolderName(index, shards)}";

        Directory.CreateDirectory(folder);

        // Exit code 3 says that no frame was solved. That shard is finished all the same, and belongs in the merge.
        AtomicFile.Write(Path.Combine(folder, Shard), $"""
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
        AtomicFile.Write(Path.Combine(folder, Merge), $"{start}\nexec {vbn} merge {ShardFolder("*")} --out .\n");
    }

    [GeneratedRegex(@"^(merge|shard-[0-9]+)\.log$")]
    private static partial Regex LogName();
}
