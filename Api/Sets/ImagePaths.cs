using Vbn.Core;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Api.Sets;

/// <summary>The images among the files and folders that a user named, and whatever else those folders hold.</summary>
internal sealed record ImagePaths(List<string> Images, List<SkippedFile> Skipped)
{
    /// <summary>Each file as given, and the images directly in each folder by name. An image named twice counts once.</summary>
    public static ImagePaths Find(IEnumerable<string> filesOrFolders)
    {
        List<ImagePaths> parts = [.. filesOrFolders.Select(FindIn)];
        List<string> images = [.. parts.SelectMany(part => part.Images).DistinctBy(Path.GetFullPath)];
        HashSet<string> seen = [.. images.Select(Path.GetFullPath)];
        return new(images, [.. parts.SelectMany(part => part.Skipped).Where(file => seen.Add(Path.GetFullPath(file.Path)))]);
    }

    /// <summary>One line for each reason, naming every file that was skipped for it.</summary>
    public IEnumerable<string> Warnings() => Skipped
        .GroupBy(file => file.Reason, file => file.Path)
        .Select(files => $"skipped {string.Join(", ", files)}: {files.Key}");

    private static ImagePaths FindIn(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? new([path], []) : throw new InputException($"{path}: no such file or folder. Check the name.");
        }

        var folder = ImageFolder.List(path);
        if (folder.Images.Count > 0)
        {
            return new(folder.Images, folder.Skipped);
        }

        // A folder of images that cannot be read needs another cure than one with none.
        SkippedFile? unreadable = folder.Skipped.Find(file => ImageNames.CureForUnreadable(file.Path) is not null);
        throw new InputException(unreadable is null
            ? $"{path}: the folder holds no images. Name the folder that they are directly in."
            : $"{path}: the folder holds no images that can be read. {Path.GetFileName(unreadable.Path)}: {unreadable.Reason}");
    }
}
