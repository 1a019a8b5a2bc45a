using System.Diagnostics;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Reports;

namespace Vbn.Cli;

/// <summary>Where a batch stands as a command takes it up.</summary>
/// <param name="Saved">The images that are done, read from the journal as they are asked for.</param>
/// <param name="Last">The last of those.</param>
internal sealed record BatchProgress(IEnumerable<ImageRecord> Saved, ImageRecord? Last, IEnumerable<ImageRecord> Left);

/// <summary>What <c>solve</c> and <c>navigate</c> share: the folder, the journal of images, and the results made from it.</summary>
/// <param name="correctionFiles">The dark frame and the mask, either of which may be null.</param>
internal sealed class BatchRun(
    IReadOnlyList<ImageRecord> images, (string? Dark, string? Mask) correctionFiles, Kernels kernels, int threads, Terminal terminal)
{
    private const int MaxCautionsShown = 5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly BatchLoader loader = new(images, correctionFiles);

    public StageTimes Times { get; } = new();

    /// <summary>Fits a camera to the solved images, for <c>calibrate</c>.</summary>
    public Func<IEnumerable<ProcessedImage>, CalibrationResults?>? Calibrate { get; init; }

    /// <summary>A table of directions that is navigated with the images.</summary>
    public string? AlsoReads { get; init; }

    /// <inheritdoc cref="BatchLoader.Load"/>
    public LoadedRecord Load(ImageRecord record, CameraSettings? camera) =>
        Times.Measure(Stage.ReadImage, () => loader.Load(record, camera));

    /// <summary>Claims the folder, and brings its journal up to date.</summary>
    /// <param name="settings">A <see cref="SolveSettings"/> or a <see cref="FlightSettings"/>.</param>
    /// <param name="identify">Fills in the images that are left, in order.</param>
    public OutputFolder Identified(
        Destination destination, RunKind kind, object settings, Func<BatchProgress, IEnumerable<ImageRecord>> identify)
    {
        string resolved = TomlWriter.Document(SettingsWriter.All(settings));
        var inputs = new BatchInputs(images, threads);
        var output = OutputFolder.Claim(
            destination, RunManifest.Of(kind, resolved, kernels) with { Inputs = inputs.Describe(correctionFiles, AlsoReads) },
            resolved, images.Select(image => image.Path).Concat(AlsoReads is null ? [] : [AlsoReads]));
        try
        {
            (int done, long savedBytes, ImageRecord? last) = output.Run.Images.End();
            var progress = new BatchProgress(output.Run.Images.Read().Take(done), last, inputs.Images.Skip(done));
            terminal.WithProgress(
                images.Count - done, () => Times.Frames, () => output.Run.Images.Append(identify(progress).Select(Counted), savedBytes));
            foreach (string note in loader.Notes())
            {
                terminal.Warn(note);
            }

            return output;
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    /// <summary>The whole of <c>solve</c> or <c>calibrate</c>.</summary>
    public ExitCode Execute(
        Destination destination, string title, SolveSettings settings, Func<BatchProgress, IEnumerable<ImageRecord>> identify)
    {
        using OutputFolder output = Identified(destination, Calibrate is null ? RunKind.Solve : RunKind.Calibrate, settings, identify);
        StoredRun run = output.Run;
        var statistics = new BatchStatistics(images.Count);
        BatchFiles.Write(run.Folder, BatchReplay.Of(run, kernels.Ephemeris, Times), statistics, writesWcs: true);
        CalibrationResults? calibration = Calibrate?.Invoke(BatchReplay.Of(run, kernels.Ephemeris, Times));
        calibration?.Save(run.Folder);
        var report = new BatchReport(title, statistics);
        string html = Times.Measure(Stage.Report, () => report.Html(calibration?.Cards() ?? [], page => calibration?.AddTo(page)));
        AtomicFile.Write(run.PathOf(StoredRun.ReportFile), html);
        Timing.Of(clock.Elapsed, threads, Times).Save(run, didWork: Times.Frames > 0);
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

        return Conclude(run, statistics);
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

    private ImageRecord Counted(ImageRecord record)
    {
        Times.CountFrame();
        return record;
    }

    private ExitCode Conclude(StoredRun run, BatchStatistics statistics)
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
        if (statistics.Failures.Count > 0)
        {
            terminal.Show(TextTable.OfFailures(statistics.Failures));
        }

        terminal.Say($"Report: {run.PathOf(StoredRun.ReportFile)}");
        if (statistics.Solved > 0 || statistics.SightingsUsed > 0)
        {
            return ExitCode.Done;
        }

        ProcessedImage first = statistics.Exhibits[0].Image;
        terminal.Warn($"no image was solved. {first.Record.File}: {first.Faults.First().Reason.TrimEnd('.')}.");
        return ExitCode.NothingSolved;
    }
}
