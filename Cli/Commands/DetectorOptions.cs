using System.CommandLine;
using Vbn.Api.Detectors;
using Vbn.Core;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Scenarios;

namespace Vbn.Cli.Commands;

/// <summary>The options that put a user's detector in the place of ours. This is the only way to name a program.</summary>
internal sealed class DetectorOptions
{
    private const double MaxTimeoutS = 86_400;

    private readonly Option<string?> program = new("--detector")
    {
        HelpName = "COMMAND",
        Description = "Your own detector: a program that is handed each frame over a pipe. [default: the built-in one]",
    };

    private readonly Option<string?> timeout = new("--detector-timeout")
    {
        HelpName = "SECONDS",
        Description = $"A frame fails if that program takes longer. [default: {ProgramDetector.UsualTimeoutS}]",
    };

    /// <summary>Null for a command whose frames are not files.</summary>
    private readonly Option<string?>? table;

    public DetectorOptions(Command command, bool takesTable)
    {
        if (takesTable)
        {
            table = new("--centroids")
            {
                HelpName = "FILE",
                Description = "Your own centroids: a CSV of file, x_px, y_px and flux. [default: none]",
            };
            command.Add(table);
        }

        command.Add(program);
        command.Add(timeout);
    }

    public static OwnStages StagesOf(ProgramDetector? program) => program?.AsStages() ?? OwnStages.None;

    public bool IsGiven(ParseResult parsed) => (parsed.GetValue(program) ?? TableOf(parsed)) is not null;

    public string? TableOf(ParseResult parsed) => table is null ? null : parsed.GetValue(table);

    /// <summary>It starts nothing until it is given a frame. Null if none was named.</summary>
    public ProgramDetector? ProgramOf(ParseResult parsed)
    {
        string? command = parsed.GetValue(program);
        if (command is null)
        {
            return parsed.GetValue(timeout) is null
                ? null
                : throw new InputException($"{timeout.Name} is for {program.Name}. Give that too, or leave it out.");
        }

        if (string.IsNullOrWhiteSpace(command) || TableOf(parsed) is not null)
        {
            throw new InputException(
                $"{program.Name} needs a command, and no --centroids beside it. Write it like {program.Name} \"python3 mine.py\".");
        }

        double seconds = NumberOption.Positive(parsed, timeout, MaxTimeoutS, "a number of seconds") ?? ProgramDetector.UsualTimeoutS;
        return new(command, TimeSpan.FromSeconds(seconds));
    }

    /// <summary>The same for a campaign, which must have frames to give it.</summary>
    public ProgramDetector? ProgramFor(ParseResult parsed, Campaign campaign) => IsGiven(parsed) && !campaign.HasFrames
        ? throw new InputException($"{campaign.Base.Name}: this campaign has no frames for {program.Name} to see. Leave it out.")
        : ProgramOf(parsed);

    /// <summary>The table or the program, for a batch of images.</summary>
    public OwnStages StagesOf(ParseResult parsed, ProgramDetector? running, IEnumerable<ImageRecord> images, Action<string> warn) =>
        TableOf(parsed) is { } path ? CentroidTable.Read(path, [.. images.Select(image => image.File)], warn) : StagesOf(running);
}
