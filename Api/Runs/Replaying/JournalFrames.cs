using Vbn.Pipeline;

namespace Vbn.Api;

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

    private readonly StoredRun run;
    private readonly List<(ImageRecord Record, StarFix? Fix)>? kept = [];

    public JournalFrames(StoredRun run)
    {
        this.run = run;
        int centroids = 0;
        foreach ((ImageRecord record, StarFix? fix) in Read())
        {
            centroids += fix?.Detection.Centroids.Count ?? 0;
            centroids += fix?.Discs?.Discs.Sum(disc => disc.Edge.Counts.Length) / PixelsInCentroid ?? 0;
            if (centroids > MostCentroidsKept)
            {
                kept = null;
                break;
            }

            kept.Add((record, fix));
        }
    }

    public IEnumerable<FrameReading> Readings => All.Select(frame => new FrameReading(frame.Record.Time.GetValueOrDefault(), frame.Fix));

    private IEnumerable<(ImageRecord Record, StarFix? Fix)> All => kept ?? Read();

    /// <summary>Each frame as a solution leaves it, with its number among the readings.</summary>
    public IEnumerable<(int Reading, ProcessedImage Image)> Processed(OrbitSolution solution) => solution.Frames.Keys.Order()
        .Zip(All, (reading, frame) => (reading, new ProcessedImage(frame.Record, frame.Fix, solution.StepOf(reading, frame.Fix))));

    private IEnumerable<(ImageRecord, StarFix?)> Read() => PairedExposures.Joined(run.Images.Read());
}
