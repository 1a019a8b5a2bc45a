using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Reports.Html;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Arrival;

/// <summary>A campaign's stops beside an asteroid as the report's boxes, its tables and its summary.</summary>
internal static class RendezvousResults
{
    public const string FileName = "rendezvous.csv";

    public const string Header = "case,sample,miss_x_km,miss_y_km,miss_z_km,sigma_x_km,sigma_y_km,sigma_z_km,nees,delta_v_m_s,stray_km,"
        + "closest_height_km,closest_hours_to_go,closest_latitude_deg,closest_longitude_deg,closest_speed_m_s,impact";

    private const int MostImpactsShown = 20;

    public static object?[] Cells(RendezvousResult result)
    {
        Vec3 missKm = result.MissKm, sigmaKm = result.ClaimKm2.Diagonal.Map(Math.Sqrt);
        NearestGround nearest = result.Nearest;
        double[] figures =
        [
            missKm.X, missKm.Y, missKm.Z, sigmaKm.X, sigmaKm.Y, sigmaKm.Z, result.Nees, result.TotalDeltaVMS, result.StrayKm,
            nearest.HeightKm, nearest.HoursToGo, nearest.LatitudeDeg, nearest.LongitudeDeg, nearest.SpeedMS, nearest.IsImpact ? 1 : 0,
        ];
        return [.. figures.Select(figure => double.IsFinite(figure) ? (object)figure : null)];
    }

    public static IEnumerable<Card> Cards(RendezvousStatistics stops, bool isClaimOnly)
    {
        string title = $"Delivery at {Words.Title(stops.Plan.Body)}, 3σ on the worst axis";
        string claim = $"{Metres(RendezvousStatistics.Worst(stops.Claimed3SigmaKm))} m";
        string burns = Words.Count(stops.Burns.Count(), "burn");
        if (isClaimOnly)
        {
            string deltaV = $"{Words.Number(stops.MeanDeltaVMS)} m/s";
            return [new(title, claim, "the filter's own claim"), new("Δv with no errors", deltaV, burns)];
        }

        Tone tone = stops.ImpactCount > 0 ? Tone.Bad : Tone.Plain;
        string impacts = stops.ImpactCount > 0 ? $"{Words.Count(stops.ImpactCount, "sample")} hit it" : "no sample hit it";
        return
        [
            new(title, $"{Metres(RendezvousStatistics.Worst(stops.Delivery3SigmaKm))} m", $"filter claims {claim}"),
            new("Δv, mean / largest", $"{Words.Number(stops.MeanDeltaVMS)} / {Words.Number(stops.LargestDeltaVMS)} m/s", burns),
            new("Closest approach to the ground", $"{Words.Number(HeightKm(stops))} km", impacts, tone),
        ];
    }

    /// <returns>Null if no case has a rendezvous.</returns>
    public static TextTable? Table(IEnumerable<CaseStatistics> cases, bool isClaimOnly)
    {
        (string Name, RendezvousStatistics Stops)[] rows =
            [.. cases.Where(one => one.Rendezvous is { Samples: > 0 }).Select(one => (one.Case.Name, one.Rendezvous!))];
        string Sampled(string text) => isClaimOnly ? Words.Blank : text;
        static string OnAxes(Vec3 km) => $"{Metres(km.X)} / {Metres(km.Y)} / {Metres(km.Z)}";
        return rows.Length == 0 ? null : TextTable.Of(
            "Rendezvous: 3σ about the station, on the body's axes",
            rows,
            ("Case", row => row.Name),
            ("Body", row => Words.Title(row.Stops.Plan.Body)),
            ("x / y / z (m)", row => Sampled(OnAxes(row.Stops.Delivery3SigmaKm))),
            ("Filter's claim (m)", row => OnAxes(row.Stops.Claimed3SigmaKm)),
            ("NEES from the body", row => Sampled(Words.Number(row.Stops.MeanNees))),
            ("Δv mean / largest (m/s)", row => $"{Words.Number(row.Stops.MeanDeltaVMS)} / {Words.Number(row.Stops.LargestDeltaVMS)}"),
            ("Held within (m)", row => Sampled(Metres(row.Stops.LargestStrayKm))),
            ("Lowest height (km)", row => Words.Number(HeightKm(row.Stops))),
            ("Impacts", row => Sampled(Words.Count(row.Stops.ImpactCount))),
            ("Burns not found", row => row.Stops.SkippedBurns == 0 ? Words.Blank : Words.Count(row.Stops.SkippedBurns)));
    }

