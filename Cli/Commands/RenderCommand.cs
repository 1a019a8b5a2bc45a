using System.CommandLine;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Reports;
using Vbn.Simulation;

namespace Vbn.Cli;

internal sealed class RenderCommand : VbnCommand
{
    private readonly Func<ParseResult, Kernels, Campaign> campaignOf;
    private readonly Option<ImageFormat> formatOption;
    private readonly Option<int?> limitOption, sampleOption;
    private readonly Option<string?> caseOption;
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

        if (chosen is DirectionScenario cruise)
        {
            using OutputFolder set = Claim(parsed.GetValue(limitOption), format: null);
            int written = DirectionSetFiles.Write(
                set.Run.Folder, cruise.SetSettings(sample),
                simulator.Directions(caseIndex, sample).Take(parsed.GetValue(limitOption) ?? int.MaxValue));
            Terminal.Say($"Wrote {Words.Count(written, "direction")} to {set.Run.Folder}.");
            return ExitCode.Done;
        }

        if (chosen is not ImageScenario scenario || !campaign.HasFrames)
        {
            throw new InputException($"{chosen.Name}: this scenario has no frames or directions to write. Use vbn run on it.");
        }

        int samples = scenario.Poses is null ? 1 : scenario.Samples;
        int limit = (int)Math.Min(parsed.GetValue(limitOption) ?? int.MaxValue, samples * scenario.FramesPerSample);
        ImageFormat format = parsed.GetValue(formatOption);
        using OutputFolder output = Claim(limit, format);

        // The flight must run frame by frame, as the filter points the camera. Encoding runs on every core.
        var flown = Enumerable.Range(sample, samples).SelectMany(index => simulator.Frames(caseIndex, index)).Take(limit)
            .SelectMany(frame => frame.Exposures())
            .Select((frame, index) =>
                (File: OutputFolder.ImageName(index, format), Pixels: frame.Frame.Copy(), frame.Target, frame.Truth, frame.Label));
        using var commits = new BackgroundCommits();
        var saved = OrderedParallel.Map(flown, threadsOf(parsed), frame =>
        {
            string path = output.Run.PathOf(frame.File);
            if (!File.Exists(path))
            {
                commits.Write(path, stream => ImageWriter.Write(stream, frame.Pixels, format, frame.Label.Stamp));
            }

            FramePool.Return(frame.Pixels);
            return (frame.File, frame.Target, frame.Truth, frame.Label);
        });

        int count = 0;
        FlightSettings settings = scenario.ImageSetSettings(sample);
        bool hasAttitudes = scenario.Truth.TrackerSigmaArcsec > 0;
        Terminal.WithProgress(limit, () => simulator.Times.Frames,
            () => count = ImageSetFiles.Write(output.Run.Folder, settings, commits.FinishingAfter(saved), hasAttitudes));
        Terminal.Say($"Wrote {Words.Count(count, "frame")} to {output.Run.Folder}.");
        return ExitCode.Done;
    }
}
