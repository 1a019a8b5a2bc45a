using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Outcomes;

namespace Vbn.Reports.Failures;

/// <summary><c>per_frame.csv</c> and <c>failure_groups.csv</c>.</summary>
internal static class FrameFiles
{
    public const string Solved = "ok";

    public static FailureAnalysis Write(OwnFiles folder, RunRows run)
    {
        var analysis = new FailureAnalysis(run);
        FrameMeasure[] measures = FrameMeasure.ListedFor(run);
        string place = run.IsSimulated ? "sample,frame" : "frame,file";
        string numbers = string.Join(',', measures.Select(measure => measure.Name));
        bool namesCamera = analysis.HasSeveralCameras;
        string header = $"case,{place},time,body,{numbers},outcome,reason{(namesCamera ? ",camera" : "")}";
        using var frames = new CsvOutput(folder.Create(ResultFiles.PerFrame), header);
        object?[] PlaceOf(RunRow row) => run.IsSimulated ? [row.Sample, row.Frame.Frame] : [row.Frame.Frame, row.Frame.File];
        foreach ((RunRow row, FailureGroup[] groups) in analysis.Sorted())
        {
            BodyRow? lead = row.Frame.Lead;
            frames.Row(
            [
                run.Cases[row.Case], .. PlaceOf(row), row.Frame.Time, lead?.Body,
                .. measures.Select(measure => (object?)measure.Rounded(measure.Of(row.Frame, lead))),
                groups is [var first, ..] ? first.Cause : Solved, groups.FirstOrDefault()?.Reason,
                .. namesCamera ? [row.Frame.Camera] : Array.Empty<object>(),
            ]);
        }

        using var table = new CsvOutput(folder.Create(ResultFiles.FailureGroups), $"case,count,cause,body,description,reason,cure,{place}");
        foreach (FailureGroup group in analysis.Groups)
        {
            FailureWords words = analysis.WordsOf(group);
            string caseName = run.Cases[group.Example.Case];
            table.Row(
                [caseName, group.Count, group.Cause, group.Body, words.Description, group.Reason, words.Cure, .. PlaceOf(group.Example)]);
        }

        frames.Commit();
        table.Commit();
        return analysis;
    }
}
