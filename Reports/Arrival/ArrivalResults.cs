using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Reports.Comparing;
using Vbn.Reports.Html;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Arrival;

/// <summary>A campaign's arrivals as the report's boxes, its tables and its summary.</summary>
internal static class ArrivalResults
{
    public const string FileName = "arrivals.csv";
    public const string Header = "case,sample,miss_t_km,miss_r_km,late_s,periapsis_km,sigma_t_km,sigma_r_km,sigma_late_s,delta_v_m_s";

    public static object?[] Cells(ArrivalResult result)
    {
        Vec3 sigma = result.Claim.Diagonal.Map(Math.Sqrt);
        double[] figures =
            [result.Miss.X, result.Miss.Y, result.Miss.Z, result.PeriapsisKm, sigma.X, sigma.Y, sigma.Z, result.TotalDeltaVMS];
        return [.. figures.Select(figure => double.IsFinite(figure) ? (object)figure : null)];
    }

    public static IEnumerable<Card> Cards(ArrivalStatistics arrival, bool isClaimOnly)
    {
        string title = $"Delivery at {Words.Title(arrival.Aim.Body)}, 3σ in B·T / B·R";
        string corrections = Words.Count(arrival.Transfer.Corrections.Entries.Count, "correction");
        if (isClaimOnly)
        {
            yield return new(title, $"{Pair(arrival.Claim)} km", "the filter's own claim");
            yield return new("Δv of the corrections, sum of their RMS", $"{Words.Number(arrival.MeanDeltaVMS)} m/s", corrections);
            yield break;
        }

        string trouble = Trouble(arrival);
        string ends = arrival.Flybys > 0 ? $"95%: {Interval.OfSigma(1, arrival.Flybys).Ends(factor => $"{factor:0.00}")} times that; " : "";
        yield return new(
            title, $"{Pair(arrival.Delivery)} km", $"{ends}filter claims {Pair(arrival.Claim)} km{trouble}",
            trouble == "" ? Tone.Plain : Tone.Bad);
        yield return new($"Δv of the corrections, {DeltaVTitle(arrival)}", $"{DeltaV(arrival)} m/s", corrections);
    }

    /// <returns>Null if no case has a target.</returns>
    public static TextTable? Table(IEnumerable<CaseStatistics> cases, bool isClaimOnly)
    {
        (string Name, ArrivalStatistics Arrival, CaseStatistics All)[] rows =
            [.. cases.Where(one => one.Arrival is not null).Select(one => (one.Case.Name, one.Arrival!, one))];
        string Sampled(string text) => isClaimOnly ? Words.Blank : text;
        string Count(int count) => count == 0 ? Words.Blank : Words.Count(count);
        return rows.Length == 0 ? null : TextTable.Of(
            "Arrival: 3σ about the aim point",
            rows,
            ("Case", row => row.Name),
            ("Body", row => Words.Title(row.Arrival.Aim.Body)),
            ("B·T / B·R (km)", row => Sampled(Pair(row.Arrival.Delivery))),
            ("95% of the larger", row => CaseFigure.Delivery.Of(row.All).Ends()),
            ("Filter's claim (km)", row => Pair(row.Arrival.Claim)),
            ("Time (s)", row => Sampled(Words.Number(ArrivalStatistics.ThreeSigma(row.Arrival.Delivery).Z))),
            ("Claim (s)", row => Words.Number(ArrivalStatistics.ThreeSigma(row.Arrival.Claim).Z)),
            ("Lowest altitude (km)", row => Sampled(Words.Number(row.Arrival.LowestPeriapsisKm - row.Arrival.Aim.Body.RadiusKm))),
            ($"Δv {DeltaVTitle(rows[0].Arrival)} (m/s)", row => Sampled(DeltaV(row.Arrival))),
            ("95% of the mean", row => Sampled(CaseFigure.MeanOf(row.All, row.All.DeltaVMS).Ends())),
            ("Δv, sum of RMS (m/s)", row => isClaimOnly ? Words.Number(row.Arrival.MeanDeltaVMS) : Words.Blank),
            ("Impacts", row => Count(row.Arrival.Impacts)),
            ("No flyby", row => Count(row.Arrival.Samples - row.Arrival.Flybys)),
            ("Corrections not found", row => Count(row.Arrival.SkippedCorrections)));
    }

