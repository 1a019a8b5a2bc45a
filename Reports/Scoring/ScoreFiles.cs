using System.Text.Json.Nodes;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Reports.Campaigns;
using Vbn.Simulation.Scoring;

namespace Vbn.Reports.Scoring;

/// <summary>The tables and the summary of <c>score</c>.</summary>
internal static class ScoreFiles
{
    public static void Write(OwnFiles folder, IReadOnlyList<CaseScore> cases)
    {
        using var magnitudes = new CsvOutput(
            folder.Create(ResultFiles.ByMagnitude), "case,from_magnitude,to_magnitude,objects,found,rms_px,false_alarms");
        using var frames = new CsvOutput(
            folder.Create(ResultFiles.FrameScores),
            "case,file,objects,found,false_alarms,attitude,attitude_error_arcsec,beacons,position_error_km,position_sigma_km,reason");
        foreach (CaseScore one in cases)
        {
            foreach ((double from, DetectionTally bin) in one.Detection?.ByMagnitude ?? [])
            {
                magnitudes.Row(one.Name, from, from + DetectionScore.BinMagnitudes, bin.Objects, bin.Found, bin.RmsPx, bin.FalseAlarms);
            }

            foreach (FrameScore frame in one.Frames)
            {
                string attitude = frame.AttitudeErrorArcsec is null ? "failed" : frame.IsWrong ? "wrong" : "ok";
                frames.Row(
                    one.Name, frame.File, frame.Objects, frame.Found, frame.FalseAlarms, attitude, frame.AttitudeErrorArcsec,
                    frame.Orbit?.Beacons, frame.Orbit?.ErrorKm, frame.Orbit?.SigmaKm, frame.Reason);
            }
        }

        magnitudes.Commit();
        frames.Commit();
        folder.Write(SummaryJson.FileName, StoredJson.Text(Summary(cases)));
    }

    private static JsonObject Summary(IReadOnlyList<CaseScore> cases) => new()
    {
        ["format"] = 1,
        ["frames"] = cases[0].Frames.Count,
        ["cases"] = new JsonObject(cases.Select(one => KeyValuePair.Create(one.Name, (JsonNode?)Case(one)))),
        ["ranking"] = new JsonObject(ScoreMeasure.All.Select(measure => KeyValuePair.Create(
            measure.Key, (JsonNode?)new JsonArray([.. measure.Ranked(cases).Select(one => (JsonNode?)one.Name)])))),
    };

    private static JsonObject Case(CaseScore one) => new()
    {
        ["detection"] = one.Detection is not { } found ? null : new JsonObject
        {
            ["recall"] = found.All.Recall,
            ["precision"] = found.All.Precision,
            ["rms_px"] = found.All.RmsPx,
            ["common_rms_px"] = found.Common.RmsPx,
            ["body_rms_px"] = found.Bodies.RmsPx,
            ["objects"] = found.All.Objects,
            ["found"] = found.All.Found,
            ["false_alarms"] = found.All.FalseAlarms,
            ["cosmic_rays"] = found.CosmicRays,
            ["hot_pixels"] = found.HotPixels,
        },
        ["attitude"] = new JsonObject { ["solved"] = one.Solved, ["wrong"] = one.Wrong, ["rms_arcsec"] = one.AttitudeRmsArcsec },
        ["orbit"] = one.Final is not { } final ? null : new JsonObject
        {
            ["position_error_km"] = final.ErrorKm,
            ["position_sigma_km"] = final.SigmaKm,
            ["velocity_error_m_s"] = final.ErrorMS,
            ["beacons"] = one.Beacons,
        },
    };
}
