using System.Text.Json.Nodes;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>Renders into <c>set</c>, and navigates that into <c>out</c>.</summary>
public abstract class NavigateSandbox : Sandbox
{
    internal string Verdict => (string)Summary("out")["verdict"]!;

    internal string[] Causes => [.. Summary("out")["findings"]!.AsArray().Select(finding => (string)finding!["cause"]!)];

    internal static string[] Sets(params string[] changes) => [.. changes.SelectMany(change => new[] { "--set", change })];

    internal Outcome Navigate(params string[] more) => Vbn(["navigate", At("set"), "--force", "--out", At("out"), .. more]);

    internal Vec3 Final(string section, string key) =>
        Vec3.From([.. Summary("out")[section]![key]!.AsArray().Select(value => (double)value!)]);

    /// <summary>The last position is within so many deviations on each axis, and returns its error.</summary>
    internal Vec3 AssertEndsWithin(double sigmas, string truthPath)
    {
        TableRow last = TestData.Table(At("out/states.csv"))[^1];
        Vec3 errorKm = (last.State() - TestData.Table(truthPath, "time")[^1].State()).PositionKm;
        Assert.All([0, 1, 2], axis => Assert.InRange(Math.Abs(errorKm[axis]), 0, sigmas * last.State("s").PositionKm[axis]));
        return errorKm;
    }

    internal void AssertParameter(string name, double expected, double mostSigma)
    {
        JsonNode parameter = Summary("out")["parameters"]![name]!;
        Assert.InRange((double)parameter["sigma"]!, 0, mostSigma);
        Assert.Equal(expected, (double)parameter["value"]!, 4 * (double)parameter["sigma"]!);
    }

    internal void EditRows(string table, Func<string[], IEnumerable<string>> change)
    {
        string[] lines = File.ReadAllLines(At(table));
        File.WriteAllLines(At(table), [lines[0], .. change(lines[1..])]);
    }
}
