using System.CommandLine;
using Vbn.Api.Inputs;
using Vbn.Cli.Output;
using Vbn.Formats.Toml;
using Vbn.Reports;

namespace Vbn.Cli.Commands;

internal sealed class ScenariosCommand : VbnCommand
{
    private readonly Argument<string?> nameArgument;

    public ScenariosCommand(Terminal terminal)
        : base("scenarios", "Lists the bundled scenarios, or prints one to start from.", "earth-mars > mine.toml", terminal) =>
        nameArgument = AddArgument<string?>("NAME", "The scenario to print.", ArgumentArity.ZeroOrOne);

    protected override ExitCode Execute(ParseResult parsed)
    {
        if (parsed.GetValue(nameArgument) is { } chosen)
        {
            Terminal.Out.Write(BundledScenarios.Text(chosen));
            return ExitCode.Done;
        }

        Terminal.Show(TextTable.Of(
            "Bundled scenarios", BundledScenarios.Names, ("Name", name => name),
            ("Description", name => $"{TomlReader.Read(BundledScenarios.Text(name), name).Find("description")?.Value}")));
        return ExitCode.Done;
    }
}
