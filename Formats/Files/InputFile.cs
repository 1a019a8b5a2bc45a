using System.Text;
using Vbn.Core;

namespace Vbn.Formats.Files;

/// <summary>Opens what users supply, and says what is wrong when it cannot.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string fault = Directory.Exists(path) ? "this is a folder. Give a file."
                : !File.Exists(path) ? "no such file. Check the name and the folder."
                : "the file cannot be read. Check its permissions, and that no other program holds it.";
            throw new InputException($"{path}: {fault}", error);
        }
    }

    /// <summary>
    /// UTF-8 or UTF-16, marked or not, with any line ending made \n. A byte of some other code page becomes U+FFFD, which is harmless in
    /// a comment; readers refuse it in a value with <see cref="EncodingProblem"/>.
    /// </summary>
    public static string ReadText(string path, int maxMegabytes)
    {
        using FileStream file = Open(path);
        using var content = new MemoryStream();
        byte[] buffer = new byte[81_920];
        while (file.Read(buffer) is > 0 and int count)
        {
            content.Write(buffer, 0, count);
            if ((file.CanSeek ? file.Length : content.Length) > maxMegabytes * 1_000_000L)
            {
                throw TooLarge(path, maxMegabytes);
            }
        }

        content.Position = 0;
        using StreamReader reader = Decoder(content);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimEnd('\x1A');
    }

    /// <summary>In the same encodings as <see cref="ReadText"/>, for a file that is too large to hold. It cannot be a pipe.</summary>
    public static StreamReader OpenText(string path, int maxMegabytes)
    {
        FileStream file = Open(path);
        if (file.CanSeek && file.Length <= maxMegabytes * 1_000_000L)
        {
            return Decoder(file);
        }

        using (file)
        {
            throw file.CanSeek
                ? TooLarge(path, maxMegabytes)
                : new InputException($"{path}: this is a pipe. Save it to a file, and give that.");
        }
    }

    /// <summary>False too if the file is not there or cannot be read.</summary>
    public static bool StartsWith(string path, string text)
    {
        byte[] expected = Encoding.UTF8.GetBytes(text);
        byte[] start = new byte[expected.Length];
        try
        {
            using FileStream file = File.OpenRead(path);
            file.ReadExactly(start);
            return start.AsSpan().SequenceEqual(expected);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Null unless the text holds a byte that was not Unicode.</summary>
    public static string? EncodingProblem(string text) =>
        text.Contains('\uFFFD', StringComparison.Ordinal) ? "is not in UTF-8 or UTF-16; save the file as UTF-8" : null;

    /// <summary>Without a mark, UTF-16 shows in the zero half of its first letter.</summary>
    private static StreamReader Decoder(Stream content)
    {
        Span<byte> start = stackalloc byte[2];
        Encoding unmarked = start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [not 0, 0] => Encoding.Unicode,
            [0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        content.Position = 0;
        return new(content, unmarked, detectEncodingFromByteOrderMarks: true);
    }

    private static InputException TooLarge(string path, int maxMegabytes) =>
        new($"{path}: the file is larger than the limit of {maxMegabytes} MB. Check that it is the right file.");
}
