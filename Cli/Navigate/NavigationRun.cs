using System.Diagnostics;
using Vbn.Api;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Replaying;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Api.Sets;
using Vbn.Cli.Output;
using Vbn.Core.Dynamics;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Cli.Navigate;

/// <summary>One <c>navigate</c>: identifies the frames into the journal, determines the orbit, and publishes it.</summary>
internal sealed class NavigationRun(NavigationJob job, Presentation presentation, Kernels kernels, Terminal terminal)
{
    private const string FindingStart = "Finding a start";

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public required Destination Destination { get; init; }

    public required OwnStages Own { get; init; }

    public required int Threads { get; init; }

    public required (string? Dark, string? Mask) Corrections { get; init; }

    /// <summary>A table with <c>fov_deg</c>, if that was given.</summary>
    public required TomlNode FieldOfView { get; init; }

    public ExitCode Execute() => job.Images.Count > 0 ? WithImages() : TablesAlone();

    /// <summary>It is quick, so it keeps no journal.</summary>
    private ExitCode TablesAlone()
    {
        InitialStateSettings start = terminal.While(FindingStart, () => job.StartFor(cameras: null, frames: []));
        using OutputFolder output = RunClaim.ForTables(Destination, job, kernels);
        Prepare(output, job.Settings);

        var times = new StageTimes();
        using OrbitDetermination orbit =
            Determined(times, () => job.Determine(start, cameras: null, frames: [], ScratchFiles.In(output.Run.Folder)));
        var results = new NavigationResults(output, presentation, times, terminal);
        ExitCode code = results.Publish(orbit, frames: null, job);
        Timing.Of(clock.Elapsed, 1, times).Save(output.Files, didWork: true);
        return code;
    }

    private ExitCode WithImages()
    {
        var batch = new BatchIdentification(job.Images, Corrections, kernels, Threads)
        {
            Own = Own,
            AlsoReads = job.Tables,
            WithProgress = terminal.WithProgress,
        };
        SettledCameras cameras = terminal.While(
            "Checking the camera", () => new SetCamera(job, batch.Load, batch.Times, terminal.Warn).Settle(FieldOfView));
        FlightSettings settings = cameras.Check.Settings;
        if (cameras.IsFromStars)
        {
            double fieldDeg = settings.CalibrationOf(CameraInstrument.UsualName).ToModel().FieldOfViewX.Degrees;
            terminal.Say($"The stars give a field of {fieldDeg:F3}°. The camera is in settings.toml.");
        }

        // A catalogue is read when first used, and a fault in it must come before the folder is claimed.
        _ = settings.StarId.Stars;
        var tracker = new SetTracker(cameras, Threads, batch.Times) { Own = Own };
        using OutputFolder output = batch.Into(
            Destination, RunKind.Navigate, settings, progress =>
                tracker.Identify(progress.Left, progress.LastOfEach(settings.Cameras.Count)));
        Prepare(output, settings);

        var frames = new JournalFrames(output.Run);
        InitialStateSettings start = terminal.While(FindingStart, () => job.StartFor(cameras.Check, frames.Readings));
        using OrbitDetermination orbit =
            Determined(batch.Times, () => job.Determine(start, cameras.Check, frames.Readings, ScratchFiles.In(output.Run.Folder)));
        var results = new NavigationResults(output, presentation, batch.Times, terminal);
        ExitCode code = results.Publish(orbit, frames, job);
        Timing.Of(clock.Elapsed, Threads, batch.Times).Save(output.Files, didWork: batch.Times.Frames > 0);
        return code;
    }

    private OrbitDetermination Determined(StageTimes times, Func<OrbitDetermination> determine) =>
        terminal.While("Determining the orbit", () => times.Measure(Stage.Navigation, determine));

    /// <summary>Says what is amiss before the orbit is fitted.</summary>
    private void Prepare(OutputFolder output, FlightSettings settings)
    {
        if (presentation.Truth is not null)
        {
            output.Files.RequireFree(ResultFiles.Errors);
        }

        foreach (string sentence in job.Warnings(settings).Union(presentation.Truth?.Warnings ?? []))
        {
            terminal.Warn(sentence);
        }
    }
}
