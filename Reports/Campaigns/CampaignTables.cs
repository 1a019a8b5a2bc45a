using Vbn.Core;
using Vbn.Pipeline.Instruments;
using Vbn.Reports.Arrival;
using Vbn.Reports.Comparing;
using Vbn.Reports.Integrity;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>A campaign's results as people read them, with the paper's figures beside ours.</summary>
internal static class CampaignTables
{
    /// <summary>Those that suit the campaign's kind, for the top of its report and for the terminal.</summary>
    /// <param name="filterMs">By case, for a sample.</param>
    public static TextTable[] Results(CampaignStatistics statistics, IReadOnlyDictionary<string, double>? filterMs)
    {
        Campaign campaign = statistics.Campaign;
        IReadOnlyList<CaseStatistics> cases = statistics.Cases;
        CaseStatistics[] estimated = [.. cases.Where(one => one.Final is not null)];
        bool comparesForms = cases.Select(one => (one.Case.Scenario as CruiseScenario)?.Flight.Filter.Form).Distinct().Count() > 1;
        TextTable?[] tables =
        [
            ArrivalResults.Table(cases, campaign.IsCovarianceOnly),
            RendezvousResults.Table(cases, campaign.IsCovarianceOnly),
            estimated.Length > 0 ? Accuracy(estimated, campaign.IsCovarianceOnly) : null,
            ProtectionTable.Of(cases),
            .. VerdictResults.Tables(cases),
            comparesForms ? Forms(estimated, filterMs) : null,
            campaign.HasFrames || campaign.IsCovarianceOnly ? null : OverTime(cases.Where(one => one.History.Any())),
            campaign.HasFrames ? Failures(cases) : null,
            campaign.HasFrames ? Robustness(cases) : null,
            campaign.IsCovarianceOnly ? TrackingResults.ForecastMisses(cases) : null,
            DeclinedBodies.Table(statistics),
        ];
        return [.. tables.OfType<TextTable>()];
    }

    public static string Size(CampaignStatistics statistics) => statistics.Campaign.IsCovarianceOnly
        ? "covariance only"
        : Words.Count(statistics.Samples, "sample") + (statistics.Campaign.HasFrames ? $", {Words.Count(statistics.Frames, "frame")}" : "");

    public static TextTable Accuracy(IReadOnlyList<CaseStatistics> cases, bool isClaimOnly)
    {
        static string Worst(CaseStatistics one, Quantity quantity, StateVector? sigma) =>
            Words.Number(sigma is { } known && Quantity.EstimatedIn([one]).Contains(quantity) ? quantity.WorstThreeSigma(known) : null);
        return TextTable.Of(
            $"Accuracy at the end: 3σ on the worst {(cases[0].Case.Scenario is IHeliocentricScenario ? "ecliptic " : "")}axis",
            cases.Select(one => (One: one, Sampled: isClaimOnly ? null : one.Final, one.Case.Scenario.Paper)),
            ("Case", row => row.One.Case.Name),
            ("Position (km)", row => Worst(row.One, Quantity.Position, row.Sampled?.Error)),
            ("95% (km)", row => CaseFigure.Position.Of(row.One).Ends()),
            ("Filter's claim (km)", row => Worst(row.One, Quantity.Position, row.One.Final?.Sigma)),
            ("Paper (km)", row => Words.Number(row.Paper.Position3sigmaKm)),
            ("RMSE (km)", row => Words.Number(row.One.Case.Scenario is FormationScenario ? row.Sampled?.Error.PositionKm.Length : null)),
            ("Paper's error (km)", row => Words.Number(row.Paper.PositionRmseKm)),
            ("Velocity (m/s)", row => Worst(row.One, Quantity.Velocity, row.Sampled?.Error)),
            ("95% (m/s)", row => CaseFigure.Velocity.Of(row.One).Ends()),
            ("Filter's claim (m/s)", row => Worst(row.One, Quantity.Velocity, row.One.Final?.Sigma)),
            ("Paper (m/s)", row => Words.Number(row.Paper.Velocity3sigmaMS)),
            ("Samples with no estimate", row => row.One.Samples - row.One.Final?.Samples is > 0 and int lost
                ? Words.Count(lost)
                : Words.Blank),
            ("NEES", row => Words.Number(row.Sampled?.Nees)),
            ("Filter is", row => isClaimOnly ? Words.Blank : Title(row.One.Verdict).ToLowerInvariant()));
    }

    public static TextTable OverTime(IEnumerable<CaseStatistics> cases) => TextTable.Of(
        "Over the whole flight: 3σ on the worst axis",
        cases,
        ("Case", one => one.Case.Name),
        ("Least (km)", one => Words.Number(Quantity.Position.Least(one))),
        ("Median (km)", one => Words.Number(Quantity.Position.Median(one))),
        ("Largest (km)", one => Words.Number(Quantity.Position.Largest(one))),
        ("Median (m/s)", one => Words.Number(one.Case.Scenario.HasVelocity ? Quantity.Velocity.Median(one) : null)),
        ("Within the filter's 3σ", one => Words.Percent(100 * one.ShareWithinBounds)),
        ("Mean NEES", one => Words.Number(one.History.Average(at => at.Nees))),
        ("NIS an axis", one => Words.Number(one.Measurements?.MeanNis)),
        ("Measurements used", one => Words.Count(one.Measurements?.Used ?? 0)),
        ("Lost", one => Words.Count(one.Measurements?.Lost ?? 0)));

