using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Cli.Output;
using Vbn.Pipeline.Timing;
using Vbn.Reports;
using Vbn.Reports.Campaigns;
using Vbn.Reports.Planning;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Cli.Campaigns;

/// <summary>What <c>run</c> and <c>merge</c> share.</summary>
internal static class CampaignRun
{
    /// <summary>Makes every result from the saved samples alone, so that it cannot matter how they came to be there.</summary>
    /// <param name="filterMs">By case, for a sample. It is shown only where the cases differ in their filter's form.</param>
    public static ExitCode Publish(
        OutputFolder output, Simulator simulator, IReadOnlyDictionary<string, double>? filterMs, Terminal terminal)
    {
        StoredRun run = output.Run;
        Campaign campaign = simulator.Campaign;
        CampaignStatistics statistics = CampaignFiles.Write(output.Files, campaign, run.Samples.Read());
        foreach (CaseStatistics one in statistics.Cases)
        {
            one.Budget = simulator.BudgetOf(one);
        }

        BudgetResults.Write(output.Files, statistics.Cases);
        TextTable[] tables = CampaignTables.Results(statistics, filterMs);
        var report = new CampaignReport(statistics, simulator, tables) { OwnStages = run.Manifest.OwnStages };
        output.Files.Write(StoredRun.ReportFile, simulator.Times.Measure(Stage.Report, report.Html));

        terminal.Say($"{campaign.Base.Name}: {CampaignTables.Size(statistics)}");
        if (SampleSize.Note(statistics) is { } note)
        {
            terminal.Say(note);
        }

        terminal.Say();
        Array.ForEach(tables, terminal.Show);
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
