using System.Diagnostics;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.Reports;

namespace Vbn.Cli;

/// <summary>One <c>navigate</c>: checks all that it was given, identifies the frames into the journal, and determines the orbit.</summary>
/// <param name="file">The settings as written, with the command line over them.</param>
internal sealed class NavigationRun(NavigationSet set, TomlNode file, Kernels kernels, Terminal terminal)
{
    /// <summary>The tables that only a set with images has.</summary>
    private static readonly string[] CameraKeys =
        [.. SettingKey.Of(typeof(FlightSettings)).Select(key => key.Name).Except(SettingKey.Of(typeof(NavigationSettings)).Select(key => key.Name))];

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public required Destination Destination { get; init; }

    public required int Threads { get; init; }

    public required (string? Dark, string? Mask) Corrections { get; init; }

    /// <summary>A table with <c>fov_deg</c>, if that was given.</summary>
    public required TomlNode FieldOfView { get; init; }

    /// <summary>A stored run's frames, navigated again.</summary>
    public static IEnumerable<ProcessedImage> Replay(StoredRun run, TomlNode file, Ephemeris planets)
    {
        FlightSettings settings = SettingsReader.Read<FlightSettings>(file);
        Ephemeris ephemeris = AsteroidInput.AddTo(planets, settings.Asteroids, file);
        string table = run.PathOf(DirectionResults.FileName);
        List<DirectionReading> directions = File.Exists(table) ? NavigationSet.ReadDirections(table, settings, ephemeris) : [];
        var frames = new JournalFrames(run);
        IEnumerable<Reading> readings = Reading.Merged(frames.Readings, directions);
        if (!readings.Any())
        {
            yield break;
        }

        InitialStateSettings start = StartOf(settings, ephemeris, readings, ImageSetFiles.SettingsFile);
        using var orbit = OrbitDetermination.Of(settings, start, ephemeris, readings, ScratchFiles.In(Path.GetTempPath()));
        foreach ((_, ProcessedImage image) in frames.Processed(orbit.Solution))
        {
            yield return image;
        }
    }

    public ExitCode Execute(Func<Ephemeris, Presentation> presentationWith)
    {
        NavigationSettings settings = SettingsReader.Read<NavigationSettings>(file.Where(key => !CameraKeys.Contains(key.ToLowerInvariant())));
        Ephemeris ephemeris = AsteroidInput.AddTo(kernels.Ephemeris, settings.Asteroids, file);
        List<DirectionReading> directions = set.DirectionsPath is { } path ? NavigationSet.ReadDirections(path, settings, ephemeris) : [];

        List<(Epoch Epoch, string Place, string Noun)> ends = [.. Spread.Evenly(set.Frames, 2).Select(frame => (frame.Epoch, frame.Line, "frame"))];
        ends.AddRange(Spread.Evenly(directions, 2).Select(one => (one.Epoch, $"{set.DirectionsPath}, line {one.Line}", "sighting")));
        var first = ends.MinBy(end => end.Epoch);
        var last = ends.MaxBy(end => end.Epoch);
        Epoch start = FlightSpan.Require(settings, file, ephemeris, (first.Epoch, first.Place), (last.Epoch, last.Place), first.Noun);

        Presentation presentation = presentationWith(ephemeris);
        InputException.At("--centre", () => ends.ConvertAll(end => ephemeris.Heliocentric(presentation.Centre, end.Epoch)));
        var job = new Job(ephemeris, directions, start, last.Epoch, presentation);
        return set.Frames.Count > 0 ? WithImages(job) : DirectionsAlone(job, settings);
    }

    private static InitialStateSettings StartOf(NavigationSettings settings, Ephemeris ephemeris, IEnumerable<Reading> readings, string place) =>
        settings.InitialState ?? InputException.At(place, () => new ColdStart(settings, ephemeris).Find(readings, readings.First().Epoch));

