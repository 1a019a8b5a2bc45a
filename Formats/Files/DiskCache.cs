using System.Security.Cryptography;
using Vbn.Core;

namespace Vbn.Formats;

/// <summary>
/// A folder of cached results that many runs may share. An entry appears by a rename and carries its checksum, so a reader gets all of
/// one or builds its own. A cache that cannot be written only costs time.
/// </summary>
internal sealed class DiskCache(string folder, long maxBytes = 1_000_000_000) : IByteCache
{
    private const string Extension = ".vbncache";

    /// <summary>In <c>VBN_CACHE</c>, or else in the user's cache folder.</summary>
    public static DiskCache Usual => new(Variable("VBN_CACHE") ?? Path.Combine(
        Variable("XDG_CACHE_HOME") ?? Path.Combine(Variable("HOME") ?? Path.GetTempPath(), ".cache"), "vbn"));

    public byte[] GetOrAdd(string key, Func<byte[]> build)
    {
        string path = Path.Combine(folder, Checksum.OfText(key)[..32] + Extension);
        byte[] stored = [];
        IgnoringFailure(() => stored = File.Exists(path) ? File.ReadAllBytes(path) : []);
        if (IsIntact(stored))
        {
            return stored[SHA256.HashSizeInBytes..];
        }

        byte[] built = build();
        string own = $"{path}.{Guid.NewGuid():N}{Extension}";
        IgnoringFailure(() =>
        {
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(own, [.. SHA256.HashData(built), .. built]);
            File.Move(own, path, overwrite: true);
            DropOldest();
        });
        IgnoringFailure(() => File.Delete(own));
        return built;
    }

    /// <summary>An entry begins with the checksum of the rest.</summary>
    private static bool IsIntact(ReadOnlySpan<byte> entry) =>
        entry.Length >= SHA256.HashSizeInBytes && entry.StartsWith(SHA256.HashData(entry[SHA256.HashSizeInBytes..]));

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static void IgnoringFailure(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The result is built again next time.
        }
    }

    private void DropOldest()
    {
        long bytes = 0;
        foreach (FileInfo file in new DirectoryInfo(folder).GetFiles("*" + Extension).OrderByDescending(file => file.LastWriteTimeUtc))
        {
            bytes += file.Length;
            if (bytes > maxBytes)
            {
                file.Delete();
            }
        }
    }
}
