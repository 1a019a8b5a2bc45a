using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Core.Camera;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Api.Runs.Writing;

/// <summary>Where a batch stands as a command takes it up.</summary>
/// <param name="Saved">The images that are done, read from the journal as they are asked for.</param>
/// <param name="Last">The last of those.</param>
internal sealed record BatchProgress(IEnumerable<ImageRecord> Saved, ImageRecord? Last, IEnumerable<ImageRecord> Left)
{
    /// <summary>The last saved image of each camera, in time order.</summary>
    public IEnumerable<ImageRecord> LastOfEach(int cameras)
    {
        if (Last is null || cameras == 1)
        {
            return Last is null ? [] : [Last];
        }

        List<ImageRecord> lasts = [];
        foreach (ImageRecord record in Saved)
        {
            lasts.RemoveAll(earlier => earlier.Camera == record.Camera);
            lasts.Add(record);
        }

        return lasts;
    }
}

/// <summary>Identifies the images that a folder's journal lacks, and saves each in order as it ends.</summary>
/// <param name="correctionFiles">The dark frame and the mask, either of which may be null.</param>
internal sealed class BatchIdentification(
    IReadOnlyList<ImageRecord> images, (string? Dark, string? Mask) correctionFiles, Kernels kernels, int threads)
{
    private readonly BatchLoader loader = new(images, correctionFiles);

    public int Count => images.Count;

    public StageTimes Times { get; } = new();

    public OwnStages Own { get; init; } = OwnStages.None;

    /// <summary>The tables that are navigated with the images.</summary>
    public IReadOnlyList<ReadingTable> AlsoReads { get; init; } = [];

    /// <summary>Does the work that it is given. It is also given the number of images left, and a way to ask how many are done.</summary>
    public Action<long, Func<long>, Action> WithProgress { get; init; } = (_, _, work) => work();

    /// <inheritdoc cref="BatchLoader.Load"/>
    public LoadedRecord Load(ImageRecord record, CameraSettings? camera) =>
        Times.Measure(Stage.ReadImage, () => loader.Load(record, camera));

    /// <summary>Claims a folder, and brings its journal up to date.</summary>
    /// <param name="settings">A <see cref="SolveSettings"/> or a <see cref="FlightSettings"/>.</param>
    /// <param name="identify">Fills in the images that are left, in order.</param>
    public OutputFolder Into(Destination destination, RunKind kind, object settings, Func<BatchProgress, IEnumerable<ImageRecord>> identify)
    {
        string resolved = TomlWriter.Document(SettingsWriter.All(settings));
        var inputs = new BatchInputs(images, threads);
        StoredRun? held = destination.Force ? null : StoredRun.TryOpen(destination.Folder);
        RunManifest manifest = RunManifest.Of(kind, resolved, kernels) with
        {
            Inputs = inputs.Describe(correctionFiles, AlsoReads, held),
            OwnStages = Own.Name,
            DarkPath = correctionFiles.Dark is { } dark ? Path.GetFullPath(dark) : null,
            MaskPath = correctionFiles.Mask is { } mask ? Path.GetFullPath(mask) : null,
        };
        var output = OutputFolder.Claim(
            destination, manifest, resolved, images.Select(image => image.Path).Concat(AlsoReads.Select(table => table.Path)));
        return output.After(run =>
        {
            (int done, long savedBytes, ImageRecord? last) = run.Images.End();
            var progress = new BatchProgress(run.Images.Read().Take(done), last, inputs.Images.Skip(done));
            WithProgress(images.Count - done, () => Times.Frames, () => run.Images.Append(identify(progress).Select(Counted), savedBytes));
            foreach (string note in loader.Notes())
            {
                destination.Warn(note);
            }
        });
    }

    private ImageRecord Counted(ImageRecord record)
    {
        Times.CountFrame();
        return record;
    }
}
