using System.Diagnostics;
using Vbn.Api;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Cli;

/// <summary>One <c>navigate</c>: identifies the frames into the journal, determines the orbit, and publishes it.</summary>
internal sealed class NavigationRun(NavigationJob job, Presentation presentation, Kernels kernels, Terminal terminal)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public required Destination Destination { get; init; }

    public required int Threads { get; init; }

    public required (string? Dark, string? Mask) Corrections { get; init; }

    /// <summary>A table with <c>fov_deg</c>, if that was given.</summary>
    public required TomlNode FieldOfView { get; init; }

    public ExitCode Execute() => job.Images.Count > 0 ? WithImages() : DirectionsAlone();

    /// <summary>It is quick, so it keeps no journal.</summary>
    private ExitCode DirectionsAlone()
    {
        string path = job.Set.DirectionsPath ?? throw new UnreachableException("A set has frames or directions.");
        FlightModel model = NavigationJob.ModelOf(job.Settings, job.Ephemeris, job.Directions, path);
        using OutputFolder output = RunClaim.ForDirections(Destination, job, path, kernels);
        Warn(job.Settings);

        var times = new StageTimes();
        using OrbitDetermination orbit = times.Measure(
            Stage.Navigation, () => OrbitDetermination.Of(model, job.Directions, ScratchFiles.In(output.Run.Folder)));
        var results = new NavigationResults(output.Run, presentation, times, terminal);
        ExitCode code = results.Publish(orbit, null, job.Directions, Path.GetFileName(path));
        Timing.Of(clock.Elapsed, 1, times).Save(output.Run, didWork: true);
        return code;
    }

    private ExitCode WithImages()
    {
        var batch = new BatchIdentification(job.Images, Corrections, kernels, Threads)
        {
            AlsoReads = job.Set.DirectionsPath,
            WithProgress = terminal.WithProgress,
        };
        SettledCamera camera = new SetCamera(job, batch.Load, batch.Times, terminal.Warn).Settle(FieldOfView);
        FlightSettings settings = camera.Settings;
        if (job.File.Find("camera") is null)
        {
            double fieldDeg = settings.Camera.ToModel().FieldOfViewX.Degrees;
            terminal.Say($"The stars give a field of {fieldDeg:F3}°. The camera is in settings.toml.");
        }

        // A catalogue is read when first used, and a fault in it must come before the folder is claimed.
        _ = settings.StarId.Stars;
        var tracker = new SetTracker(camera, Threads, batch.Times);
        using OutputFolder output = batch.Into(
            Destination, RunKind.Navigate, settings, progress => tracker.Identify(progress.Left, progress.Last));
        Warn(settings);

        var frames = new JournalFrames(output.Run);
        IEnumerable<Reading> readings = Reading.Merged(frames.Readings, job.Directions);
        FlightModel model = NavigationJob.ModelOf(settings, job.Ephemeris, readings, FrameList.SettingsFileName);
        using OrbitDetermination orbit = batch.Times.Measure(
            Stage.Navigation, () => OrbitDetermination.Of(model, readings, ScratchFiles.In(output.Run.Folder), camera.Finding));
        var results = new NavigationResults(output.Run, presentation, batch.Times, terminal);
        ExitCode code = results.Publish(orbit, frames, job.Directions, DirectionList.FileName);
        Timing.Of(clock.Elapsed, Threads, batch.Times).Save(output.Run, didWork: batch.Times.Frames > 0);
        return code;
    }

    private void Warn(NavigationSettings settings)
    {
        foreach (string sentence in job.Warnings(settings).Union(presentation.Truth?.Warnings ?? []))
        {
            terminal.Warn(sentence);
        }
    }
}
