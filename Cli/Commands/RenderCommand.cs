using System.CommandLine;
using System.Diagnostics;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Files;
using Vbn.Formats.Images;
using Vbn.Render;
using Vbn.Reports;
using Vbn.Reports.Tables;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Cli.Commands;

internal sealed class RenderCommand : VbnCommand
{
    private readonly Func<ParseResult, Kernels, Campaign> campaignOf;
    private readonly Option<ImageFormat> formatOption;
    private readonly Option<int?> limitOption, sampleOption;
    private readonly Option<string?> caseOption;
    private readonly Option<bool> masksOption, rangesOption;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public RenderCommand(Terminal terminal)
        : base("render", "Writes a scenario's frames as an image set, or its directions as a table, with the truth beside it.",
            "earth-mars --limit 80 --out out/set", terminal)
    {
        campaignOf = AddScenario(isCampaign: false);
        formatOption = AddChoice<ImageFormat>("--format", "The images' format, in 16-bit grey.");
        limitOption = AddCount("--limit", "Stops after this many frames. [default: all of one sample, or every pose]", 1);
        sampleOption = AddCount("--sample", "The sample to fly, or the first pose. [default: 0]", 0, 9_999_999);
        caseOption = AddOption<string?>("--case", "NAME", "The case to render. [default: the first]");
        masksOption = AddOption<bool>("--masks", "", "Also writes masks/NAME.png, which says what each pixel shows.");
        rangesOption = AddOption<bool>("--range-maps", "", "Also writes ranges/NAME.fits, with the km to the ground in each pixel.");
        (threadsOf, kernelsOf, destinationOf) = (AddThreads(), AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var kernels = new Kernels(kernelsOf(parsed));
        Campaign campaign = campaignOf(parsed, kernels);
        int caseIndex = ScenarioFile.CaseIndex(campaign, parsed.GetValue(caseOption)), sample = parsed.GetValue(sampleOption) ?? 0;
        IScenario chosen = campaign.Cases[caseIndex].Scenario;
        var simulator = new Simulator(campaign);
        OutputFolder Claim(int? limit, ImageFormat? format) =>
            RunClaim.ForRenderedSet(destinationOf(parsed), campaign, (caseIndex, sample), limit, format, kernels);

        if (chosen is CruiseScenario { HasCameras: false } cruise)
        {
            if (parsed.GetValue(masksOption) || parsed.GetValue(rangesOption))
            {
                throw new InputException($"{chosen.Name}: --masks and --range-maps are for images, and it has none. Leave them out.");
            }

            using OutputFolder set = Claim(parsed.GetValue(limitOption), format: null);
            using var tables = new SetFiles(set.Files, cruise, sample);
            IEnumerable<RowProcessed> rows = tables.Noting(simulator.FlyCase(caseIndex, sample)).OfType<RowProcessed>();
            int written = rows.Take(parsed.GetValue(limitOption) ?? int.MaxValue).Count();
            tables.Commit();
            string noun = cruise.Tables is [var only] ? only.Settings.Noun : "measurement";
            Terminal.Say($"Wrote {Words.Count(written, noun)} to {set.Run.Folder}.");
            return ExitCode.Done;
        }

        if (chosen is not CruiseScenario scenario || !campaign.HasFrames)
        {
            throw new InputException($"{chosen.Name}: this scenario has no frames or directions to write. Use vbn run on it.");
        }

        int samples = scenario.Poses is null ? 1 : scenario.Samples;
        int limit = (int)Math.Min(parsed.GetValue(limitOption) ?? int.MaxValue, samples * scenario.FramesPerSample);
        ImageFormat format = parsed.GetValue(formatOption);
        using OutputFolder output = Claim(limit, format);

        // The flight must run frame by frame, as the filter points the camera. Encoding runs on every core.
        using var files = new SetFiles(output.Files, scenario, sample);
        using var labels = new LabelFiles(output.Files, scenario)
        {
            WritesMasks = parsed.GetValue(masksOption),
            WritesRanges = parsed.GetValue(rangesOption),
        };
        IEnumerable<SampleEvent> events =
            files.Noting(Enumerable.Range(sample, samples).SelectMany(one => simulator.FlyCase(caseIndex, one)));

        // The rows of the last time come after its frames, so a whole flight is flown to its end.
        IEnumerable<FrameProcessed> frames = events.OfType<FrameProcessed>();
        var flown = (limit < samples * scenario.FramesPerSample ? frames.Take(limit) : frames)
            .SelectMany(frame => frame.Exposures())
            .Select((frame, index) => (File: OutputFolder.ImageName(index, format), Frame: frame with { Frame = frame.Frame.Copy() }));
        using var commits = new BackgroundCommits();
        var saved = OrderedParallel.Map(flown, threadsOf(parsed), taken =>
        {
            (string file, FrameProcessed frame) = taken;
            if (output.Files.OwnershipOf(file) != Ownership.Own)
            {
                commits.Write(output.Files.Create(file), stream => ImageWriter.Write(stream, frame.Frame, format, frame.Label.Stamp));
            }

            FramePool.Return(frame.Frame);
            Exposure exposure = frame.Truth.Exposure ?? throw new UnreachableException();
            return (Frame: frame, Labels: labels.Label(file, exposure, frame.Label.Draws, commits));
        });

        int count = 0;
        Terminal.WithProgress(limit, () => simulator.Times.Frames, () =>
        {
            foreach ((FrameProcessed frame, LabelRows rows) in commits.FinishingAfter(saved))
            {
                files.AddFrame(rows.File, frame);
                labels.Add(rows);
                count++;
            }
        });
        labels.Commit();
        files.Commit();
        Terminal.Say($"Wrote {Words.Count(count, "frame")} to {output.Run.Folder}.");
        return ExitCode.Done;
    }
}
