using Vbn.Api.Runs.Storing;
using Vbn.Formats.Files;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Writing;

/// <summary>Flies the samples that a claimed folder's journal lacks, and saves each in order as it ends.</summary>
internal sealed class CampaignFlight
{
    private readonly StoredRun run;
    private readonly Simulator simulator;
    private readonly int threads;
    private readonly Shard shard;
    private readonly JournalEnd<SampleResult> end;
    private long flown;

    public CampaignFlight(StoredRun run, Simulator simulator, int threads)
    {
        this.run = run;
        this.simulator = simulator;
        this.threads = threads;
        shard = run.Manifest.Shard ?? Shard.Whole;
        end = run.Samples.End();
    }

    /// <summary>The samples that the journal held at first.</summary>
    public int Found => end.Count;

    /// <summary>The samples that it lacked.</summary>
    public int Left => shard.SampleCount(simulator.Campaign.Base.Samples) - Found;

    /// <summary>Of those, so far. Any thread may ask.</summary>
    public long Flown => Interlocked.Read(ref flown);

    /// <summary>By case, the median time of a sample's filter: in this flight, or in the last one if nothing was left.</summary>
    public SortedDictionary<string, double>? FilterMs => Left > 0 ? simulator.FilterTimes.MedianMs() : Timing.In(run)?.FilterMsPerSample;

    /// <param name="progress">Is told the share of the shard's samples that are saved.</param>
    public void Fly(IProgress<double>? progress = null) => run.Samples.Append(Results(progress), end.Bytes);

    public void SaveTiming(OwnFiles files, TimeSpan wall)
    {
        Timing timing = Timing.Of(wall, threads, simulator.Times) with { FilterMsPerSample = FilterMs };
        timing.Save(files, didWork: Left > 0);
    }

    private IEnumerable<SampleResult> Results(IProgress<double>? progress)
    {
        int saved = Found;
        foreach (SampleResult result in simulator.RunAll(shard.Samples(simulator.Campaign.Base.Samples).Skip(Found), threads))
        {
            Interlocked.Increment(ref flown);
            yield return result;
            saved++;
            progress?.Report((double)saved / (Found + Left));
        }
    }
}
