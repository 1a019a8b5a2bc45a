using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Vbn.Core;

namespace Vbn.Formats.Files;

/// <summary>
/// A folder of cached results that many runs may share. An entry appears by a rename and carries its checksum, so a reader gets all of
/// one or builds its own. A cache that cannot be written only costs time.
/// </summary>
internal sealed class DiskCache(string folder, long maxBytes = 1_000_000_000) : IByteCache
{
    private const string Extension = ".vbncache";

    /// <summary>An entry begins with the checksum of the rest.</summary>
    private const int ChecksumBytes = SHA256.HashSizeInBytes;

    /// <summary>In <c>VBN_CACHE</c>, or else in the user's cache folder.</summary>
    public static DiskCache Usual => new(Variable("VBN_CACHE") ?? Path.Combine(
        Variable("XDG_CACHE_HOME") ?? Path.Combine(Variable("HOME") ?? Path.GetTempPath(), ".cache"), "vbn"));

    public T[] GetOrAdd<T>(string key, Func<T[]> build)
        where T : unmanaged
    {
        string path = Path.Combine(folder, Checksum.OfText(key)[..32] + Extension);
        T[]? stored = null;
        IgnoringFailure(() => stored = File.Exists(path) ? ReadIfIntact<T>(path) : null);
        if (stored is not null)
        {
            return stored;
        }

        T[] built = build();
        string own = $"{path}.{Guid.NewGuid():N}{Extension}";
        IgnoringFailure(() =>
        {
            Directory.CreateDirectory(folder);
            Write(own, MemoryMarshal.AsBytes(built.AsSpan()));
            File.Move(own, path, overwrite: true);
            DropOldest();
        });
        IgnoringFailure(() => File.Delete(own));
        return built;
    }

    /// <summary>Straight into the array that is kept, as an index may take a hundred megabytes.</summary>
    private static T[]? ReadIfIntact<T>(string path)
        where T : unmanaged
    {
        using FileStream file = File.OpenRead(path);
        long itemBytes = file.Length - ChecksumBytes;
        if (itemBytes < 0 || itemBytes > Array.MaxLength || itemBytes % Unsafe.SizeOf<T>() != 0)
        {
            return null;
        }

        T[] items = GC.AllocateUninitializedArray<T>((int)(itemBytes / Unsafe.SizeOf<T>()));
        Span<byte> bytes = MemoryMarshal.AsBytes(items.AsSpan());
        Span<byte> checksum = stackalloc byte[ChecksumBytes];
        file.ReadExactly(checksum);
        file.ReadExactly(bytes);
        return checksum.SequenceEqual(SHA256.HashData(bytes)) ? items : null;
    }

    private static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        using FileStream file = File.Create(path);
        file.Write(SHA256.HashData(bytes));
        file.WriteInPieces(bytes);
    }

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
