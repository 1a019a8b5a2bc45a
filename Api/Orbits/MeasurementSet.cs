using Vbn.Api.Inputs;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Sets;

namespace Vbn.Api;

/// <summary>What <c>vbn navigate</c> takes: a folder of images, a table of directions, or both.</summary>
public sealed class MeasurementSet
{
    /// <summary>Of the progress, the frames' share. The fit has the rest.</summary>
    private const double FramesShare = 0.8;

    private readonly NavigationJob job;
    private readonly OwnParts parts;

    private MeasurementSet(NavigationJob job, OwnParts parts)
    {
        this.job = job;
        this.parts = parts;
    }

    /// <summary>Reads and checks a set's tables and settings. No pixels are read yet.</summary>
    /// <param name="path">The folder, or the CSV file of directions.</param>
    /// <param name="settings">A TOML file, in place of the <c>set.toml</c> in the folder or beside the table.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>filter.gate_sigma=4</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    public static MeasurementSet Load(
        string path, string? settings = null, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null) =>
        LoadWith(new(), path, settings, changes, kernels);

    /// <summary>The same, with your own detector, identifier or instruments. An instrument's readings are in the set's NAME.csv.</summary>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    /// <exception cref="ArgumentException">An instrument's name or columns will not do.</exception>
    public static MeasurementSet LoadWith(
        OwnParts parts, string path, string? settings = null, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null)
    {
        var set = NavigationSet.Open(path);
        return new(new(set, set.ReadSettings(settings, Overrides.Of(changes)), KernelInput.Open(kernels), parts.AddedTo), parts);
    }

    /// <summary>Solves the frames, finds the orbit and judges it. It writes no file, and keeps every frame's stars in memory.</summary>
    /// <param name="fieldOfView">For settings with no <c>[camera]</c>: roughly from the left edge to the right. Null searches.</param>
    /// <param name="progress">Is told the share of the work that is done, from 0 to 1.</param>
    /// <exception cref="InputException">No camera or no start can be found, or the start falls into the Sun or a planet.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public SolvedOrbit Navigate(Angle? fieldOfView = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        List<string> said = [.. job.Set.Warnings];
        List<FrameReading> frames = [];
        SettledCameras? cameras = null;
        if (job.Images.Count > 0)
        {
            var loader = new BatchLoader(job.Images, default);
            TomlNode givenField = Overrides.None.WithFieldOfView(fieldOfView).Root;
            cameras = new SetCamera(job, loader.Load, new(), said.Add).Settle(givenField);
            frames = ReadFrames(cameras, progress, cancellation);
            said.AddRange(loader.Notes());
        }

        said.AddRange(job.Warnings(cameras?.Check.Settings ?? job.Settings));
        InitialStateSettings start = job.StartFor(cameras?.Check, frames);
        using OrbitDetermination orbit = job.Determine(start, cameras?.Check, frames, ScratchFiles.In(Path.GetTempPath()), cancellation);
        progress?.Report(1);
        return new(orbit, said);
    }

    private List<FrameReading> ReadFrames(SettledCameras cameras, IProgress<double>? progress, CancellationToken cancellation)
    {
        var tracker = new SetTracker(cameras, Environment.ProcessorCount, new()) { Own = parts.Stages };
        IEnumerable<ImageRecord> records = tracker.Identify(job.Images, earlier: []);
        List<FrameReading> frames = [];
        foreach ((_, FrameReading frame) in PairedExposures.Joined(records.Select(record => (record, record.ToReading()))))
        {
            cancellation.ThrowIfCancellationRequested();
            frames.Add(frame);
            progress?.Report(FramesShare * frames.Count / job.Images.Count);
        }

        return frames;
    }
}
