using System.CommandLine;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Reports;
using Vbn.Simulation;

namespace Vbn.Cli;

internal sealed class InspectCommand : VbnCommand
{
    private const int MaxListed = 200;

    private readonly Argument<string> runArgument;
    private readonly Option<int?> sampleOption, frameOption;
    private readonly Option<string?> caseOption, fileOption, outOption;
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
        kernelsOf = AddKernels();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var run = StoredRun.Open(parsed.GetRequiredValue(runArgument));
        Ephemeris ephemeris = Kernels.Of(run, kernelsOf(parsed)).Ephemeris;
        int? sample = parsed.GetValue(sampleOption);
        int? frame = parsed.GetValue(frameOption);
        string? file = parsed.GetValue(fileOption);
        string folder = parsed.GetValue(outOption) ?? run.PathOf(OutputFolder.InspectFolder);
        WarnOfReleases(run, listsAgain: file is null && run.JournalName == StoredRun.ImagesJournal);
        switch (run.Manifest.Command)
        {
            case RunKind.Run when file is null && (frame is null || sample is not null):
                var simulator = new Simulator(ScenarioFile.LoadFlown(run.VerifiedSettingsPath(), ephemeris));
                InspectCampaign(run, simulator, parsed.GetValue(caseOption), sample, frame ?? 0, folder);
                break;
            case RunKind.Solve or RunKind.Navigate or RunKind.Calibrate when sample is null && frame is null:
                InspectBatch(run, BatchReplay.Of(run, ephemeris, new()), file, folder);
                break;
            case RunKind.NavigateDirections:
                List(["Line"], DirectionResults.Rejected(run.Folder).Select(one => (new[] { one.Line }, one.Fault)));
                break;
            case RunKind.Run:
                throw new InputException($"{run.Folder}: this is a campaign. Name a frame with --sample I --frame J.");
            case RunKind.Render:
                throw new InputException($"{run.Folder}: this is an image set. Run navigate or solve on it, and inspect their folder.");
            default:
                throw new InputException($"{run.Folder}: this is a batch of images. Name one with --file NAME.");
        }

