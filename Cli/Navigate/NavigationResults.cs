using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Replaying;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Navigation.Checks;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Timing;
using Vbn.Reports;
using Vbn.Reports.Batches;
using Vbn.Reports.Failures;
using Vbn.Reports.Html;
using Vbn.Reports.Orbits;

namespace Vbn.Cli.Navigate;

/// <summary>What <c>navigate</c> was asked to show.</summary>
/// <param name="IsStrict">A suspect verdict is a failure too.</param>
internal sealed record Presentation(string Title, Body Centre, TruthFile? Truth, bool IsStrict);

/// <summary>Writes a determined orbit's files and its report, and tells the user the verdict.</summary>
internal sealed class NavigationResults(OutputFolder output, Presentation presentation, StageTimes times, Terminal terminal)
{
    /// <param name="frames">Null for a set of tables alone.</param>
    public ExitCode Publish(OrbitDetermination orbit, JournalFrames? frames, NavigationJob job)
    {
        OrbitSolution solution = orbit.Solution;
        var view = new OrbitView(orbit, presentation.Centre, presentation.Truth is { } truth ? truth.At : null);
        var rows = new (string File, Epoch Time)[solution.Readings];
        List<TextTable> rejected = [];
        foreach (ReadingTable table in job.Tables)
        {
            IEnumerable<int> own = Enumerable.Range(0, solution.Readings).Where(one => solution.Instruments[one].Name == table.Instrument);
            string file = Path.GetFileName(table.Path);
            foreach ((int reading, TableReading row) in own.Zip(table.Readings))
            {
                rows[reading] = (file, row.Epoch);
            }

            rejected.AddRange(TableResults.Write(output.Files, solution, table.Settings, [.. own.Zip(table.Readings)]));
        }

        BatchStatistics? images = null;
        FailureSection failures;
        if (frames is not null)
        {
            images = new(job.Images.Count);
            failures = BatchFiles.Write(output.Files, Named(frames.Processed(solution), rows), images, writesWcs: false);
        }
        else
        {
            failures = new(FrameFiles.Write(output.Files, RunRows.OfBatch([])));
        }

        StateFiles.Write(output.Files, view, rows);
        var report = new OrbitReport(view);
        BatchReport? ofImages = images is null ? null : new(presentation.Title, images, failures, index => frames?.At(index, solution));
        output.Files.Write(StoredRun.ReportFile, times.Measure(Stage.Report, () => Html(report, ofImages, rejected)));
        return Conclude(view, report, images, failures);
    }

    private static IEnumerable<ProcessedImage> Named(IEnumerable<(int Reading, ProcessedImage Image)> images, (string, Epoch)[] rows)
    {
        foreach ((int reading, ProcessedImage image) in images)
        {
            rows[reading] = (image.Record.File, image.Record.Time.GetValueOrDefault());
            yield return image;
        }
    }

    private string Html(OrbitReport report, BatchReport? images, List<TextTable> rejected)
    {
        if (images is not null)
        {
            return images.Html(report.Cards(), page => report.AddTo(page, rejected));
        }

        var page = new HtmlPage(presentation.Title);
        page.Cards(report.Cards());
        report.AddTo(page, rejected);
        return page.ToString();
    }

    private ExitCode Conclude(OrbitView view, OrbitReport report, BatchStatistics? images, FailureSection failures)
    {
        terminal.Show(report.Cards().Concat(images is null ? [] : BatchReport.Cards(images)));
        if (images is not null && failures.Brief() is { } groups)
        {
            terminal.Show(TextTable.OfFailures(images.Failures));
            terminal.Show(groups);
        }

        foreach (string finding in report.Findings())
        {
            terminal.Say(finding);
        }

        terminal.Say($"Report: {output.Run.PathOf(StoredRun.ReportFile)}");
        IEnumerable<StateEstimate> answers = Enumerable.Range(0, view.Solution.Readings).Select(view.Answer);
        foreach (string shortcoming in presentation.Truth?.Shortcomings(answers).Concat(presentation.Truth.CentreShortcomings(view)) ?? [])
        {
            terminal.Warn(shortcoming);
        }

        Assessment assessment = view.Determination.Assessment;
        if (assessment.Verdict == Verdict.Good || (assessment.Verdict == Verdict.Suspect && !presentation.IsStrict))
        {
            return ExitCode.Done;
        }

        Finding? likeliest = assessment.Findings.Count > 0 ? assessment.Findings[0] : null;
        string why = likeliest?.Message ?? "";
        if (images is { Solved: 0, Images: > 0 })
        {
            why = $"No image was solved. {(likeliest?.Cause == Cause.Camera ? why : images.FirstFailure)}";
        }

        terminal.Warn($"the orbit's verdict is {StoredJson.Name(assessment.Verdict)}. {why}");
        return ExitCode.NothingSolved;
    }
}
