using System.CommandLine;
using System.Diagnostics;
using Vbn.Api;
using Vbn.Api.Detectors;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Replaying;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Reports;
using Vbn.Reports.Frames;

namespace Vbn.Cli.Commands;

internal sealed class InspectCommand : VbnCommand
{
    private const int MaxListed = 200;

    private readonly Argument<string> runArgument;
    private readonly Option<int?> sampleOption, frameOption;
    private readonly Option<string?> caseOption, fileOption, outOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, string[]> kernelsOf;

    public InspectCommand(Terminal terminal)
        : base("inspect", "Lists a run's failures, or draws and explains one frame.", "out/em --sample 3 --frame 40", terminal)
    {
        runArgument = AddArgument<string>("RUN", "The folder of a run, a solve or a navigate.", ArgumentArity.ExactlyOne);
        sampleOption = AddCount("--sample", "A campaign's sample, from 0. [default: list the failures]", 0);
        frameOption = AddCount("--frame", "That sample's frame, from 0. [default: 0]", 0);
        caseOption = AddOption<string?>("--case", "NAME", "A campaign's case. [default: all in a list, else the first]");
        fileOption = AddOption<string?>("--file", "NAME", "An image of a solve or a navigate. [default: list the failures]");
        outOption = AddOption<string?>("--out", "DIR", "The folder for the picture and the account. [default: RUN/inspect]");
        detectorOptions = new(this, takesTable: false);
        kernelsOf = AddKernels();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var run = RunFolder.Open(parsed.GetRequiredValue(runArgument), kernelsOf(parsed));
        int? sample = parsed.GetValue(sampleOption);
        int? frame = parsed.GetValue(frameOption);
        string? caseName = parsed.GetValue(caseOption);
        string? file = parsed.GetValue(fileOption);
        string folder = parsed.GetValue(outOption) ?? run.Stored.PathOf(OutputFolder.InspectFolder);
        foreach (string warning in file is null ? run.Warnings : run.WarningsOfMixture)
        {
            Terminal.Warn(warning);
        }

        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        switch (run.Kind)
        {
            case RunKind.Run when file is null && sample is not null:
                var address = new FrameAddress(ScenarioFile.CaseIndex(run.Campaign.Campaign, caseName), sample.Value, frame ?? 0);
                CampaignFrames frames = run.Campaign.Frames(DetectorOptions.StagesOf(program));
                Explain(Terminal.While("Making the frame again", () => frames.Open(address)), folder);
                break;
            case RunKind.Run when file is null && frame is null:
                List(run.Campaign.Failures(caseName), ["Case", "Sample", "Frame"], one => [one.Case, one.Sample, one.Frame]);
                break;
            case RunKind.Solve or RunKind.Navigate or RunKind.Calibrate when sample is null && frame is null:
                InspectBatch(run, file, folder);
                break;
            case RunKind.NavigateDirections:
                List(run.Failures(), ["Line"], one => [one.Line]);
                break;
            case RunKind.Run:
                throw new InputException($"{run.Path}: this is a campaign. Name a frame with --sample I --frame J.");
            case RunKind.Render:
                throw new InputException($"{run.Path}: this is an image set. Run navigate or solve on it, and inspect their folder.");
            case RunKind.Score:
                throw new InputException($"{run.Path}: this is a score. Its scores.csv has each frame. To draw one, inspect a navigate.");
            default:
                throw new InputException($"{run.Path}: this is a batch of images. Name one with --file NAME.");
        }

        return ExitCode.Done;
    }

    private void InspectBatch(RunFolder run, string? file, string folder)
    {
        using BatchReplay batch = Terminal.While("Determining the orbit again", run.OpenBatch);
        if (file is null)
        {
            List(batch.Failures(), ["File"], one => [one.File]);
            return;
        }

        ProcessedImage image = batch.Find(file);
        if (image.Fix is not null)
        {
            Explain(batch.Inspect(image), folder);
        }
        else
        {
            Terminal.Say($"{image.Record.File}: {FrameExplanation.Verdict(image.Faults.First())}");
        }
    }

    private void List(IEnumerable<RunFailure> failures, string[] placeHeader, Func<RunFailure, object?[]> placeOf)
    {
        SortedDictionary<FailureCause, long> counts = [];
        List<string[]> rows = [];
        foreach (RunFailure failure in failures)
        {
            Fault fault = failure.Fault;
            counts[fault.Cause] = counts.GetValueOrDefault(fault.Cause) + 1;
            if (rows.Count < MaxListed)
            {
                rows.Add([.. placeOf(failure).Select(cell => $"{cell}"), FrameExplanation.Verdict(fault)]);
            }
        }

        if (rows.Count == 0)
        {
            Terminal.Say("No frame failed.");
            return;
        }

        string caption = rows.Count < counts.Values.Sum() ? $"The first {rows.Count} failures; the CSV tables have all" : "Failures";
        Terminal.Show(new TextTable(caption, [.. placeHeader, "Why"], rows));
        Terminal.Show(TextTable.OfFailures(counts));
    }

    private void Explain(InspectedFrame frame, string folder)
    {
        if (frame is not { Pixels: { } pixels, Account: { } account })
        {
            throw new UnreachableException("A frame that was read has its pixels and its account.");
        }

        static string Line(string stage, string text) => $"  {stage + ":",-21}{text}";
        string[] lines = [frame.Title, .. FrameExplanation.Of(account).Select(part => Line(part.Stage, part.Text))];
        IEnumerable<string> saved = lines.Concat(frame.Warnings.Select(warning => Line("Warning", warning)));
        Directory.CreateDirectory(folder);
        var files = new OwnFiles(folder);
        string stem = InspectFiles.FreeStem(files, frame.Stem);
        files.Write(stem + InspectFiles.PictureExtension, FrameOverlay.Png(pixels, account));
        files.Write(stem + InspectFiles.AccountExtension, string.Join('\n', saved) + "\n");
        Array.ForEach(lines, Terminal.Say);
        Terminal.Say($"Picture: {files.PathOf(stem + InspectFiles.PictureExtension)}");
        frame.Warnings.ToList().ForEach(Terminal.Warn);
    }
}