        return ExitCode.Done;
    }

    /// <param name="listsAgain">The failures are to be worked out again, and not read as they were saved.</param>
    private void WarnOfReleases(StoredRun run, bool listsAgain)
    {
        // A run that was killed has not listed its stretches.
        if (RunStretch.Mixture(run, run.Manifest.Stretches ?? RunStretch.In(run)) is { } mixture)
        {
            Terminal.Warn(mixture);
        }

        if (listsAgain && run.Manifest.ResultsBy != Release.Current)
        {
            Terminal.Warn(
                $"{run.Folder} has the results of {run.Manifest.ResultsBy}. The sightings listed here are worked out again by "
                + $"{Release.Current}, and may differ from its beacons.csv.");
        }
    }

    private void InspectCampaign(StoredRun run, Simulator simulator, string? caseName, int? chosenSample, int frameIndex, string folder)
    {
        Campaign campaign = simulator.Campaign;
        int caseIndex = ScenarioFile.CaseIndex(campaign, caseName);
        if (chosenSample is not { } sample)
        {
            List(
                ["Case", "Sample", "Frame"],
                from result in run.Samples.Read()
                from ofCase in result.Cases.Index()
                where caseName is null || ofCase.Index == caseIndex
                from failure in ofCase.Item.Failures
                select (new[] { campaign.Cases[ofCase.Index].Name, $"{result.Sample}", $"{failure.Frame}" }, failure.Fault));
            return;
        }

        if (campaign.Cases[caseIndex] is not (string name, ImageScenario scenario) || !campaign.HasFrames)
        {
            throw new InputException(
                $"{run.Folder}: this campaign has no frames to draw. Leave out --sample to list its rejected sightings.");
        }

        bool isInRange = sample < scenario.Samples && frameIndex < scenario.FramesPerSample;
        FrameProcessed? frame = isInRange ? simulator.Frames(caseIndex, sample).ElementAtOrDefault(frameIndex) : null;
        if (frame is null)
        {
            throw new InputException(
                $"{run.Folder}: there is no frame {frameIndex} of sample {sample}. Samples run from 0 to {scenario.Samples - 1}, "
                + $"and frames from 0 to at most {scenario.FramesPerSample - 1}.");
        }

        string title = $"{scenario.Name}, case {name}, sample {sample}, frame {frameIndex}: "
            + $"{Words.Title(frame.Target)} at {IsoTime.Format(frame.Truth.Pose.Epoch)}";
        string stem = Path.Combine(folder, InspectFiles.StemOfFrame(campaign.Cases.Count > 1 ? name : null, sample, frameIndex));

        // The check may fly the sample again, which reuses the frame's pixels.
        frame = frame with { Frame = frame.Frame.Copy() };
        string[] warnings = FrameCheck.Warning(run, simulator, caseIndex, sample, frame) is { } warning ? [warning] : [];
        Explain(title, frame.Frame, FrameJudge.Account(frame, frame.Cases[0], scenario.Camera.ToModel()), warnings, stem);
    }

    private void InspectBatch(StoredRun run, IEnumerable<ProcessedImage> images, string? file, string folder)
    {
        if (file is null)
        {
            List(["File"], images.SelectMany(image => image.Faults.Select(fault => (new[] { image.Record.File }, fault))));
            return;
        }

        ProcessedImage[] named = [.. images.Where(
            image => ("/" + image.Record.File).EndsWith("/" + file, StringComparison.Ordinal) || image.Record.Path == file)];
        ProcessedImage image = named.FirstOrDefault(one => one.Record.File == file || named.Length == 1) ?? throw new InputException(
            $"{run.Folder}: {(named.Length == 0 ? "no image is" : "several images are")} named {file}. "
            + "Spell it as the file column of attitudes.csv does.");
        if (image.Fix is null)
        {
            Terminal.Say($"{image.Record.File}: {FrameExplanation.Verdict(image.Faults.First())}");
            return;
        }

        string title = image.Record.File + (image.Record.Time is { } time ? $" at {IsoTime.Format(time)}" : "");
        string stem = Path.Combine(folder, InspectFiles.StemOfImage(image.Record.File));
        Frame frame = ImageReader.Read(image.Record.Path).Frame;
        Explain(title, frame, FrameAccount.Of(image.Fix, image.Step), [.. ImageCheck.Warnings(run, image)], stem);
    }

    private void List(string[] placeHeader, IEnumerable<(string[] Place, Fault Fault)> failures)
    {
        SortedDictionary<FailureCause, long> counts = [];
        List<string[]> rows = [];
        foreach ((string[] place, Fault fault) in failures)
        {
            counts[fault.Cause] = counts.GetValueOrDefault(fault.Cause) + 1;
            if (rows.Count < MaxListed)
            {
                rows.Add([.. place, FrameExplanation.Verdict(fault)]);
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

    /// <param name="warnings">That this may not be what the run scored. They are kept in the account too.</param>
    /// <param name="stem">The path of the picture and the account, without their endings.</param>
    private void Explain(string title, Frame frame, FrameAccount account, string[] warnings, string stem)
    {
        static string Line(string stage, string text) => $"  {stage + ":",-21}{text}";
        string[] lines = [title, .. FrameExplanation.Of(account).Select(part => Line(part.Stage, part.Text))];
        IEnumerable<string> saved = lines.Concat(warnings.Select(warning => Line("Warning", warning)));
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(stem)) ?? ".");
        AtomicFile.Write(stem + InspectFiles.PictureExtension, FrameOverlay.Png(frame, account));
        AtomicFile.Write(stem + InspectFiles.AccountExtension, string.Join('\n', saved) + "\n");
        Array.ForEach(lines, Terminal.Say);
        Terminal.Say($"Picture: {stem}{InspectFiles.PictureExtension}");
        Array.ForEach(warnings, Terminal.Warn);
    }
}