    /// <summary>Table 6 of Andreis et al. (2022).</summary>
    public static TextTable Forms(IReadOnlyList<CaseStatistics> cases, IReadOnlyDictionary<string, double>? filterMs) => TextTable.Of(
        "Filter forms",
        cases.Select(one => (one.Case.Name, one.Case.Scenario.Paper, one.ConditionNumber, one.Histories)),
        ("Case", row => row.Name),
        ("CPU time a sample (ms)", row => Words.Number(filterMs?.ContainsKey(row.Name) == true ? filterMs[row.Name] : null)),
        ("Paper (ms)", row => Words.Number(1000 * row.Paper.CpuTimeS)),
        ("Largest condition number", row => row.ConditionNumber?.ToString("0.0e0", null) ?? Words.Blank),
        ("Paper", row => row.Paper.ConditionNumber?.ToString("0e0", null) ?? Words.Blank),
        ($"Farthest from {cases[0].Case.Name} at the end (km)", row => Words.Number(
            row.Histories.Zip(cases[0].Histories).Max(pair => (pair.First[^1].Error - pair.Second[^1].Error).PositionKm.Length))));

    public static TextTable Failures(IEnumerable<CaseStatistics> cases) => TextTable.Of(
        "Failures by cause",
        cases,
        [
            ("Case", one => one.Case.Name),
            ("Frames", one => Words.Count(one.Images.Frames)),
            .. Enum.GetValues<FailureCause>()
                .Where(cause => cause is not (FailureCause.Unreadable or FailureCause.DetectorFailed)
                    || cases.Any(one => one.Images.Count(cause) > 0))
                .Select(cause => (Words.Title(cause), (Func<CaseStatistics, string>)(one => Words.Count(one.Images.Count(cause))))),
            ("Lost windows", one => one.Final is null ? Words.Blank : Words.Count(one.Images.LostWindows)),
            ("Recoveries", one => one.Final is null ? Words.Blank : Words.Count(one.Images.Recoveries)),
        ]);

    /// <summary>Table 3 of Andreis et al. (2024).</summary>
    public static TextTable Robustness(IEnumerable<CaseStatistics> cases) => TextTable.Of(
        "Image processing",
        cases.Select(one => (one.Case.Name, one.Images, one.Case.Scenario.Paper, Correct: CaseFigure.Beacons.Of(one))),
        ("Case", row => row.Name),
        ("Correct beacons", row => Words.Percent(row.Images.BeaconCorrect, row.Images.BeaconsWanted)),
        ("95% (%)", row => row.Correct.Ends(CaseFigure.Beacons.Format)),
        ("Of those sought", row => row.Paper.BeaconCorrectPercent is null
            ? Words.Blank
            : Words.Percent(row.Images.BeaconCorrect, row.Images.BeaconsSought)),
        ("Paper", row => Words.Percent(row.Paper.BeaconCorrectPercent)),
        ("No attitude", row => Words.Percent(row.Images.NoAttitude, row.Images.Frames)),
        ("Paper", row => Words.Percent(row.Paper.NoAttitudePercent)),
        ("Wrong attitude", row => Words.Percent(row.Images.Count(FailureCause.WrongAttitude), row.Images.Frames)),
        ("Paper", row => Words.Percent(row.Paper.WrongAttitudePercent)),
        ("Boresight / whole attitude RMS (″)", row => row.Images.GoodAttitudes > 0
            ? $"{row.Images.CrossBoresightRmsArcsec:F1} / {row.Images.AttitudeRmsArcsec:F1}"
            : Words.Blank),
        ("Paper (″)", row => row.Paper.CrossBoresightArcsec is { } across ? $"{across} / {row.Paper.AttitudeErrorArcsec}" : Words.Blank));

    /// <summary>Table 2 of Andreis et al. (2024).</summary>
    public static TextTable Centroids(IEnumerable<CaseStatistics> cases) => TextTable.Of(
        "Error of the planet's centroid",
        cases.Select(one => (one.Case.Name, one.Images, Covariance: one.Images.BeaconCovariancePx2, one.Case.Scenario.Paper)),
        ("Case", row => row.Name),
        ("Beacons", row => Words.Count(row.Images.BeaconCorrect)),
        ("RMS on each axis (px)", row => Words.Number(row.Images.HasBeaconErrors ? row.Images.BeaconRmsPx : null)),
        ("Paper (px)", row => Words.Number(row.Paper.BeaconRmsPx)),
        ("Mean x / y (px)", row => row.Images.HasBeaconErrors
            ? $"{row.Images.BeaconMeanPx.X:F4} / {row.Images.BeaconMeanPx.Y:F4}"
            : Words.Blank),
        ("Covariance xx / xy / yy (px²)", row => row.Images.HasBeaconCovariance
            ? $"{row.Covariance.XX:F4} / {row.Covariance.XY:F4} / {row.Covariance.YY:F4}"
            : Words.Blank),
        ("Determinant (px⁴)", row => row.Images.HasBeaconCovariance
            ? $"{row.Covariance.XX * row.Covariance.YY - row.Covariance.XY * row.Covariance.XY:0.00e0}"
            : Words.Blank));

    public static string Title(Consistency? verdict) => verdict?.ToString() ?? "";
}
