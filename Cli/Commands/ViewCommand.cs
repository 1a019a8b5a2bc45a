using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using Vbn.Api;
using Vbn.Api.Detectors;
using Vbn.Api.Runs.Replaying;
using Vbn.Cli.Explorer;
using Vbn.Cli.Output;
using Vbn.Core;

namespace Vbn.Cli.Commands;

internal sealed class ViewCommand : VbnCommand
{
    private readonly Argument<string> runArgument;
    private readonly Option<int?> portOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, string[]> kernelsOf;

    public ViewCommand(Terminal terminal)
        : base("view", "Serves an explorer of a run's frames, for a browser on this machine.", "out/em", terminal)
    {
        runArgument = AddArgument<string>("RUN", "The folder of a run, a solve or a navigate.", ArgumentArity.ExactlyOne);
        portOption = AddCount("--port", "The port on 127.0.0.1. [default: a free one]", 0, IPEndPoint.MaxPort);
        detectorOptions = new(this, takesTable: false);
        kernelsOf = AddKernels();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var run = RunFolder.Open(parsed.GetRequiredValue(runArgument), kernelsOf(parsed));
        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        if (program is not null && run.Kind != RunKind.Run)
        {
            throw new InputException($"{run.Path}: its centroids are in its journal, so it needs no --detector. Leave that out.");
        }

        using var server = ExplorerServer.Listen(parsed.GetValue(portOption) ?? 0);
        using IFrameSource frames = Terminal.While("Reading the run", () => FramesOf(run, program));
        ExplorerApi api = Terminal.While("Reading the frames", () => new ExplorerApi(run, frames));
        run.Warnings.ToList().ForEach(Terminal.Warn);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Terminal.Stop);
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        Terminal.Say($"Explorer: {server.Address}");
        Terminal.Say("Open that in a browser on this machine. Ctrl-C stops it.");
        Terminal.Out.Flush();
        server.Serve(api, stop.Token);
        return ExitCode.Done;
    }

    private static IFrameSource FramesOf(RunFolder run, ProgramDetector? program) => run.Kind switch
    {
        RunKind.Run when run.Campaign.Campaign.FramesPerSample > 0 => run.Campaign.Frames(DetectorOptions.StagesOf(program)),
        RunKind.Solve or RunKind.Navigate or RunKind.Calibrate => run.OpenBatch(),
        RunKind.Render => throw new InputException(
            $"{run.Path}: this is an image set. Run navigate or solve on it, and view their folder."),
        RunKind.Score => throw new InputException(
            $"{run.Path}: this is a score. Its scores.csv has each frame. To see them, view a navigate."),
        _ => throw new InputException($"{run.Path}: this run has no frames to explore. 'vbn inspect' lists its rejected sightings."),
    };
}
