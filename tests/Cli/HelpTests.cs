using System.Text.RegularExpressions;

namespace Vbn.Tests;

public class HelpTests : Sandbox
{
    [Fact]
    public void EveryCommandHasAnExampleAndEveryValueItsDefault()
    {
        string[] commands = [.. Regex.Matches(Vbn("--help").Succeeded().Out, @"Example: vbn (\w+)").Select(match => match.Groups[1].Value)];
        Assert.Equal(14, commands.Length);
        Assert.All(commands, command =>
        {
            string help = Vbn(command, "--help").Succeeded().Out;
            Assert.Contains($"Example: vbn {command} ", help);
            Assert.DoesNotContain('\e', help);
            Assert.All(
                Regex.Split(help, @"\n  (?=-)").Where(option => Regex.IsMatch(option, @"^--\S+ <")),
                option => Assert.Matches(@"\[default:|\(REQUIRED\)", option));
        });
    }
}
