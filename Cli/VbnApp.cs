using System.CommandLine;
using Vbn.Cli.Commands;
using Vbn.Cli.Output;
using Vbn.Core;

namespace Vbn.Cli;

/// <summary>Picks the command, and turns whatever goes wrong into a line of text and an exit code.</summary>
internal static class VbnApp
{
    public static int Run(string[] args, Terminal terminal)
    {
        // Whole samples run in parallel, and matrices this small only lose by being shared among threads.
        MathNet.Numerics.Control.UseSingleThread();
        var root = new RootCommand("Vision-based navigation for deep space: sky images in, orbit out.")
        {
            new RunCommand(terminal),
            new PlanCommand(terminal),
            new RenderCommand(terminal),
            new SolveCommand(terminal),
            new NavigateCommand(terminal),
            new StreamCommand(terminal),
            new ScoreCommand(terminal),
            new InspectCommand(terminal),
            new ViewCommand(terminal),
            new CalibrateCommand(terminal),
            new MergeCommand(terminal),
            new SubmitCommand(terminal),
            new EphemerisCommand(terminal),
            new ScenariosCommand(terminal),
        };

        // A file's name may begin with @, so none is read as a list of arguments.
        ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count > 0
                ? throw UsageError(parsed, root)
                : parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (MemoryShortage.Caused(error))
        {
            double megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e6;
            return Fail(
                ExitCode.Failed,
                $"out of memory: the work needs more than the {megabytes:N0} MB that this process may have. Give fewer --threads, smaller "
                + "images or fewer stars, or allow more memory. Then repeat the command: it carries on where it stopped.");
        }
        catch (InputException error)
        {
            return Fail(ExitCode.BadInput, error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(
                ExitCode.Failed, $"{error.Message.TrimEnd('.')}. Put that right, then repeat the command: it carries on where it stopped.");
        }
        catch (Exception error) when (Environment.GetEnvironmentVariable("VBN_DEBUG") is null)
        {
            return Fail(ExitCode.Failed,
                $"internal error ({error.GetType().Name}: {error.Message}). Set VBN_DEBUG=1 for the stack trace, and report it.");
        }

        int Fail(ExitCode code, string message)
        {
            terminal.Warn(message);
            return (int)code;
        }
    }

    private static InputException UsageError(ParseResult parsed, RootCommand root)
    {
        Command command = parsed.CommandResult.Command;
        if (command == root)
        {
            string[] names = [.. root.Subcommands.Select(subcommand => subcommand.Name)];
            return new(parsed.UnmatchedTokens is [string word, ..]
                ? $"'{word}' is not a command. {Formats.Spelling.Suggest(word, names)}"
                : $"give a command: {string.Join(", ", names)}. See 'vbn --help'.");
        }

        return new($"{parsed.Errors[0].Message} See 'vbn {command.Name} --help'.");
    }
}