    /// <summary>It is quick, so it keeps no journal.</summary>
    private ExitCode DirectionsAlone(Job job, NavigationSettings settings)
    {
        string path = set.DirectionsPath ?? throw new UnreachableException("A set has frames or directions.");
        InitialStateSettings start = StartOf(settings, job.Ephemeris, job.Directions, path);
        string resolved = TomlWriter.Document(SettingsWriter.All(settings));
        RunManifest manifest = RunManifest.Of(RunKind.NavigateDirections, resolved, kernels) with
        {
            Inputs = $"{job.Directions.Count} directions, sha256 {Checksum.OfFile(path)}",
        };
        using var output = OutputFolder.Claim(Destination, manifest, resolved, [path]);
        Warn(settings, job);
        string[] forImages = [.. CameraKeys.Where(key => file.Find(key) is not null)];
        if (forImages.Length > 0)
        {
            terminal.Warn($"[{string.Join("], [", forImages)}] had no effect, as there are no images.");
        }

        var times = new StageTimes();
        using OrbitDetermination orbit = times.Measure(
            Stage.Navigation, () => OrbitDetermination.Of(settings, start, job.Ephemeris, job.Directions, ScratchFiles.In(output.Run.Folder)));
        ExitCode code = new NavigationResults(output.Run, job.Presentation, times, terminal).Publish(orbit, null, job.Directions, Path.GetFileName(path));
        Timing.Of(clock.Elapsed, 1, times).Save(output.Run, didWork: true);
        return code;
    }

    private ExitCode WithImages(Job job)
    {
        List<ImageRecord> images = [.. set.Frames.Select(frame => new ImageRecord(frame.File, frame.Path, frame.Epoch, Supplied: frame.Attitude))];
        var batch = new BatchRun(images, Corrections, kernels, Threads, terminal) { AlsoReads = set.DirectionsPath };
        (FlightSettings settings, Finding? ofCamera) = new SetCamera(set, images, batch, job.Ephemeris, terminal).Settle(file, FieldOfView);
        
        // A catalogue is read when first used, and a fault in it must come before the folder is claimed.
        _ = settings.StarId.Stars;
        using OutputFolder output = batch.Identified(Destination, RunKind.Navigate, settings, Identify);
        Warn(settings, job);

        var frames = new JournalFrames(output.Run);
        IEnumerable<Reading> readings = Reading.Merged(frames.Readings, job.Directions);
        InitialStateSettings start = StartOf(settings, job.Ephemeris, readings, ImageSetFiles.SettingsFile);
        using OrbitDetermination orbit = batch.Times.Measure(Stage.Navigation, () => OrbitDetermination.Of(
            settings, start, job.Ephemeris, readings, ScratchFiles.In(output.Run.Folder), ofCamera is null ? [] : [ofCamera]));
        var results = new NavigationResults(output.Run, job.Presentation, batch.Times, terminal);
        ExitCode code = results.Publish(orbit, frames, job.Directions, DirectionList.FileName);
        Timing.Of(clock.Elapsed, Threads, batch.Times).Save(output.Run, didWork: batch.Times.Frames > 0);
        return code;

        // Each frame is tracked from the one before. Decoding costs far more, and runs on every core.
        IEnumerable<ImageRecord> Identify(IEnumerable<ImageRecord> left, ImageRecord? last)
        {
            var tracker = new StarTracker(
                new(settings.Camera.ToModel(), settings.StarIdForProfile, job.Start), settings.Detection, settings.PreciseSteps, batch.Times);
            tracker.Remember(last?.Fix?.Restore().Field);
            foreach ((ImageRecord record, Frame? image) in OrderedParallel.Map(left, Threads, listed => batch.Load(listed, settings.Camera)))
            {
                StarFix? fix = image is null
                    ? null
                    : tracker.Next(image, settings.Camera.Saturation, record.Time.GetValueOrDefault(), record.Supplied);
                tracker.Remember(fix?.Field);
                yield return fix is null ? record : record with { Fix = StoredFix.Of(fix) };
            }
        }
    }

    private void Warn(NavigationSettings settings, Job job)
    {
        IEnumerable<string> unused = UnusedSettings.Of(settings, job.Start, job.End, hasDirections: job.Directions.Count > 0);
        IEnumerable<string> ofKernels = BarycentreCheck.Warnings(job.Ephemeris, job.Start).Union(job.Presentation.Truth?.Warnings ?? []);
        foreach (string sentence in unused.Concat(ofKernels))
        {
            terminal.Warn(sentence);
        }
    }

    private sealed record Job(Ephemeris Ephemeris, List<DirectionReading> Directions, Epoch Start, Epoch End, Presentation Presentation);
}
