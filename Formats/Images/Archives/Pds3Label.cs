using System.Globalization;
using System.Text;
using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Formats.Images.Archives;

/// <summary>A label of the Planetary Data System, version 3, at the head of its image or in a file of its own.</summary>
internal sealed class Pds3Label
{
    private static readonly string[] Openings = ["PDS_VERSION_ID", "ODL_VERSION_ID", "CCSD3ZF", "NJPL1I00PDS"];

    private readonly string path;

    private Pds3Label(ArchiveLabel items, string path)
    {
        Items = items;
        this.path = path;

        // Some missions qualify the name, as in FRAME_2_IMAGE. A browse image is a thumbnail.
        string[] pointed = [.. items.Items.Where(item => item.Keyword.StartsWith('^')).Select(item => item.Keyword[1..])];
        ImageObject = pointed.Contains("IMAGE") ? "IMAGE" : pointed.FirstOrDefault(
            name => name.EndsWith("_IMAGE", StringComparison.Ordinal) && !name.Contains("BROWSE", StringComparison.Ordinal));
    }

    public ArchiveLabel Items { get; }

    /// <summary>The name of the object that is the image. Null if the label is of something else.</summary>
    public string? ImageObject { get; }

    /// <summary>The file that holds the image, if that is not the label's own. It may be missing.</summary>
    public string? DetachedFile
    {
        get
        {
            if (Pointer is not { Values: [var name, ..] } || name.All(char.IsAsciiDigit))
            {
                return null;
            }

            // A label may name only a file beside it. Archives write names in upper case, and their mirrors often in lower.
            string folder = Path.GetDirectoryName(path) ?? "";
            string fileName = Path.GetFileName(name);
            string[] spellings = [fileName, fileName.ToLowerInvariant(), fileName.ToUpperInvariant()];
            return spellings.Concat(spellings.Select(spelling => spelling + ".gz"))
                .Select(spelling => Path.Combine(folder, spelling))
                .FirstOrDefault(File.Exists) ?? InAnyCase(folder, fileName) ?? Path.Combine(folder, fileName);
        }
    }

    /// <summary>Where the image starts in its file. A pointer counts records, or bytes if it says so, from 1.</summary>
    public long ImageOffsetBytes
    {
        get
        {
            if (Pointer is not { } pointer || (DetachedFile is not null && pointer.Values.Count == 1))
            {
                return 0;
            }

            if (!uint.TryParse(pointer.Values[^1], NumberStyles.None, CultureInfo.InvariantCulture, out uint place) || place == 0)
            {
                throw new InvalidDataException($"{pointer.Keyword} in its label is not a place in a file");
            }

            return place == 1 || pointer.Unit == "BYTES" ? place - 1 : (place - 1L) * Items.Count("RECORD_BYTES");
        }
    }

    private LabelItem? Pointer => Items.Find($"^{ImageObject}");

    public static bool HasSignature(ReadOnlySpan<byte> start)
    {
        string text = Encoding.Latin1.GetString(start);
        return Openings.Any(opening => text.Contains(opening, StringComparison.Ordinal));
    }

    public static bool HasExtension(string path) => Path.GetExtension(path).Equals(".lbl", StringComparison.OrdinalIgnoreCase);

    public static Pds3Label Read(Stream stream, string path)
    {
        var scanner = new LabelScanner(Text(stream));
        List<LabelItem> items = [];
        Stack<string> scopes = new([""]);
        while (scanner.NextKeyword() is { } keyword and not "END")
        {
            LabelItem item = scanner.Item(scopes.Peek(), keyword);
            if (keyword is "OBJECT" or "GROUP" or "BEGIN_OBJECT" or "BEGIN_GROUP")
            {
                scopes.Push(string.Concat(item.Values).ToUpperInvariant());
            }
            else if (keyword is "END_OBJECT" or "END_GROUP" && scopes.Count > 1)
            {
                scopes.Pop();
            }
            else
            {
                items.Add(item);
            }
        }

        return new(new(items), path);
    }

    /// <summary>The path of the label that has an image's name, with LBL in place of its extension or after it.</summary>
    public static string? PathBeside(string imagePath)
    {
        string unpacked = imagePath.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? imagePath[..^3] : imagePath;
        string stem = Path.ChangeExtension(unpacked, null);
        string[] candidates = [stem + ".LBL", stem + ".lbl", unpacked + ".LBL", unpacked + ".lbl"];
        return candidates.FirstOrDefault(candidate => candidate != imagePath && File.Exists(candidate));
    }

    /// <summary>A detached label. Null if the file is not one, or cannot be read.</summary>
    public static Pds3Label? TryRead(string path)
    {
        try
        {
            using FileStream file = InputFile.Open(path);
            return Read(file, path);
        }
        catch (Exception error) when (error is InputException or InvalidDataException or IOException)
        {
            return null;
        }
    }

    public bool Describes(string imagePath) => DetachedFile is { } file && Path.GetFullPath(file) == Path.GetFullPath(imagePath);

    private static string? InAnyCase(string folder, string fileName) => Directory.EnumerateFiles(folder is "" ? "." : folder)
        .FirstOrDefault(file => Path.GetFileName(file).Equals(fileName, StringComparison.OrdinalIgnoreCase));

    /// <summary>More than the label, as only parsing can tell an END that closes it from one in a quotation.</summary>
    private static string Text(Stream stream)
    {
        byte[] bytes = new byte[ArchiveLabel.MaxBytes];
        stream.Position = 0;
        ReadOnlySpan<byte> read = bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        return Encoding.Latin1.GetString(read.StartsWith(Encoding.UTF8.Preamble) ? read[Encoding.UTF8.Preamble.Length..] : read);
    }
}
