using System.Diagnostics;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Core;
using Vbn.Formats.Toml;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Api;

/// <summary>A scenario of any kind, flown as <c>vbn run</c> flies it.</summary>
public sealed class MonteCarlo
{
    private readonly string scenario;
    private readonly Overrides overrides;
    private readonly Kernels kernels;
    private readonly Campaign campaign;
    private readonly OwnParts parts;

    private MonteCarlo(string scenario, Overrides overrides, Kernels kernels, OwnParts parts)
    {
        this.parts = parts;
        this.scenario = scenario;
        this.overrides = overrides;
        this.kernels = kernels;
        List<string> warnings = [];
        campaign = parts.AddedTo(ScenarioFile.Load(scenario, overrides, kernels.Ephemeris, warnings.Add));
        Warnings = [.. warnings, .. UnusedScenarioSettings.Of(campaign)];
    }

    /// <summary>Settings that can have no effect, and what is doubtful in the kernels.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads and checks a scenario, with all its cases.</summary>
    /// <param name="scenario">A TOML file, or the name of a bundled scenario such as <c>earth-mars</c>.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>samples=20</c> or <c>covariance_only=true</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    public static MonteCarlo Load(string scenario, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null) =>
        LoadWith(new(), scenario, changes, kernels);

    /// <summary>The same, with your own detector, identifier or instruments in every case.</summary>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    /// <exception cref="ArgumentException">An instrument's name or columns will not do, or it has no sensor.</exception>
    public static MonteCarlo LoadWith(
        OwnParts parts, string scenario, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null) =>
        new(scenario, Overrides.Of(changes), new([.. kernels ?? []]), parts);

    /// <summary>Flies every sample. It writes no file, and its results do not depend on the threads.</summary>
    /// <param name="threads">Null for one on each core.</param>
    /// <param name="progress">Is told the share of the samples that are done, from 0 to 1.</param>
    /// <returns>One summary for each case, in the scenario's order.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There are fewer threads than one.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public IReadOnlyList<CaseSummary> Run(int? threads = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        int threadCount = ThreadCount(threads);
        var simulator = new Simulator(campaign) { Cancellation = cancellation, Own = parts.Stages };
        var statistics = new CampaignStatistics(campaign);
        foreach (SampleResult sample in simulator.RunAll(Enumerable.Range(0, campaign.Base.Samples), threadCount))
        {
            statistics.Add(sample);
            progress?.Report((double)statistics.Samples / campaign.Base.Samples);
        }

        return RunFolder.SummariesOf(statistics);
    }

    /// <summary>
    /// Flies the samples that a run folder lacks, and saves each as it ends. So a call that is repeated after a stop carries on. It
    /// writes no tables and no report: <c>vbn merge</c> makes those from the folder.
    /// </summary>
    /// <param name="folder">It is made if need be.</param>
    /// <param name="shard">Flies every Count-th sample from sample Index, as <c>--shard</c> does. Null flies all.</param>
    /// <param name="force">Starts afresh, in place of any run that the folder holds.</param>
    /// <param name="threads">Null for one on each core.</param>
    /// <param name="progress">Is told the share of the samples that are saved, from 0 to 1.</param>
    /// <exception cref="InputException">The folder holds a different run, is in use, or cannot be written.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There are fewer threads than one, or the samples have no such shard.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. The samples that were saved are kept.</exception>
    public RunFolder RunInto(
        string folder, (int Index, int Count)? shard = null, bool force = false, int? threads = null, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        int threadCount = ThreadCount(threads);
        (int index, int count) = shard ?? (0, 1);
        if (index < 0 || index >= count || count > campaign.Base.Samples)
        {
            throw new ArgumentOutOfRangeException(
                nameof(shard), shard, $"Give a count from 1 to the {campaign.Base.Samples} samples, and an index from 0 to below it.");
        }

        List<string> said = [];
        var destination = new Destination(folder, force) { Say = said.Add, Warn = said.Add, DefersResults = true };
        Campaign flown = CampaignFor(destination);
        using (OutputFolder output = RunClaim.ForCampaign(destination, flown, new(index, count), kernels, parts.Stages))
        {
            var flight = new CampaignFlight(output.Run, new(flown) { Cancellation = cancellation, Own = parts.Stages }, threadCount);
            flight.Fly(progress);
            flight.SaveTiming(output.Files, clock.Elapsed);
        }

        return new(StoredRun.Open(folder), [], said);
    }

    private static int ThreadCount(int? threads)
    {
        int count = threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1, nameof(threads));
        return count;
    }

    /// <summary>A run keeps the defaults that it began with.</summary>
    private Campaign CampaignFor(Destination destination)
    {
        TomlNode settings = FormerDefaults.Beneath(overrides.Root, destination);
        return ReferenceEquals(settings, overrides.Root)
            ? campaign
            : parts.AddedTo(ScenarioFile.Load(scenario, new(settings), kernels.Ephemeris));
    }
}
