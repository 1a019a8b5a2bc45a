using System.Security.Cryptography;
using System.Text;
using Vbn.Core;

namespace Vbn.Formats.Files;

/// <summary>SHA-256, in hex.</summary>
internal static class Checksum
{
    /// <summary>Enough that a read's own cost vanishes, and few enough to stay in the processor's cache.</summary>
    private const int ReadBytes = 128 << 10;

    /// <summary>Closes the stream.</summary>
    public static string Of(Stream stream)
    {
        using (stream)
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            using var buffer = new RentedBytes(ReadBytes);
            while (stream.Read(buffer.Span) is > 0 and int count)
            {
                hash.AppendData(buffer.Span[..count]);
            }

            return Convert.ToHexStringLower(hash.GetHashAndReset());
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
