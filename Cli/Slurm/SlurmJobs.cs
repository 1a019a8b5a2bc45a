using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Reports;

namespace Vbn.Cli.Slurm;

/// <summary>A campaign as two Slurm jobs: an array for the shards, and the merge.</summary>
internal sealed partial class SlurmJobs(StoredRun run, int tasks, int threads, IReadOnlyList<string> extraOptions)
{
    /// <summary>Slurm's own default.</summary>
    public const int UsualMaxArraySize = 1001;

    /// <summary>A scenario's name may be of any length, and a job's should be readable in a queue.</summary>
    private const int MaxJobNameLetters = 60;

    private readonly string scriptFolder = SlurmFiles.FolderOf(run);

    /// <summary>The most tasks that the cluster takes in one array, or null if it cannot be asked.</summary>
    public static int? MaxArrayTasks(IReadOnlyList<string> extraOptions)
    {
        try
        {
            (int exitCode, string output, _) = Execute("scontrol", [.. ClusterOptions(extraOptions), "show", "config"]);
            return exitCode == 0 ? MaxArrayTasks(output) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>MaxArraySize bounds the indexes, which start at 0. The scheduler's max_array_tasks may bound them further.</summary>
    /// <param name="configuration">What <c>scontrol show config</c> prints.</param>
    public static int? MaxArrayTasks(string configuration) =>
        ArrayLimit().Matches(configuration).Min(limit => (int?)int.Parse(limit.Groups[1].Value));

    public string[] ArrayArguments(string name) =>
        Arguments($"vbn-{name}", SlurmFiles.Shard, "shard-%a.log", $"--array=0-{tasks - 1}", $"--cpus-per-task={threads}");

    /// <summary>It runs even after a shard has failed, so that its log names that shard and no job waits for ever.</summary>
    public string[] MergeArguments(string name, string arrayJob, bool waits) =>
        Arguments($"vbn-{name}-merge", SlurmFiles.Merge, "merge.log",
            [$"--dependency=afterany:{arrayJob}", .. waits ? ["--wait"] : Array.Empty<string>()]);

    public static string Command(IEnumerable<string> words) => string.Join(' ', words.Select(Words.ShellWord));

    /// <returns>The job's id, and the exit code of sbatch, which with --wait is the job's.</returns>
    public static (string Job, int ExitCode) Submit(string[] arguments)
    {
        try
        {
            (int exitCode, string output, string complaint) = Execute("sbatch", arguments);
            string job = output.Trim().Split('\n')[^1].Split(';')[0];
            return long.TryParse(job, out _) ? (job, exitCode) : throw new IOException($"Slurm refused the job: {complaint.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                "sbatch is not on PATH. Submit from a Slurm login node, or use 'vbn run --shard' and 'vbn merge'.", error);
        }
    }

    /// <summary>Of sbatch's options, the one that names another cluster, whose limit is then the one that counts.</summary>
    private static IEnumerable<string> ClusterOptions(IEnumerable<string> options) =>
        options.Where(option => option.StartsWith("--clusters=", StringComparison.Ordinal) || option is ['-', 'M', _, ..]);

    private static (int ExitCode, string Output, string Complaint) Execute(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start) ?? throw new Win32Exception();
        Task<string> complaint = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, complaint.Result);
    }

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)([0-9]{1,9})\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex ArrayLimit();

    private string[] Arguments(string jobName, string script, string log, params string[] own) =>
    [
        "--parsable",
        "--job-name=" + string.Concat(jobName.Take(MaxJobNameLetters).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')),
        $"--chdir={scriptFolder}",
        $"--output={Path.Combine(scriptFolder.Replace("%", "%%", StringComparison.Ordinal), log)}",
        .. own,
        .. extraOptions,
        Path.Combine(scriptFolder, script),
    ];
}