    public static TextTable Corrections(ArrivalStatistics arrival, Epoch start, bool isClaimOnly) => TextTable.Of(
        "Corrections",
        arrival.Transfer.CorrectionsFrom(start).Zip(arrival.MeanOfEachCorrectionMS),
        ("Name", row => row.First.Name),
        ("Days from the start", row => Words.Number(row.First.Epoch.SecondsSince(start) / Constants.SecondsPerDay)),
        ("Hours to go", row => Words.Number(arrival.Aim.Periapsis.SecondsSince(row.First.Epoch) / 3600)),
        ($"{(isClaimOnly ? "RMS" : "Mean")} Δv (m/s)", row => Words.Number(row.Second)));

    /// <summary>A figure that the case has not got is left out.</summary>
    public static JsonObject Json(ArrivalStatistics arrival, bool isClaimOnly)
    {
        var json = new JsonObject { ["body"] = arrival.Aim.Body.Name };
        Vec3 delivery = ArrivalStatistics.ThreeSigma(arrival.Delivery), claim = ArrivalStatistics.ThreeSigma(arrival.Claim);
        (double tKm, double rKm) = arrival.Aim.PointAt(arrival.ExcessSpeedKmS);
        json.AddFigures("aim_km", tKm, rKm);
        json.AddFigures("excess_speed_km_s", arrival.ExcessSpeedKmS);
        json.AddFigures("claimed_3sigma_km", claim.X, claim.Y);
        json.AddFigures("claimed_time_3sigma_s", claim.Z);
        if (isClaimOnly)
        {
            json.AddFigures("delta_v_rms_sum_m_s", arrival.MeanDeltaVMS);
        }
        else
        {
            json.AddFigures("delivery_3sigma_km", delivery.X, delivery.Y);
            json.AddFigures("delivery_bias_km", arrival.MeanMiss.X, arrival.MeanMiss.Y);
            json.AddFigures("time_3sigma_s", delivery.Z);
            json.AddFigures("delta_v_mean_m_s", arrival.MeanDeltaVMS);
            json["delta_v_99_m_s"] = arrival.DeltaV99MS;
            json.AddFigures("delta_v_largest_m_s", arrival.LargestDeltaVMS);
            json["impacts"] = arrival.Impacts;
            json["no_flyby"] = arrival.Samples - arrival.Flybys;
            json["corrections_not_found"] = arrival.SkippedCorrections;
        }

        return json;
    }

    /// <summary>One figure, or a list of several. It adds nothing unless all are known.</summary>
    public static void AddFigures(this JsonObject json, string key, params double[] figures)
    {
        if (figures.All(double.IsFinite))
        {
            json[key] = figures is [double one] ? one : new JsonArray([.. figures.Select(figure => (JsonNode)figure)]);
        }
    }

    private static string DeltaVTitle(ArrivalStatistics arrival) =>
        arrival.DeltaV99MS is null ? $"mean / largest of {arrival.Samples}" : "mean / 99%";

    private static string DeltaV(ArrivalStatistics arrival) =>
        $"{Words.Number(arrival.MeanDeltaVMS)} / {Words.Number(arrival.DeltaV99MS ?? arrival.LargestDeltaVMS)}";

    private static string Pair(in Matrix3 covariance)
    {
        Vec3 threeSigma = ArrivalStatistics.ThreeSigma(covariance);
        return $"{Words.Number(threeSigma.X)} / {Words.Number(threeSigma.Y)}";
    }

    private static string Trouble(ArrivalStatistics arrival) =>
        (arrival.Impacts > 0 ? $"; {Words.Count(arrival.Impacts, "sample")} hit it" : "")
        + (arrival.Flybys < arrival.Samples ? $"; {Words.Count(arrival.Samples - arrival.Flybys, "sample")} had no flyby" : "");
}
