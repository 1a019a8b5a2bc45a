using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Pipeline.Instruments;
using Vbn.Reports.Arrival;
using Vbn.Reports.Comparing;
using Vbn.Reports.Integrity;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary><c>summary.json</c>. It holds no timing and no paths, so the same scenario and seed give the same bytes.</summary>
internal static class SummaryJson
{
    public const string FileName = "summary.json";

    public static string Text(CampaignStatistics statistics) => Text(statistics, new(statistics));

    private static string Text(CampaignStatistics statistics, CaseComparison comparison) => StoredJson.Text(Present(
        ("format", 1),
        ("scenario", statistics.Campaign.Base.Name),
        ("samples", statistics.Samples),
        ("seed", statistics.Campaign.Base.Seed),
        ("frames", statistics.Frames),
        ("declined", DeclinedBodies.Json(statistics)),
        ("cases", new JsonObject(
            statistics.Cases.Select(one => KeyValuePair.Create(one.Case.Name, (JsonNode?)Case(one, statistics.Campaign, comparison)))))));

    /// <summary>A figure that the case has not got is left out.</summary>
    private static JsonObject Case(CaseStatistics statistics, Campaign campaign, CaseComparison comparison)
    {
        (ErrorSpread? claimed, bool hasVelocity) = (statistics.Final, statistics.Case.Scenario.HasVelocity);
        ErrorSpread? sampled = campaign.IsCovarianceOnly ? null : claimed;
        static JsonArray? ThreeSigma(Quantity quantity, StateVector? sigma) => sigma is { } known ? List(quantity.ThreeSigma(known)) : null;
        return Present(
            ("covariance_only", campaign.IsCovarianceOnly ? true : null),
            ("arrival", statistics.Arrival is { } arrival ? ArrivalResults.Json(arrival, campaign.IsCovarianceOnly) : null),
            ("rendezvous", statistics.Rendezvous is { } stops ? RendezvousResults.Json(stops, campaign.IsCovarianceOnly) : null),
            ("position_3sigma_km", ThreeSigma(Quantity.Position, sampled?.Error)),
            ("velocity_3sigma_m_s", ThreeSigma(Quantity.Velocity, hasVelocity ? sampled?.Error : null)),
            ("filter_position_3sigma_km", ThreeSigma(Quantity.Position, claimed?.Sigma)),
            ("filter_velocity_3sigma_m_s", ThreeSigma(Quantity.Velocity, hasVelocity ? claimed?.Sigma : null)),
            ("position_rmse_km", sampled?.Error.PositionKm.Length),
            ("velocity_rmse_m_s", hasVelocity && sampled is not null ? Quantity.Velocity.Of(sampled.Error).Length : null),
            ("sigma_interval", sampled is null ? null : List(SampleSize.SigmaInterval(sampled.Samples))),
            ("position_bias_km", sampled is null ? null : List(sampled.Bias.PositionKm)),
            ("nees", sampled?.Nees),
            ("consistency", sampled is not null && statistics.Verdict is { } verdict ? StoredJson.Name(verdict) : null),
            ("no_estimate", statistics.Samples - sampled?.Samples is > 0 and int lost ? lost : null),
            ("lost_windows", campaign.HasFrames && sampled is not null ? statistics.Images.LostWindows : null),
            ("recoveries", campaign.Base is CruiseScenario && sampled is not null ? statistics.Images.Recoveries : null),
            ("condition_number", statistics.ConditionNumber),
            ("over_time", sampled is null ? null : Present(
                ("least_position_3sigma_km", Quantity.Position.Least(statistics)),
                ("median_position_3sigma_km", Quantity.Position.Median(statistics)),
                ("largest_position_3sigma_km", Quantity.Position.Largest(statistics)),
                ("median_velocity_3sigma_m_s", hasVelocity ? Quantity.Velocity.Median(statistics) : null),
                ("largest_nees", statistics.Worst?.Nees),
                ("within_3sigma", statistics.ShareWithinBounds),
                ("nees", statistics.History.Average(at => at.Nees)))),
            ("tracking", TrackingResults.Json(statistics, campaign.IsCovarianceOnly)),
            ("integrity", statistics.Protection is { } forecast ? new ProtectionResults(forecast).Json() : null),
            ("verdicts", statistics.WholeArc is { } judged ? VerdictResults.Counts(judged) : null),
            ("whole_arc", statistics.WholeArc is { Solved: > 0 } solved
                ? Present(
                    ("position_3sigma_km", ThreeSigma(Quantity.Position, solved.Error)),
                    ("velocity_3sigma_m_s", ThreeSigma(Quantity.Velocity, solved.Error)),
                    ("filter_position_3sigma_km", ThreeSigma(Quantity.Position, solved.Sigma)),
                    ("filter_velocity_3sigma_m_s", ThreeSigma(Quantity.Velocity, solved.Sigma)),
                    ("nees", solved.Nees))
                : null),
            ("measurements", statistics.Measurements is { } tally && !campaign.IsCovarianceOnly
                ? Present(("used", tally.Used), ("lost", tally.Lost), ("nis", tally.MeanNis))
                : null),
            ("against", comparison.Json(statistics)),
            ("images", campaign.HasFrames ? Images(statistics.Images) : null));
    }

    private static JsonObject Present(params (string Key, JsonNode? Value)[] entries) =>
        new(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));

    private static JsonObject Images(ImageTally images) => new()
    {
        ["frames"] = images.Frames,
        ["tracked"] = images.Tracked,
        ["no_attitude"] = images.NoAttitude,
        ["wrong_attitude"] = images.Count(FailureCause.WrongAttitude),
        ["beacon_correct"] = images.BeaconCorrect,
        ["beacon_wrong"] = images.Count(FailureCause.BeaconWrong),
        ["beacon_missed"] = images.Count(FailureCause.BeaconMissed),
        ["beacon_rejected"] = images.Count(FailureCause.BeaconRejected),
        ["beacon_rms_px"] = images.HasBeaconErrors ? images.BeaconRmsPx : null,
        ["beacon_mean_px"] = images.HasBeaconErrors ? new JsonArray(images.BeaconMeanPx.X, images.BeaconMeanPx.Y) : null,
        ["beacon_covariance_px2"] = images.HasBeaconCovariance
            ? new JsonArray(images.BeaconCovariancePx2.XX, images.BeaconCovariancePx2.XY, images.BeaconCovariancePx2.YY)
            : null,
        ["cross_boresight_rms_arcsec"] = images.GoodAttitudes > 0 ? images.CrossBoresightRmsArcsec : null,
        ["attitude_rms_arcsec"] = images.GoodAttitudes > 0 ? images.AttitudeRmsArcsec : null,
        ["attitude_worst_arcsec"] = images.Frames > images.NoAttitude ? images.WorstAttitudeArcsec : null,
    };

    private static JsonArray List((double Low, double High) interval) => new(interval.Low, interval.High);

    private static JsonArray List(Vec3 vector) => new(vector.X, vector.Y, vector.Z);
}
