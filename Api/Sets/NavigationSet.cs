using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Directions;

namespace Vbn.Api.Sets;

/// <summary>What the SET of <c>navigate</c> holds: frames, instruments' tables, or both.</summary>
/// <param name="Folder">Where its <c>set.toml</c> would be.</param>
/// <param name="Frames">In time order.</param>
/// <param name="LoneTable">The table of directions, if that was given in place of a folder.</param>
internal sealed record NavigationSet(string Name, string Folder, IReadOnlyList<ListedFrame> Frames, string? LoneTable = null)
{
    public string UsualSettingsPath => Path.Combine(Folder, FrameList.SettingsFileName);

    /// <summary>Of the files that are left out.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public static NavigationSet Open(string path)
    {
        if (File.Exists(path))
        {
            bool isFrames = Path.GetFileName(path) == FrameList.FileName || ImageNames.IsOfImage(path);
            return isFrames
                ? throw new InputException($"{path}: this is part of an image set. Give the folder that holds it.")
                : new(Path.GetFileName(path), Path.GetDirectoryName(path) ?? "", [], path);
        }

        if (!Directory.Exists(path))
        {
            throw new InputException(
                $"{path}: no such folder or file. Give a folder of images, with {FrameList.FileName} and {FrameList.SettingsFileName} "
                + "if it has them, or a CSV of directions.");
        }

        if (File.Exists(Path.Combine(path, FrameList.FileName)))
        {
            return new(new DirectoryInfo(path).Name, path, FrameList.Read(path));
        }

        // Which tables count is for the settings to say.
        bool hasTables = Directory.EnumerateFiles(path, "*.csv").Any();
        bool hasImages = !hasTables || Directory.EnumerateFiles(path).Any(ImageNames.IsOfImage);
        List<string> warnings = [];
        return new(new DirectoryInfo(path).Name, path, hasImages ? TimedByHeaders(path, warnings.Add) : []) { Warnings = warnings };
    }

    /// <summary>Where an instrument's table would be. Null if this set cannot have one.</summary>
    public string? PathOfTable(string instrument) => LoneTable is null
        ? Path.Combine(Folder, ResultFiles.TableOf(instrument))
        : instrument == DirectionInstrument.UsualName ? LoneTable : null;

    /// <summary>Settings, with the files of thrust, stars, gravity and shapes that they name read in.</summary>
    /// <param name="path">Of the settings' own file, from which the others are found.</param>
    public static TomlNode WithNamedFiles(TomlNode settings, string path) =>
        ShapeInput.Expanded(BodiesInput.Expanded(StarsInput.Expanded(ThrustInput.Expanded(settings, path), path), path), path);

    /// <param name="givenPath">Null for the set's own file, or the defaults if it has none.</param>
    public TomlNode ReadSettings(string? givenPath, Overrides overrides)
    {
        string path = givenPath ?? UsualSettingsPath;
        TomlNode written = givenPath is not null || File.Exists(path) ? PlanetsInput.ReadSettings(path) : Overrides.None.Root;
        return WithNamedFiles(overrides.Over(written), path);
    }

    private static List<ListedFrame> TimedByHeaders(string folder, Action<string> warn)
    {
        var found = ImagePaths.Find([folder]);
        List<ListedFrame> frames = [];
        // Settings and tables belong in a set's folder, and need no warning.
        List<SkippedFile> skipped = found.Skipped.FindAll(file => Path.GetExtension(file.Path) is not (".toml" or ".csv"));
        List<string> warnings = [.. (found with { Skipped = skipped }).Warnings()];
        List<(string Note, string File)> notes = [];
        foreach (string path in found.Images)
        {
            HeaderTime time;
            try
            {
                time = ImageReader.ReadMetadata(path).Time;
            }
            catch (InputException error)
            {
                warnings.Add($"{error.Message} It is left out.");
                continue;
            }

            if (time.MidExposure is not { } epoch)
            {
                warnings.Add($"{path} does not tell its time, and is left out. {time.Note}".TrimEnd());
                continue;
            }

            frames.Add(new(Path.GetFileName(path), Path.GetFullPath(path), epoch, path, null));
            notes.AddRange(time.Note is null ? [] : [(time.Note, Path.GetFileName(path))]);
        }

        warnings.AddRange(notes.GroupBy(one => one.Note, one => one.File).Select(files => $"{string.Join(", ", files)}: {files.Key}"));
        warnings.ForEach(warn);
        return [.. frames.OrderBy(frame => frame.Epoch).ThenBy(frame => frame.File, StringComparer.Ordinal)];
    }
}
