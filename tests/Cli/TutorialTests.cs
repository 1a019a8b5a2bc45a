using System.Text.RegularExpressions;

namespace Vbn.Tests;

/// <summary>Runs a tutorial's commands in a shell, and checks that they print what the page shows, numbers aside.</summary>
public abstract class Tutorial(string page) : Sandbox
{
    /// <summary>A block of commands, and the output that follows it at once, if any does.</summary>
    private const string Step = @"```sh\n(?<commands>[^`]*)```\n(?:\n```text\n(?<shown>[^`]*)```)?";

    [Fact]
    [Slow]
    public void ItsCommandsWorkAsWritten()
    {
        string bash = TestData.Program("bash");
        string tool = Write("vbn", $"#!/bin/sh\nexec dotnet '{TestData.Tool}' \"$@\"\n");
        TestData.Output("chmod", "+x", tool);
        string setUp = SetUp();
        MatchCollection steps = Regex.Matches(File.ReadAllText(TestData.Beside(page)), Step);
        Assert.InRange(steps.Count(step => step.Groups["shown"].Success), 3, 20);

        foreach (Match step in steps)
        {
            string commands = step.Groups["commands"].Value;
            int expectedCode = commands.Contains("# exits with 3", StringComparison.Ordinal) ? 3 : 0;
            string script = $"cd \"$0\"; {setUp}(set -e\n{commands}) 2>&1; test $? = {expectedCode}";
            string printed = WithoutNumbers(TestData.Output(bash, "-c", script, At("")));
            IEnumerable<string> pieces = step.Groups["shown"].Value.Split('\n', '…').Select(piece => WithoutNumbers(piece).Trim());
            Assert.All(pieces, piece => Assert.True(printed.Contains(piece, StringComparison.Ordinal), $"No '{piece}' in: {printed}"));
        }
    }

    /// <summary>Puts there what the page needs of a checkout, and gives the commands that come before each of its blocks.</summary>
    protected virtual string SetUp() => "";

    private static string WithoutNumbers(string text) => Regex.Replace(Regex.Replace(text, @"-?\d(?:[\d,.]*\d)?", "N"), @"\s+", " ");
}

public class MissionTutorialTests() : Tutorial("tutorial-mission.md");

public class OrbitTutorialTests() : Tutorial("tutorial-orbit.md");

public class FailureTutorialTests() : Tutorial("tutorial-failure.md");

public class DetectorTutorialTests() : Tutorial("tutorial-detector.md")
{
    protected override string SetUp()
    {
        Directory.CreateDirectory(At("samples"));
        File.Copy(TestData.Beside("sep_detector.py"), At("samples/sep_detector.py"));
        return $"PATH='{Path.GetDirectoryName(TestData.Python("sep"))}':$PATH; ";
    }
}
