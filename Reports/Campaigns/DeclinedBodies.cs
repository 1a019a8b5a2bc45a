using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The bodies that the first case's camera cannot measure on some part of its path, and which are therefore not tracked.</summary>
internal static class DeclinedBodies
{
    public static TextTable? Table(CampaignStatistics statistics) => Of(statistics) is [_, ..] declined
        ? TextTable.Of(
            "Bodies that are declined",
            declined,
            ("Body", one => Words.Title(one.Body)),
            ("Days", one => $"{Words.Number(one.FromDays)} to {Words.Number(one.ToDays)}"),
            ("At its nearest", one => one.Reason))
        : null;

    public static JsonArray? Json(CampaignStatistics statistics) => Of(statistics) is [_, ..] declined
        ? new([.. declined.Select(one => new JsonObject
        {
            ["body"] = one.Body.Name,
            ["from_days"] = one.FromDays,
            ["to_days"] = one.ToDays,
            ["reason"] = one.Reason,
        })])
        : null;

    private static List<(Body Body, double FromDays, double ToDays, string Reason)> Of(CampaignStatistics statistics)
    {
        if (statistics.Geometry is not { } geometry
            || statistics.Cases[0].Case.Scenario is not CruiseScenario { HasCameras: true } scenario)
        {
            return [];
        }

        return
        [
            .. from point in geometry.Path
               from view in point.Views
               let rangeKm = (view.PositionKm - point.PositionKm).Length
               let reason = ApparentSize.WhyDeclined(view.Body, rangeKm, geometry.Pixel, scenario.Flight.Preset.MeasuresDiscs)
               where reason is not null
               group (point.Days, RangeKm: rangeKm, Reason: reason) by view.Body into times
               select (times.Key, times.First().Days, times.Last().Days, times.MinBy(time => time.RangeKm).Reason),
        ];
    }
}
