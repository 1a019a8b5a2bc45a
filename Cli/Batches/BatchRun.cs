using System.Diagnostics;
using Vbn.Api;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Replaying;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Api.Sets;
using Vbn.Cli.Output;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Timing;
using Vbn.Reports;
using Vbn.Reports.Assumptions;
using Vbn.Reports.Batches;
using Vbn.Reports.Failures;
using Vbn.Reports.Html;

namespace Vbn.Cli.Batches;

/// <summary>One <c>solve</c> or <c>calibrate</c>: identifies the images into the journal, and publishes what is made of them.</summary>
internal sealed class BatchRun(BatchIdentification batch, Ephemeris planets, int threads, Terminal terminal)
{
    private const int MaxCautionsShown = 5;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <summary>Fits a camera to the solved images, for <c>calibrate</c>.</summary>
    public Func<IEnumerable<ProcessedImage>, CalibrationResults?>? Calibrate { get; init; }

    public ExitCode Execute(
        Destination destination, string title, SolveSettings settings, Func<BatchProgress, IEnumerable<ImageRecord>> identify)
    {
        RunKind kind = Calibrate is null ? RunKind.Solve : RunKind.Calibrate;
        using OutputFolder output = batch.Into(destination, kind, settings, identify);
        StoredRun run = output.Run;
        using var replay = BatchReplay.Of(run, planets, batch.Times);
        var statistics = new BatchStatistics(batch.Count);
        FailureSection failures =
            terminal.While("Writing the tables", () => BatchFiles.Write(output.Files, replay.Images, statistics, writesWcs: true));
        CalibrationResults? calibration = terminal.While("Fitting the camera", () => Calibrate?.Invoke(replay.Images));
        calibration?.Save(output.Files);
        void AddAnswer(HtmlPage page)
        {
            page.Table(PhotoAssumptions.Of(settings));
            calibration?.AddTo(page);
        }

        var report = new BatchReport(title, statistics, failures, replay.At);
        string html = terminal.While(
            "Drawing the report", () => batch.Times.Measure(Stage.Report, () => report.Html(calibration?.Cards() ?? [], AddAnswer)));
        output.Files.Write(StoredRun.ReportFile, html);
        Timing.Of(clock.Elapsed, threads, batch.Times).Save(output.Files, didWork: batch.Times.Frames > 0);
        if (calibration is not null)
        {
            terminal.Show(calibration.Table());
            foreach (string caution in calibration.Cautions)
            {
                terminal.Warn(caution);
            }
        }

        if (settings.PositionKm is not null)
        {
            WarnOfMissingTimes(run);
        }

        return Conclude(run, statistics, failures);
    }

    private void WarnOfMissingTimes(StoredRun run)
    {
        IEnumerable<ImageRecord> timeless = run.Images.Read().Where(record => record is { Time: null, Fix: not null });
        foreach (IGrouping<string?, string> files in timeless.GroupBy(BatchLoader.WhyTimeless, record => record.File))
        {
            string why = files.Key is null ? "" : $" {files.Key.TrimEnd('.')}.";
            string fault = files.Count() == 1 ? "does not tell its time, so no planet was looked for in it"
                : "do not tell their times, so no planet was looked for in them";
            terminal.Warn($"{string.Join(", ", files)} {fault}.{why} Give --time.");
        }
    }

    private ExitCode Conclude(StoredRun run, BatchStatistics statistics, FailureSection failures)
    {
        foreach ((string file, string caution) in statistics.Cautions.Take(MaxCautionsShown))
        {
            terminal.Warn($"{file}: {caution}.");
        }

        if (statistics.Cautioned > MaxCautionsShown)
        {
            terminal.Warn($"attitudes.csv gives such a reason for {Words.Count(statistics.Cautioned - MaxCautionsShown, "more image")}.");
        }

        terminal.Show(BatchReport.Cards(statistics));
        if (failures.Brief() is { } groups)
        {
            terminal.Show(TextTable.OfFailures(statistics.Failures));
            terminal.Show(groups);
        }

        terminal.Say($"Report: {run.PathOf(StoredRun.ReportFile)}");
        if (statistics.Solved > 0 || statistics.SightingsUsed > 0)
        {
            return ExitCode.Done;
        }

        terminal.Warn($"no image was solved. {statistics.FirstFailure}");
        return ExitCode.NothingSolved;
    }
}
