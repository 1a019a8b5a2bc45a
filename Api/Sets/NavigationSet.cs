using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>What the SET of <c>navigate</c> holds: frames, a table of directions, or both.</summary>
/// <param name="Folder">Where its <c>set.toml</c> would be.</param>
/// <param name="Frames">In time order.</param>
internal sealed record NavigationSet(string Name, string Folder, IReadOnlyList<ListedFrame> Frames, string? DirectionsPath)
{
    public string UsualSettingsPath => Path.Combine(Folder, FrameList.SettingsFileName);

    /// <param name="warn">Is told of the files that are left out.</param>
    public static NavigationSet Open(string path, Action<string> warn)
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

        string table = Path.Combine(path, DirectionList.FileName);
        string? directions = File.Exists(table) ? table : null;
        if (File.Exists(Path.Combine(path, FrameList.FileName)))
        {
            return new(new DirectoryInfo(path).Name, path, FrameList.Read(path), directions);
        }

        bool hasImages = directions is null || Directory.EnumerateFiles(path).Any(ImageNames.IsOfImage);
        return new(new DirectoryInfo(path).Name, path, hasImages ? TimedByHeaders(path, warn, directions is null) : [], directions);
    }

    /// <summary>In time order.</summary>
    public static List<DirectionReading> ReadDirections(string path, NavigationSettings settings, Ephemeris ephemeris)
    {
        return DirectionList.Read(path, ephemeris).ConvertAll(row => new DirectionReading(
            row.Epoch, row.Body, row.Direction, Angle.FromArcseconds(row.SigmaArcsec ?? settings.Directions.SigmaArcsec), row.Line));
    }

    /// <summary>Settings, with the files of thrust and stars that they name read in.</summary>
    /// <param name="path">Of the settings' own file, from which the others are found.</param>
    public static TomlNode WithNamedFiles(TomlNode settings, string path) =>
        StarsInput.Expanded(ThrustInput.Expanded(settings, path), path);

    /// <param name="givenPath">Null for the set's own file, or the defaults if it has none.</param>
    public TomlNode ReadSettings(string? givenPath, Overrides overrides)
    {
        string path = givenPath ?? UsualSettingsPath;
        TomlNode written = givenPath is not null || File.Exists(path) ? TomlReader.ReadFile(path) : Overrides.None.Root;
        return WithNamedFiles(overrides.Over(written), path);
    }

    private static List<ListedFrame> TimedByHeaders(string folder, Action<string> warn, bool areNeeded)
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

        if (frames.Count == 0 && areNeeded)
        {
            throw new InputException(
                $"{Path.Combine(folder, FrameList.FileName)}: no such file, and no image tells its time. "
                + "Add it, with the columns file and time.");
        }

        warnings.AddRange(notes.GroupBy(one => one.Note, one => one.File).Select(files => $"{string.Join(", ", files)}: {files.Key}"));
        warnings.ForEach(warn);
        return [.. frames.OrderBy(frame => frame.Epoch).ThenBy(frame => frame.File, StringComparer.Ordinal)];
    }
}