    public static TextTable Burns(RendezvousStatistics stops) => TextTable.Of(
        "Burns",
        stops.Burns.Where(one => one.Burn.Epoch <= stops.Plan.Arrival)
            .Select(one => (one.Burn.Name, Hours: HoursToGo(stops, one.Burn), one.MeanMS))
            .Concat(Holding(stops)),
        ("Name", row => row.Name),
        ("Hours to go", row => Words.Number(row.Hours)),
        ("Mean Δv (m/s)", row => Words.Number(row.MeanMS)));

    /// <summary>The impacts, or else the closest approach of any sample.</summary>
    public static TextTable Nearest(RendezvousStatistics stops) => TextTable.Of(
        stops.ImpactCount > 0 ? "Impacts, on the body's axes" : "Closest approach, on the body's axes",
        stops.ImpactCount > 0
            ? stops.Impacts.Take(MostImpactsShown).Select(one => (Sample: $"{one.Sample}", one.Where))
            : [(Sample: "any", Where: stops.Nearest!)],
        ("Sample", row => row.Sample),
        ("Hours to go", row => Words.Number(row.Where.HoursToGo)),
        ("Height (km)", row => Words.Number(Math.Max(0, row.Where.HeightKm))),
        ("Latitude (°)", row => Words.Number(row.Where.LatitudeDeg)),
        ("Longitude east (°)", row => Words.Number(row.Where.LongitudeDeg)),
        ("Speed (m/s)", row => Words.Number(row.Where.SpeedMS)));

    /// <summary>A figure that the case has not got is left out.</summary>
    public static JsonObject Json(RendezvousStatistics stops, bool isClaimOnly)
    {
        var json =
            new JsonObject { ["body"] = stops.Plan.Body.Name, ["hold"] = stops.Plan.Settings.Hold == Hold.Orbit ? "orbit" : "station" };
        json.AddFigures("claimed_3sigma_km", RendezvousStatistics.Worst(stops.Claimed3SigmaKm));
        json.AddFigures("claimed_3sigma_axes_km", stops.Claimed3SigmaKm.X, stops.Claimed3SigmaKm.Y, stops.Claimed3SigmaKm.Z);
        json.AddFigures("delta_v_mean_m_s", stops.MeanDeltaVMS);
        json.AddFigures("closest_height_km", HeightKm(stops));
        if (!isClaimOnly)
        {
            json.AddFigures("delivery_3sigma_km", RendezvousStatistics.Worst(stops.Delivery3SigmaKm));
            json.AddFigures("delivery_3sigma_axes_km", stops.Delivery3SigmaKm.X, stops.Delivery3SigmaKm.Y, stops.Delivery3SigmaKm.Z);
            json.AddFigures("nees", stops.MeanNees);
            json["delta_v_99_m_s"] = stops.DeltaV99MS;
            json.AddFigures("delta_v_largest_m_s", stops.LargestDeltaVMS);
            json.AddFigures("held_within_km", stops.LargestStrayKm);
            json["impacts"] = stops.ImpactCount;
            json["burns_not_found"] = stops.SkippedBurns;
        }

        return json;
    }

    private static string Metres(double km) => Words.Number(1000 * km);

    private static double HeightKm(RendezvousStatistics stops) => Math.Max(0, stops.Nearest?.HeightKm ?? double.NaN);

    private static double HoursToGo(RendezvousStatistics stops, Waypoint burn) => stops.Plan.Arrival.SecondsSince(burn.Epoch) / 3600;

    /// <summary>They may be thousands, so they share a row.</summary>
    private static IEnumerable<(string Name, double Hours, double MeanMS)> Holding(RendezvousStatistics stops)
    {
        double[] meansMS = [.. stops.Burns.Where(one => one.Burn.Epoch > stops.Plan.Arrival).Select(one => one.MeanMS)];
        return meansMS.Length == 0 ? [] : [($"hold, {Words.Count(meansMS.Length, "burn")}", double.NaN, meansMS.Sum())];
    }
}
