using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Time;
using Vbn.Formats.Images;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Timing;

namespace Vbn.Api.Runs.Replaying;

/// <summary>The stages after the star tracker. They are quick, so every command runs them again from the journal.</summary>
internal abstract class BatchReplay(StoredRun run) : IFrameSource
{
    public abstract IEnumerable<ProcessedImage> Images { get; }

    public RunRows Rows => field ??= RunRows.OfBatch([.. Images.Select((image, index) => image.ToRow(index))]);

    protected StoredRun Run => run;

    /// <summary>Reads the images as the run did. It needs the whole list, to learn their fixed pattern.</summary>
    protected BatchLoader Loader => field ??= new(
        [.. run.Images.Stored.Read().Select(line => ImageMapping.Restore(line with { Fix = null }))],
        (run.Manifest.DarkPath, run.Manifest.MaskPath));

    public static BatchReplay Of(StoredRun run, Ephemeris planets, StageTimes times)
    {
        TomlNode file = PlanetsInput.ReadSettings(run.VerifiedSettingsPath());
        return run.Manifest.Command == RunKind.Navigate
            ? new NavigationReplay(run, planets, file)
            : new PhotoReplay(run, planets, file, times);
    }

    /// <summary>Null if the batch has no such image.</summary>
    public abstract ProcessedImage? At(int index);

    public abstract SolvingSettings SettingsOf(FrameAddress address);

    public abstract void Dispose();

    public IEnumerable<RunFailure> Failures() =>
        Images.SelectMany(image => image.Faults.Select(fault => new RunFailure(fault) { File = image.Record.File }));

    /// <param name="file">Its name as it was given, the end of that name, or its full path.</param>
    public ProcessedImage Find(string file)
    {
        ProcessedImage[] named = [.. Images.Where(
            image => ("/" + image.Record.File).EndsWith("/" + file, StringComparison.Ordinal) || image.Record.Path == file)];
        return named.FirstOrDefault(one => one.Record.File == file || named.Length == 1) ?? throw new InputException(
            $"{run.Folder}: {(named.Length == 0 ? "no image is" : "several images are")} named {file}. "
            + $"Spell it as the file column of {ResultFiles.Attitudes} does.");
    }

    /// <exception cref="InputException">The run could read the image, and it cannot be read now.</exception>
    public InspectedFrame Inspect(ProcessedImage image) => image.Fix is null
        ? Described(image, null, [$"it could not be read: {image.Record.Unreadable}"])
        : Described(image, ImageReader.Read(image.Record.Path).Frame, [.. ImageCheck.Warnings(run, image)]);

    public InspectedFrame Open(FrameAddress address)
    {
        ProcessedImage image = Require(address);
        try
        {
            return Inspect(image);
        }
        catch (InputException error)
        {
            return Described(image, null, [$"its image cannot be shown. {error.Message}"]);
        }
    }

    public InspectedFrame Retry(FrameAddress address, SolvingSettings settings)
    {
        ProcessedImage image = Require(address);
        Frame pixels = ImageReader.Read(image.Record.Path).Frame;
        string?[] warnings =
        [
            run.Manifest.OwnStages is { } own ? $"the run had {own}, and this trial has the built-in stages." : null,
            image.Record.Look is null ? "this run did not record whether it had --dark or --mask. The trial has neither." : null,
        ];
        return Described(Solved(address.Frame, settings), pixels, [.. warnings.OfType<string>()]);
    }

    /// <summary>From its pixels on.</summary>
    protected abstract ProcessedImage Solved(int index, SolvingSettings settings);

    protected ProcessedImage Require(FrameAddress address) =>
        At(address.Frame) ?? throw new InputException($"{run.Folder}: there is no image number {address.Frame}. They are counted from 0.");

    /// <exception cref="InputException">It cannot be read.</exception>
    protected (Frame Pixels, LoadedRecord Loaded) Load(ImageRecord record, Core.Camera.CameraSettings? camera)
    {
        LoadedRecord loaded = Loader.Load(record with { Unreadable = null }, camera);
        return (loaded.Image ?? throw new InputException($"{record.Path}: {loaded.Record.Unreadable}"), loaded);
    }

    private static InspectedFrame Described(ProcessedImage image, Frame? pixels, string[] warnings)
    {
        ImageRecord record = image.Record;
        string title = record.File + (record.Time is { } time ? $" at {IsoTime.Format(time)}" : "");
        FrameAccount? account = image.Fix is null ? null : FrameAccount.Of(image.Fix, image.Step);
        return new(title, InspectFiles.StemOfImage(record.File), pixels, account, warnings);
    }
}
