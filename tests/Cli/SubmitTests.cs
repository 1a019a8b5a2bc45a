using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using Vbn.Cli.Slurm;

namespace Vbn.Tests;

/// <summary>With scripts in place of Slurm's programs.</summary>
[UnsupportedOSPlatform("windows")]
public class SubmitTests : RunFolderSandbox
{
    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount             = 10\n", 1001)]
    [InlineData("MaxArraySize            = 40000\nSchedulerParameters     = defer,max_array_tasks=300,bf_continue\n", 300)]
    [InlineData("MaxArraySize            = 0\n", 0)]
    [InlineData("ClusterName             = test\n", null)]
    public void TheLimitIsReadFromTheClustersConfiguration(string configuration, int? limit) =>
        Assert.Equal(limit, SlurmJobs.MaxArrayTasks(configuration));

    [Fact]
    public void MoreShardsThanAnArrayHoldsAreRunInTurn()
    {
        Mock("scontrol", "echo 'MaxArraySize            = 2'");
        Mock("sbatch", "echo \"$@\" >>submitted; echo 17");
        string[] command = ["submit", Input("directions"), "--samples", "5", "--shards", "5", "--out", "out"];
        Assert.Contains("up to 3 of the 5 shards", VbnHere(command, At("bin")).Succeeded().Error);
        Assert.Contains(" --array=0-1 ", File.ReadLines(At("submitted")).First());

        // The script's own loop is under test, so the tool in it is made to print its arguments.
        string script = File.ReadAllText(At("out/slurm/shard.sh"));
        Write("printing.sh", Regex.Replace(script, "^ +.* run ./", "echo ", RegexOptions.Multiline));
        IEnumerable<string> Shards(int task) => TestData.Output("env", $"SLURM_ARRAY_TASK_ID={task}", "sh", At("printing.sh")).Split()
            .Where(word => word.StartsWith("shards/", StringComparison.Ordinal));
        Assert.Equal(["shards/0-of-5", "shards/2-of-5", "shards/4-of-5"], Shards(0));
        Assert.Equal(["shards/1-of-5", "shards/3-of-5"], Shards(1));
    }

    [Fact]
    public void AClusterWithoutArraysIsRefusedBeforeAnythingIsWritten()
    {
        Mock("scontrol", "echo 'MaxArraySize            = 0'");
        VbnHere(["submit", Input("directions"), "--shards", "2", "--out", "out"], At("bin")).Refused("MaxArraySize is 0", "--shard");
        Assert.False(Directory.Exists(At("out")));
    }

    [Fact]
    public void ADryRunGoesByTheUsualLimitOrTheGivenOne()
    {
        string[] command = ["submit", Input("directions"), "--samples", "2000", "--shards", "1500", "--dry-run", "--out", At("out")];
        Assert.Contains("--array=0-1000 ", Vbn(command).Succeeded().Out.Replace("'", ""));
        Assert.Contains("--array=0-1499 ", Vbn([.. command, "--max-array-size", "4000"]).Succeeded().Out.Replace("'", ""));
    }

    private void Mock(string program, string body) =>
        File.SetUnixFileMode(Write($"bin/{program}", $"#!/bin/sh\n{body}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
}
