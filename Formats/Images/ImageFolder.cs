using Vbn.Core;
using Vbn.Formats.Images.Archives;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Images;

/// <param name="Reason">A phrase that does not name the file, so that files with the same reason can be listed together.</param>
internal sealed record SkippedFile(string Path, string Reason);

/// <summary>The images directly in a folder, by name, and all else that it holds but their labels.</summary>
internal sealed record ImageFolder(List<string> Images, List<SkippedFile> Skipped)
{
    public static ImageFolder List(string folder)
    {
        string[] entries = Entries(folder);
        HashSet<string> readThroughAnother = [], labelled = [];
        foreach (string labelPath in entries.Where(Pds3Label.HasExtension))
        {
            if (Pds3Label.TryRead(labelPath)?.DetachedFile is not { } data || !File.Exists(data))
            {
                continue;
            }

            // A product is one image. It goes by its data's name, unless the label could not be found from that.
            bool isFoundFromData = Pds3Label.PathBeside(data) == labelPath;
            labelled.Add(isFoundFromData ? data : labelPath);
            readThroughAnother.Add(isFoundFromData ? labelPath : data);
        }

        var listing = new ImageFolder([], []);
        foreach (string entry in entries.Where(entry => labelled.Contains(entry) || !readThroughAnother.Contains(entry)))
        {
            if (!labelled.Contains(entry) && ReasonToSkip(entry) is { } reason)
            {
                listing.Skipped.Add(new(entry, reason));
            }
            else
            {
                listing.Images.Add(entry);
            }
        }

        return listing;
    }

    private static string[] Entries(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the folder cannot be read. Check its permissions.", error);
        }
    }

    private static string? ReasonToSkip(string path)
    {
        if (Directory.Exists(path))
        {
            return "a folder. Name it too, if it holds images.";
        }

        // These include the ._ companions that macOS leaves beside images.
        if (Path.GetFileName(path).StartsWith('.'))
        {
            return "hidden.";
        }

        if (ImageNames.IsOfImage(path))
        {
            return null;
        }

        if (ImageNames.CureForUnreadable(path) is { } cure)
        {
            return cure;
        }

        // A pipe has no length either, and opening one would wait for ever.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 } || !ImageReader.HasSignature(path))
        {
            return "not an image.";
        }

        try
        {
            ImageReader.ReadMetadata(path);
            return null;
        }
        catch (InputException error)
        {
            return error.Message[$"{path}: ".Length..];
        }
    }
}
