using Vbn.Cli.Output;

namespace Vbn.Tests;

public class TerminalTests
{
    [Fact]
    public void LongWorkSaysThatItGoesOnAndShortWorkSaysNothing()
    {
        using StringWriter error = new();
        var terminal = new Terminal(TextWriter.Null, error, IsInteractive: false) { Heartbeat = TimeSpan.FromMinutes(1) };
        Assert.Equal(7, terminal.While("Adding", () => 7));
        Assert.Equal("", error.ToString());

        terminal = terminal with { Heartbeat = TimeSpan.FromMilliseconds(10) };
        terminal.While("Drawing the report", () => SpinWait.SpinUntil(() => error.GetStringBuilder().Length > 0, TimeSpan.FromMinutes(1)));
        Assert.Matches("^Drawing the report, [0-9]+ s so far", error.ToString());
    }
}
