using Vbn.Reports.Arrival;
using Vbn.Reports.Assumptions;
using Vbn.Reports.Comparing;
using Vbn.Reports.Failures;
using Vbn.Reports.Html;
using Vbn.Reports.Integrity;
using Vbn.Reports.Planning;
using Vbn.Reports.Plots;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The report of <c>run</c> and <c>merge</c>. Its size is bounded however many samples there are.</summary>
/// <param name="gallery">Draws some failed frames again.</param>
/// <param name="tables">The results, for the top of the page.</param>
internal sealed class CampaignReport(
    CampaignStatistics statistics, FailureSection failures, CampaignGallery gallery, IEnumerable<TextTable> tables)
{
    private const int MaxLinesInPlot = 8, MaxOpenWarnings = 4;

    private readonly HtmlPage page = new(statistics.Campaign.Base.Name);
    private readonly IReadOnlyList<CaseStatistics> cases = statistics.Cases;
    private readonly Campaign campaign = statistics.Campaign;

    /// <summary>Names the user's stages that it flew with. Null for none.</summary>
    public string? OwnStages { get; init; }

    private CaseStatistics First => cases[0];

    public string Html()
    {
        AddAnswer();
        CaseStatistics[] estimated = [.. cases.Where(one => one.History.Any())];
        if (estimated.Length > 0 && campaign.IsCovarianceOnly)
        {
            AddClaims(estimated);
        }
        else if (estimated.Length > 0)
        {
            AddErrors(estimated);
        }

        if (First.Protection is { } forecast)
        {
            string whose = cases.Count > 1 ? $"the sightings of {First.Case.Name}" : "these sightings";
            new ProtectionResults(forecast).AddTo(page, $"What {whose} could not check");
        }

        BudgetResults.AddTo(page, cases);
        if (CurvePlots.Of([.. cases.Take(MaxLinesInPlot)], campaign.IsCovarianceOnly) is [_, ..] curves)
        {
            page.Heading("In detail");
            page.Plots(curves);
        }

        GeometrySection.AddTo(page, First, statistics.Geometry);
        if (campaign.HasFrames)
        {
            SightingSection.AddTo(page, cases);
        }

        if (campaign.HasFrames || failures.Failures > 0)
        {
            AddFailures();
        }

        return page.ToString();
    }

    private void AddAnswer()
    {
        IScenario scenario = campaign.Base;
        page.Paragraph(scenario.Description);
        var comparison = new CaseComparison(statistics);
        if (comparison.Exists)
        {
            comparison.AddTo(page);
        }
        else
        {
            IEnumerable<Card> ofArrival = First.Arrival is { } first ? ArrivalResults.Cards(first, campaign.IsCovarianceOnly) : [];
            IEnumerable<Card> ofStop = First.Rendezvous is { } stops ? RendezvousResults.Cards(stops, campaign.IsCovarianceOnly) : [];
            page.Cards([.. ofArrival, .. ofStop, .. CampaignCards.Of(First, campaign)]);
        }

        page.Note(ScopeNote());
        if (OwnStages is not null)
        {
            page.Note($"It flew with {OwnStages}. The error budget is that of the built-in stages.");
        }

        if (TrackingResults.Warnings(cases).ToList() is [_, ..] warnings)
        {
            page.Folded(Words.Count(warnings.Count, "warning"), warnings.Count <= MaxOpenWarnings, () => warnings.ForEach(page.Paragraph));
        }

        page.Table(ScenarioAssumptions.Of(campaign));
        if (GridResults.Of(cases) is { } grid)
        {
            grid.AddTo(page);
            page.Heading("Case by case");
        }

        page.Plots(comparison.Exists ? comparison.Plots() : []);
        foreach (CaseStatistics one in cases.Take(HtmlPage.MaxDetailedCases))
        {
            AddArrival(one);
            AddRendezvous(one);
        }

        foreach (TextTable table in tables)
        {
            page.Table(table);
        }

        if (scenario.Paper.Source is { } source)
        {
            page.Note($"Paper: {source}, with its own settings. {scenario.Paper.Note}");
        }
    }

    /// <summary>What the figures at the top of the page stand for.</summary>
    private string ScopeNote()
    {
        IScenario scenario = campaign.Base;
        string note = campaign.IsCovarianceOnly
            ? "Covariance only: one flight without errors. It holds as far as the filter's models do, which a Monte Carlo run tests."
            : $"{CampaignTables.Size(statistics)}, seed {scenario.Seed}.";
        if (statistics.Samples < scenario.Samples)
        {
            note += $" This is one shard of {Words.Count(scenario.Samples, "sample")}.";
        }

        if (SampleSize.Note(statistics) is { } ofSize)
        {
            note += $" {ofSize}";
        }

        if (scenario is FormationScenario)
        {
            note += " The figures are for spacecraft 1.";
        }

        return note;
    }

    private void AddFailures()
    {
        page.Heading("Failures");
        if (failures.Failures == 0)
        {
            page.Paragraph("No frame failed.");
            return;
        }

        failures.AddTo(page);
        if (campaign.HasFrames)
        {
            page.Note($"Examples of the {Words.Count(failures.Failures, "failure")}. In this folder, 'vbn view .' shows every frame.");
            page.Gallery(gallery.Pictures(failures));
        }
    }

    private void AddArrival(CaseStatistics one)
    {
        if (one is not { Arrival: { } arrival, Case.Scenario: CruiseScenario cruise })
        {
            return;
        }

        var plots = new ArrivalPlots(arrival, campaign.IsCovarianceOnly);
        page.Folded($"Arrival of {one.Case.Name}", one == First, () =>
        {
            page.Plots(arrival.Flybys > 0 ? [plots.Delivery(), plots.WholePlane(), plots.Errors()] : [plots.Errors()], threeAcross: true);
            if (arrival.Transfer.Corrections.Entries.Count > 0)
            {
                page.Table(ArrivalResults.Corrections(arrival, cruise.Start, campaign.IsCovarianceOnly));
            }
        });
    }

    private void AddRendezvous(CaseStatistics one)
    {
        if (one.Rendezvous is not { Samples: > 0 } stops)
        {
            return;
        }

        page.Folded($"Rendezvous of {one.Case.Name}", one == First, () =>
        {
            page.Plots([.. new RendezvousPlots(stops, campaign.IsCovarianceOnly).All()], threeAcross: true);
            page.Table(RendezvousResults.Burns(stops));
            page.Table(RendezvousResults.Nearest(stops));
        });
    }

    private void AddErrors(CaseStatistics[] estimated)
    {
        page.Heading("Errors over time");
        page.Note(
            $"Estimate less truth. Thin lines are the first {First.Histories.Count} samples; "
            + "the sample 3σ is three times the RMS error of all. "
            + $"The vertical axes are logarithmic away from zero.{FirstCasesNote(HtmlPage.MaxDetailedCases)}");
        foreach (CaseStatistics one in estimated.Take(HtmlPage.MaxDetailedCases))
        {
            page.Folded(one.Case.Name, one == estimated[0], () => page.Plots(ErrorPlots.Histories(one), threeAcross: true));
        }

        page.Heading("RMSE by case");
        page.Note(FirstCasesNote(MaxLinesInPlot));
        IReadOnlyList<Quantity> quantities = Quantity.EstimatedIn(estimated);
        page.Plots(quantities.Select(quantity => ErrorPlots.RmseOverTime([.. estimated.Take(MaxLinesInPlot)], quantity))
            .Concat(quantities.Where(_ => estimated.Length > 1).Select(quantity => ErrorPlots.FinalRmse(estimated, quantity))));
    }

    private void AddClaims(CaseStatistics[] estimated)
    {
        page.Heading("Uncertainty over time");
        page.Note(FirstCasesNote(MaxLinesInPlot));
        page.Plots(Quantity.EstimatedIn(estimated).Select(quantity => ErrorPlots.Claims([.. estimated.Take(MaxLinesInPlot)], quantity)));
    }

    private string FirstCasesNote(int shown) =>
        cases.Count > shown ? $" The first {shown} cases are drawn over time; history.csv has all." : "";
}
