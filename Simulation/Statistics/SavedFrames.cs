using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Outcomes;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

/// <summary>Reads one case's frames out of its samples' results.</summary>
internal sealed class SavedFrames
{
    private readonly LogKey key;

    public SavedFrames(CruiseScenario scenario, Ephemeris ephemeris)
    {
        IEnumerable<string> cameras = scenario.Cameras
            .Where(camera => !scenario.CovarianceOnly || camera.SeesBoresightOf(scenario.AimedCamera)).Select(camera => camera.Name);
        key = new([.. cameras], [.. ephemeris.Beacons], [.. scenario.Random.Entries.Select(entry => entry.Name)], (_, _) => []);
    }

    /// <param name="samples">In order. They are gone through each time that the rows are.</param>
    public static RunRows Of(Campaign campaign, IEnumerable<SampleResult> samples)
    {
        string[] names = [.. campaign.Cases.Select(one => one.Name)];
        if (campaign.Base is not CruiseScenario { HasCameras: true } imaging)
        {
            return new(names, []) { IsSimulated = true };
        }

        SavedFrames[] cases = [.. campaign.Cases.Select(one => new SavedFrames((CruiseScenario)one.Scenario, campaign.EphemerisOf(one)))];
        IEnumerable<RunRow> rows =
            from sample in samples
            from result in sample.Cases.Index()
            from row in cases[result.Index].Rows(result.Item)
            select new RunRow(result.Index, sample.Sample, row);
        string[] drawn = [.. cases.SelectMany(one => one.key.Drawn).Distinct()];
        return new(names, rows) { IsSimulated = true, Start = imaging.Start, Drawn = drawn };
    }

    public IEnumerable<FrameRow> Rows(CaseResult result) => result.FrameLog is { } blocks
        ? Enumerable.Range(0, blocks.Length).SelectMany(block => Block(result, block)).Select(frame => frame.Row)
        : Unlogged(result);

    /// <summary>Null if the sample has no such frame, or no log.</summary>
    public LoggedFrame? At(CaseResult result, int frame) =>
        frame < 0 ? null : Block(result, frame / FrameLog.BlockFrames).ElementAtOrDefault(frame % FrameLog.BlockFrames);

    private IEnumerable<LoggedFrame> Block(CaseResult result, int number) => result.FrameLog?.ElementAtOrDefault(number) is { } block
        ? FrameLog.Unpack(
            block, number,
            key with { FaultsAt = (first, count) => [.. result.Failures.Skip(first).Take(count).Select(failure => failure.Fault)] })
        : [];

    /// <summary>Earlier releases kept every failure, the number of frames, and the sightings of the first few.</summary>
    private IEnumerable<FrameRow> Unlogged(CaseResult result)
    {
        ILookup<int, FrameFailure> failures = result.Failures.ToLookup(failure => failure.Frame);
        ILookup<int, TracePoint> traces = result.Trace.ToLookup(point => point.Frame);
        for (int frame = 0; frame < result.Images.Frames; frame++)
        {
            // Only the offsets between the places were kept.
            IEnumerable<BodyRow> traced = traces[frame].Select(point =>
                new BodyRow(point.Body)
                {
                    Ellipse = new(default, default),
                    Measured = point.Innovation,
                    Truth = point.Innovation - point.Error,
                });
            IEnumerable<BodyRow> failed = failures[frame].Select(one => one.Fault.Body).OfType<Body>().Select(body => new BodyRow(body));
            yield return new(frame, failures[frame].FirstOrDefault()?.Epoch)
            {
                Camera = key.CameraOf(frame),
                Bodies = [.. traced.UnionBy(failed, body => body.Body)],
                Faults = [.. failures[frame].Select(failure => failure.Fault)],
            };
        }
    }
}
