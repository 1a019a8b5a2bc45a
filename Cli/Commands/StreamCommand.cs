using System.CommandLine;
using Vbn.Api;
using Vbn.Api.Detectors;
using Vbn.Api.Inputs;
using Vbn.Api.Streaming;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Csv;

namespace Vbn.Cli.Commands;

internal sealed class StreamCommand : VbnCommand
{
    private readonly Argument<string> settingsArgument;
    private readonly Option<string?> profileOption, untilOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, (string? Dark, string? Mask)> correctionsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;

    public StreamCommand(Terminal terminal)
        : base("stream", "Takes frames, directions and burns as lines of JSON, and answers each at once with the orbit.",
            "out/set/set.toml < frames.jsonl", terminal)
    {
        settingsArgument = AddArgument<string>("SETTINGS", "A set.toml with [initial_state], or its folder.", ArgumentArity.ExactlyOne);
        untilOption = AddOption<string?>(
            "--until", "T", "When the flight ends. The bodies that it passes by then get states. [default: two years from the start]");
        profileOption = AddProfile();
        detectorOptions = new(this, takesTable: false);
        correctionsOf = AddCorrections();
        overridesOf = AddOverrides();
        kernelsOf = AddKernels();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        string given = parsed.GetRequiredValue(settingsArgument);
        string path = Directory.Exists(given) ? Path.Combine(given, FrameList.SettingsFileName) : given;
        Overrides overrides = overridesOf(parsed).WithText("profile", parsed.GetValue(profileOption), profileOption.Name);
        FlightSetup setup = Ending(FlightSetup.Load(path, overrides, KernelInput.Open(kernelsOf(parsed))), parsed.GetValue(untilOption));
        setup.Warnings.ToList().ForEach(Terminal.Warn);

        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        var stream =
            new OrbitStream(setup, Path.GetDirectoryName(path) ?? "", new([], correctionsOf(parsed)), DetectorOptions.StagesOf(program));
        stream.Prepare();
        while (Terminal.In.ReadLine() is { } line)
        {
            if (stream.Answer(line) is { } answer)
            {
                Terminal.Out.WriteLine(answer);
                Terminal.Out.Flush();
            }
        }

        return ExitCode.Done;
    }

    private FlightSetup Ending(FlightSetup setup, string? until)
    {
        if (until is null)
        {
            return setup;
        }

        Epoch end = InputException.Parse(until, IsoTime.Parse, untilOption.Name);
        setup.Ephemeris.RequireBeacons(end, untilOption.Name);
        return end >= setup.Start
            ? setup.Until(end)
            : throw new InputException($"--until: {until} is before the start. Give a later time.");
    }
}
