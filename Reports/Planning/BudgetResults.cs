using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Planning;

/// <summary>An error budget as a file, a table, plots and advice.</summary>
internal static class BudgetResults
{
    public const string FileName = "budget.csv";

    /// <summary>As many as there are colours.</summary>
    private const int MaxLines = 8;

    /// <summary>A source that never has this share of the variance is not drawn.</summary>
    private const double LeastDrawnShare = 0.01;

    /// <summary>Every source has a row, so that a script finds the same ones in every run. Nothing is written without a cruise.</summary>
    public static void Write(OwnFiles folder, IReadOnlyList<CaseStatistics> cases)
    {
        if (cases.All(one => one.Budget is null))
        {
            return;
        }

        using var table = new CsvOutput(folder.Create(FileName), "case,source,position_3sigma_km,velocity_3sigma_m_s");
        foreach (CaseStatistics one in cases)
        {
            if (one.Budget?.Final is not { } final)
            {
                continue;
            }

            foreach (BudgetSource source in Enum.GetValues<BudgetSource>().Except([BudgetSource.Other]).Union(final.Ranked))
            {
                table.Row(one.Case.Name, source, final[source].Position3SigmaKm, final[source].Velocity3SigmaMS);
            }

            table.Row(one.Case.Name, "total", final.Total.Position3SigmaKm, final.Total.Velocity3SigmaMS);
        }

        table.Commit();
    }

    public static void AddTo(HtmlPage page, IReadOnlyList<CaseStatistics> cases)
    {
        if (cases.All(one => one.Budget is null))
        {
            return;
        }

        page.Heading("Where the error comes from");
        page.Note("By the filter's own models and priors, on the worst axis. The sources add in squares. An error that the filter does not "
            + $"allow for is not here, and shows as a high NEES. {FileName} has every case.");
        foreach (CaseStatistics one in cases.Take(HtmlPage.MaxDetailedCases))
        {
            if (one.Budget is { } budget)
            {
                page.Folded(one.Case.Name, one == cases[0], () =>
                {
                    page.Paragraph(Advice(budget.Final));
                    page.Table(Table(budget.Final));
                    page.Plots([Shares(budget)]);
                });
            }
        }
    }

    /// <summary>Which source to attack, what that could gain, and how.</summary>
    public static string Advice(BudgetPoint final)
    {
        if (final.Ranked is not [BudgetSource largest, ..])
        {
            return "The filter allows for no error at all.";
        }

        double withoutKm = final.Total.Position3SigmaKm * Math.Sqrt(1 - final.Share(largest));
        return $"Attack this first: {Title(largest).ToLowerInvariant()}, with {100 * final.Share(largest):0}% of the final variance. "
            + $"Without it, the 3σ would fall from {Words.Number(final.Total.Position3SigmaKm)} km "
            + $"to {Words.Number(withoutKm)} km or less. {Cure(largest)}";
    }

    public static TextTable Table(BudgetPoint final)
    {
        static string[] Row(string name, WorstAxis error, double share) =>
            [name, Words.Number(error.Position3SigmaKm), Words.Number(error.Velocity3SigmaMS), $"{100 * share:0}%"];
        IEnumerable<string[]> rows = final.Ranked.Select(source => Row(Title(source), final[source], final.Share(source)));
        return new(
            "Error budget at the end", ["Source", "Position 3σ (km)", "Velocity 3σ (m/s)", "Share of position variance"],
            [.. rows, Row("Total", final.Total, 1)]);
    }

    private static Figure Shares(ErrorBudget budget)
    {
        using var chart = new Chart(ErrorPlots.DaysLabel, "Share of position variance (%)");
        IEnumerable<BudgetSource> drawn = budget.Final.Sources.Keys
            .Where(source => budget.History.Any(point => point.Share(source) >= LeastDrawnShare))
            .OrderByDescending(budget.Final.Share);
        foreach ((int rank, BudgetSource source) in drawn.Index())
        {
            IEnumerable<(double, double)> points = budget.History.Select(point => (point.Days, 100 * point.Share(source)));
            chart.Line(points, Chart.Colour(rank), Title(source), isDashed: rank >= MaxLines);
        }

        return chart.ToFigure("Each source's share.", "On the axis that is worst at each time. Sources that stay under 1% are left out.");
    }

    private static string Title(BudgetSource source) => source switch
    {
        BudgetSource.PhotonNoise => "Photon noise",
        BudgetSource.PhaseLaw => "Phase law",
        BudgetSource.Limb => "Limb shape",
        BudgetSource.Shape => "Asteroid's shape",
        BudgetSource.Spin => "Asteroid's spin",
        _ => source.ToString(),
    };

    private static string Cure(BudgetSource source) => source switch
    {
        BudgetSource.PhotonNoise => "Take more sightings, or more exact ones, and spread them in time with vbn plan.",
        BudgetSource.Attitude => "Expose for longer to see more stars, or use a better star tracker.",
        BudgetSource.Albedo => "Spread the frames over each planet's rotation with vbn plan, and add beacons that are small or plain.",
        BudgetSource.PhaseLaw => "Add beacons that are small or nearly full, or watch the same ones over a wider range of phase angles.",
        BudgetSource.Limb => "Use a body with a sharp, airless limb, or watch this one over a wider range of distances.",
        BudgetSource.Shape => "Give the asteroid a shape, or a finer one with less relief, and see it from more sides.",
        BudgetSource.Spin => "Watch the asteroid turn for longer, or give its spin with smaller deviations.",
        BudgetSource.Optics => "Keep the target nearer to the optical axis, and change the roll between frames, as vbn plan does.",
        BudgetSource.Calibration => "Keep the target nearer to the optical axis, or calibrate the camera better with vbn calibrate.",
        BudgetSource.Clock => "Set the clock from the ground more often, and then lower the clock's priors in [parameters].",
        BudgetSource.Ephemerides => "Use beacons whose orbits are better known, or give better kernels.",
        BudgetSource.Forces => "Take more of the frames near the end, or model radiation pressure and other small forces better.",
        BudgetSource.Manoeuvres => "Measure each burn better, or take more frames after the last one.",
        BudgetSource.Start => "Observe for longer or use more beacons: the sightings have not yet outweighed the starting error.",
        _ => "",
    };
}
