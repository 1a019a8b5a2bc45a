using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Replaying;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Csv;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Techniques;
using Vbn.Simulation.Statistics;

namespace Vbn.Api;

/// <summary>
/// The folder of a run, finished or not, as the tool or the library of this or an earlier release wrote it. Reading changes nothing in
/// it. One instance serves one thread.
/// </summary>
public sealed class RunFolder
{
    private readonly string[] movedKernels;

    /// <param name="said">What there was to say as the run was written.</param>
    internal RunFolder(StoredRun stored, string[] movedKernels, IEnumerable<string> said)
    {
        Stored = stored;
        this.movedKernels = movedKernels;

        // A run that was killed has not listed its stretches.
        WarningsOfMixture = RunStretch.Mixture(stored, stored.Manifest.Stretches ?? RunStretch.In(stored)) is { } mixture ? [mixture] : [];
        Warnings = [.. said.Union(WarningsOfMixture), .. WarningsOfReplay(stored)];
    }

    /// <summary>As it was given.</summary>
    public string Path => Stored.Folder;

    /// <summary>What it holds.</summary>
    public RunKind Kind => Stored.Manifest.Command;

    /// <summary>The release that began the run: its version, and then a <c>+</c> and its revision if that was recorded.</summary>
    public string BegunBy => Stored.Manifest.BegunBy.Text;

    /// <summary>That several releases had a part in the run, or that it keeps the defaults of an earlier one.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Those of the warnings that bear on a single frame too.</summary>
    internal IReadOnlyList<string> WarningsOfMixture { get; }

    internal StoredRun Stored { get; }

    /// <summary>Only for a campaign.</summary>
    internal CampaignReplay Campaign => field ??= new(Stored, Planets());

    /// <summary>Reads what a folder says of its run. Results are read when they are asked for.</summary>
    /// <param name="path">The <c>--out</c> folder of a command, or the one that <see cref="MonteCarlo.RunInto"/> was given.</param>
    /// <param name="kernels">The run's SPK files in their order, if they are no longer where they were.</param>
    /// <exception cref="InputException">It holds no run, or one that is damaged or in a later format.</exception>
    public static RunFolder Open(string path, IEnumerable<string>? kernels = null) => new(StoredRun.Open(path), [.. kernels ?? []], []);

    /// <summary>What <c>vbn inspect</c> lists, in order. A rendered set has none, and nor has a score.</summary>
    /// <exception cref="InputException">The run's settings or kernels have changed or gone.</exception>
    public IEnumerable<RunFailure> Failures() => Kind switch
    {
        RunKind.Run => Campaign.Failures(),
        RunKind.Render or RunKind.Score => [],
        RunKind.NavigateDirections => RejectedDirections(),
        _ => BatchFailures(),
    };

    /// <summary>One summary for each case of a campaign, over the samples that are saved. Empty if there are no samples.</summary>
    /// <exception cref="InputException">The run's settings or kernels have changed or gone.</exception>
    public IReadOnlyList<CaseSummary> Cases()
    {
        if (Kind != RunKind.Run)
        {
            return [];
        }

        var statistics = new CampaignStatistics(Campaign.Campaign);
        foreach (SampleResult sample in Stored.Samples.Read())
        {
            statistics.Add(sample);
        }

        return statistics.Samples == 0 ? [] : SummariesOf(statistics);
    }

    /// <summary>Only for a run on images. It may take as long as the run's orbit did.</summary>
    internal BatchReplay OpenBatch() => BatchReplay.Of(Stored, Planets(), new());

    internal static CaseSummary[] SummariesOf(CampaignStatistics statistics) =>
        [.. statistics.Cases.Select(one => new CaseSummary(one, statistics.Campaign.IsCovarianceOnly))];

    /// <summary>A batch's failures are worked out again, and not read as they were saved.</summary>
    private static IEnumerable<string> WarningsOfReplay(StoredRun run)
    {
        if (run.JournalName == StoredRun.ImagesJournal && run.Manifest.ResultsBy != Release.Current)
        {
            yield return $"{run.Folder} has the results of {run.Manifest.ResultsBy}. The sightings listed here are worked out again by "
                + $"{Release.Current}, and may differ from its {ResultFiles.Beacons}.";
        }
    }

    private IEnumerable<RunFailure> BatchFailures()
    {
        using BatchReplay batch = OpenBatch();
        foreach (RunFailure failure in batch.Failures())
        {
            yield return failure;
        }
    }

    private Ephemeris Planets() => Kernels.Of(Stored, movedKernels).Ephemeris;

    private IEnumerable<RunFailure> RejectedDirections() =>
        from instrument in RunFiles.TablesOf(Stored.Manifest).DefaultIfEmpty(DirectionInstrument.UsualName)
        from row in CsvInput.Read(Stored.PathOf(ResultFiles.SightingsOf(instrument)), "line", "status")
        where row["status"] != StoredNames.Statuses[BeaconStatus.Ok]
        let fault = new Fault(FailureCause.BeaconRejected, row["reason"], new Body(0) { Label = row["body"] })
        select new RunFailure(fault) { Line = (int)row.Number("line") };
}
