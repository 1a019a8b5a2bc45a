using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Cli.Output;
using Vbn.Pipeline.Timing;
using Vbn.Reports;
using Vbn.Reports.Campaigns;
using Vbn.Reports.Comparing;
using Vbn.Reports.Failures;
using Vbn.Reports.Planning;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Cli.Campaigns;

/// <summary>What <c>run</c> and <c>merge</c> share.</summary>
internal sealed class CampaignRun(OutputFolder output, Simulator simulator, int threads, Terminal terminal)
{
    /// <summary>Makes every result from the saved samples alone, so that it cannot matter how they came to be there.</summary>
    /// <param name="filterMs">By case, for a sample. It is shown only where the cases differ in their filter's form.</param>
    /// <param name="hasNewSamples">Otherwise a report that the folder has is left as it is.</param>
    public ExitCode Publish(IReadOnlyDictionary<string, double>? filterMs, bool hasNewSamples)
    {
        StoredRun run = output.Run;
        Campaign campaign = simulator.Campaign;
        (CampaignStatistics statistics, FailureAnalysis analysis) = terminal.While("Writing the tables", () => (
            CampaignFiles.Write(output.Files, campaign, run.Samples.Read()),
            FrameFiles.Write(output.Files, SavedFrames.Of(campaign, run.Samples.Read()))));
        var budgets = new SavedBudgets(output.Files, statistics);
        terminal.WithProgress(campaign.Cases.Count, () => budgets.Done, () => budgets.Fill(simulator, threads), "error budget");
        BudgetResults.Write(output.Files, statistics.Cases);
        TextTable[] tables = CampaignTables.Results(statistics, filterMs);
        var failures = new FailureSection(analysis);
        if (hasNewSamples || !output.HasReport)
        {
            var gallery = new CampaignGallery(statistics, simulator, run.SamplesByNumber(), threads);
            var report = new CampaignReport(statistics, failures, gallery, tables) { OwnStages = run.Manifest.OwnStages };
            output.Files.Write(
                StoredRun.ReportFile, terminal.While("Drawing the report", () => simulator.Times.Measure(Stage.Report, report.Html)));
        }

        terminal.Say($"{campaign.Base.Name}: {CampaignTables.Size(statistics)}");
        if (SampleSize.Note(statistics) is { } note)
        {
            terminal.Say(note);
        }

        terminal.Say();
        var comparison = new CaseComparison(statistics);
        TextTable?[] shown = [comparison.Exists ? comparison.Table(inWords: false) : null, .. tables, failures.Brief()];
        shown.OfType<TextTable>().ToList().ForEach(terminal.Show);
        TrackingResults.Warnings(statistics.Cases).ToList().ForEach(terminal.Warn);
        terminal.Say($"Report: {run.PathOf(StoredRun.ReportFile)}");
        if (statistics.Cases.Any(one => one.Images.Frames > one.Images.NoAttitude || one.Measurements?.Used > 0
            || (campaign.IsCovarianceOnly && HasTargets(one))))
        {
            return ExitCode.Done;
        }

        terminal.Warn(WhyNothingWasSolved(statistics, run));
        return ExitCode.NothingSolved;
    }

    private static bool HasTargets(CaseStatistics one) =>
        one.Pairs.Any(pair => pair.Count > 0) || one.Case.Scenario is CruiseScenario { HasPlan: true };

    private static string WhyNothingWasSolved(CampaignStatistics statistics, StoredRun run) => statistics.Campaign.Base switch
    {
        _ when statistics.Frames > 0 => $"no frame was solved. See why with: vbn inspect {Words.ShellWord(run.Folder)}",
        FormationScenario => "no fix was found. Check that the members and the stations do not lie in one line.",
        TriangulationScenario => "two beacons were never visible together. Check [beacons].",
        _ when statistics.Cases.Any(one => one.Measurements?.NisCount > 0) =>
            "the gate rejected every sighting. Check filter.gate_sigma and [initial_state].",
        _ => "no planet was ever visible, so no frame was taken. Check beacons.magnitude_limit and beacons.sun_exclusion_deg.",
    };
}
