using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;
using Vbn.ImageProcessing.Clutter;
using Vbn.ImageProcessing.Mosaic;
using Vbn.ImageProcessing.Pixels;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

namespace Vbn.Api.Sets;

/// <param name="Image">Null if the file gave no pixels. The record then says why.</param>
internal sealed record LoadedRecord(ImageRecord Record, Frame? Image)
{
    public FrameClues Clues { get; init; } = FrameClues.None;
}

/// <inheritdoc cref="BatchLoader.Load"/>
internal delegate LoadedRecord ImageLoading(ImageRecord record, CameraSettings? camera);

/// <summary>Reads a batch's images, corrects them, and gathers what their readers had to say. Safe to share between threads.</summary>
/// <param name="correctionFiles">The dark frame and the mask, either of which may be null.</param>
internal sealed class BatchLoader(IReadOnlyList<ImageRecord> images, (string? Dark, string? Mask) correctionFiles)
{
    private const int MaxNamedFiles = 5;

    /// <summary>A batch of mixed cameras is sampled this many times as densely for frames of one size.</summary>
    private const int PatternOversampling = 8;

    private readonly FrameCorrection correction = new(
        correctionFiles.Dark is { } dark ? ImageReader.Read(dark).Frame : null,
        correctionFiles.Mask is { } mask ? ImageReader.Read(mask).Frame : null);

    private readonly ConcurrentDictionary<(string Note, string File), bool> notes = new();
    private readonly ConcurrentDictionary<(string Camera, int Width, int Height), Lazy<FixedPattern?>> patterns = new();

    /// <summary>What the header says is wrong with its time, or null.</summary>
    public static string? WhyTimeless(ImageRecord record) => MetadataOf(record)?.Time.Note;

    /// <summary>The corrected pixels, or else the record with the reason. One bad file does not stop a batch.</summary>
    public LoadedRecord Load(ImageRecord record, CameraSettings? camera)
    {
        try
        {
            LoadedImage loaded = ImageReader.Read(record.Path);
            ImageMetadata metadata = loaded.Metadata;
            camera?.RequireSize(loaded.Frame);
            double? saturationDn = camera?.Saturation ?? metadata.Hints.SaturationLevel;
            Frame corrected = correction.Apply(loaded.Frame, saturationDn);
            Frame balanced = BayerBalance.Apply(corrected, metadata.IsBayerMosaic, saturationDn);

            bool usesHeaderTime = record.Time is null && loaded.Time is not null;
            string? ofMosaic = balanced == corrected ? null : BayerBalance.Note;
            string?[] said = [.. metadata.Notes, ofMosaic, usesHeaderTime ? metadata.Time.Note : null];
            foreach (string note in said.OfType<string>())
            {
                notes[(note, record.File)] = true;
            }

            (string Camera, int Width, int Height) size = (record.Camera, balanced.Width, balanced.Height);
            return new(record with { Time = record.Time ?? loaded.Time }, balanced)
            {
                Clues = new(metadata.Hints, () => patterns.GetOrAdd(size, _ => new(() => LearnPattern(size, camera))).Value)
                {
                    Info = new() { File = record.File, ExposureMs = record.ExposureMs },
                },
            };
        }
        catch (InputException error)
        {
            return new(record with { Unreadable = error.Message.Replace(record.Path + ": ", "", StringComparison.Ordinal) }, null);
        }
    }

    /// <summary>Each once, with the files that it is about.</summary>
    public IEnumerable<string> Notes()
    {
        IEnumerable<IGrouping<string, string>> byNote = notes.Keys.GroupBy(key => key.Note, key => key.File);
        foreach (IGrouping<string, string> files in byNote.OrderBy(files => files.Key, StringComparer.Ordinal))
        {
            string named = string.Join(", ", files.Order(StringComparer.Ordinal).Take(MaxNamedFiles));
            int others = files.Count() - MaxNamedFiles;
            yield return others > 0 ? $"{named} and {others} more: {files.Key}" : $"{named}: {files.Key}";
        }
    }

    /// <summary>Null if the header cannot be read.</summary>
    public static ImageMetadata? MetadataOf(ImageRecord record)
    {
        try
        {
            return ImageReader.ReadMetadata(record.Path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>From frames spread over the whole batch, so that the stars have moved most. Null if it has only one of this size.</summary>
    private FixedPattern? LearnPattern((string Camera, int Width, int Height) size, CameraSettings? camera)
    {
        int wanted = FixedPattern.FramesWanted(size.Width, size.Height);
        List<ImageRecord> alike = [.. Spread.Evenly(images, PatternOversampling * wanted)
            .Where(record => MetadataOf(record) is { } metadata && (record.Camera, metadata.Width, metadata.Height) == size)];
        if (alike.Count < 2)
        {
            return null;
        }

        Frame[] frames = [.. Spread.Evenly(alike, wanted).Select(record => Load(record, camera).Image).OfType<Frame>()];
        return frames.Length < 2 ? null : new(frames);
    }
}
