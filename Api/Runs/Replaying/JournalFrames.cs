using Vbn.Api.Runs.Storing;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

namespace Vbn.Api.Runs.Replaying;

/// <summary>
/// A run's identified frames, for the passes that go through them again and again. The first ones stay in memory, up to a limit; a longer
/// journal is read again each time.
/// </summary>
internal sealed class JournalFrames
{
    /// <summary>With their stars and stamps, so many centroids take about 100 MB.</summary>
    private const int MostCentroidsKept = 500_000;

    /// <summary>So many pixels of a disc take the memory of one centroid.</summary>
    private const int PixelsInCentroid = 100;

    /// <summary>A frame is tracked from its camera's last one, and may be paired with its next. They are sought this far off.</summary>
    private const int NeighbourFrames = 4;

    private readonly StoredRun run;
    private readonly Func<int, ImageRecord?> recordAt;
    private readonly List<(ImageRecord Record, FrameReading Frame)>? kept = [];

    public JournalFrames(StoredRun run)
    {
        this.run = run;
        recordAt = run.Images.Indexed();
        int centroids = 0;
        foreach ((ImageRecord record, FrameReading frame) in Read())
        {
            StarFix? fix = frame.Fix;
            centroids += fix?.Detection.Centroids.Count ?? 0;
            centroids += fix?.Discs?.Discs.Sum(disc => disc.Edge.Counts.Length) / PixelsInCentroid ?? 0;
            if (centroids > MostCentroidsKept)
            {
                kept = null;
                break;
            }

            kept.Add((record, frame));
        }
    }

    public IEnumerable<FrameReading> Readings => All.Select(one => one.Frame);

    private IEnumerable<(ImageRecord Record, FrameReading Frame)> All => kept ?? Read();

    /// <summary>Each frame as a solution leaves it, with its number among the readings.</summary>
    public IEnumerable<(int Reading, ProcessedImage Image)> Processed(OrbitSolution solution) => solution.FrameReadings
        .Zip(All, (reading, one) => (reading, new ProcessedImage(one.Record, one.Frame.Fix, solution.ResultOf(reading, one.Frame.Fix))));

    /// <summary>One of those, without going through the others. Null if there is no such frame.</summary>
    public ProcessedImage? At(int index, OrbitSolution solution)
    {
        if (recordAt(index) is not { } record)
        {
            return null;
        }

        FrameReading frame = kept?[index].Frame
            ?? PairedExposures.Joined(Around(index).Select(one => (one.Index, one.Record.ToReading()))).First(one => one.Item == index)
            .Frame;
        return new(record, frame.Fix, solution.ResultOf(solution.FrameReadings.ElementAt(index), frame.Fix));
    }

    /// <summary>A frame and its neighbours, in order, as the journal has them.</summary>
    public IEnumerable<(int Index, ImageRecord Record)> Around(int index) =>
        from place in Enumerable.Range(index - NeighbourFrames, 2 * NeighbourFrames + 1)
        let record = recordAt(place)
        where record is not null
        select (place, record);

    private IEnumerable<(ImageRecord, FrameReading)> Read() =>
        PairedExposures.Joined(run.Images.Read().Select(record => (record, record.ToReading())));
}
