using Vbn.Core;
using Vbn.Simulation;

namespace Vbn.Api;

/// <summary>A scenario of any kind, flown as <c>vbn run</c> flies it.</summary>
public sealed class MonteCarlo
{
    private readonly Campaign campaign;

    private MonteCarlo(Campaign campaign, List<string> warnings)
    {
        this.campaign = campaign;
        Warnings = warnings;
    }

    /// <summary>Settings that can have no effect, and what is doubtful in the kernels.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads and checks a scenario, with all its cases.</summary>
    /// <param name="scenario">A TOML file, or the name of a bundled scenario such as <c>earth-mars</c>.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>samples=20</c> or <c>covariance_only=true</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    public static MonteCarlo Load(string scenario, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null)
    {
        List<string> warnings = [];
        Campaign campaign = ScenarioFile.Load(scenario, Overrides.Of(changes), KernelInput.Open(kernels), warnings.Add);
        warnings.AddRange(UnusedScenarioSettings.Of(campaign));
        return new(campaign, warnings);
    }

    /// <summary>Flies every sample. It writes no file, and its results do not depend on the threads.</summary>
    /// <param name="threads">Null for one on each core.</param>
    /// <param name="progress">Is told the share of the samples that are done, from 0 to 1.</param>
    /// <returns>One summary for each case, in the scenario's order.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There are fewer threads than one.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public IReadOnlyList<CaseSummary> Run(int? threads = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        int threadCount = threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threadCount, 1, nameof(threads));
        var simulator = new Simulator(campaign) { Cancellation = cancellation };
        var statistics = new CampaignStatistics(campaign);
        foreach (SampleResult sample in OrderedParallel.Map(Enumerable.Range(0, campaign.Base.Samples), threadCount, simulator.Run))
        {
            statistics.Add(sample);
            progress?.Report((double)statistics.Samples / campaign.Base.Samples);
        }

        return [.. statistics.Cases.Select(one => new CaseSummary(one, campaign.IsCovarianceOnly))];
    }
}
