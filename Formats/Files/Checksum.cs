using System.Security.Cryptography;
using System.Text;
using Vbn.Core;

namespace Vbn.Formats;

/// <summary>SHA-256, in hex.</summary>
internal static class Checksum
{
    /// <summary>Closes the stream.</summary>
    public static string Of(Stream stream)
    {
        using (stream)
        {
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }
    }

    public static string OfFile(string path) => Of(InputFile.Open(path));

    public static string? OfFileIfReadable(string path)
    {
        try
        {
            return OfFile(path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static string OfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
