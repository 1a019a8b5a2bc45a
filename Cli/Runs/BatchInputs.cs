using System.Security.Cryptography;
using System.Text;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Cli;

/// <summary>What run.json says of a batch's images. If it changed, no earlier folder would be carried on.</summary>
internal static class BatchInputs
{
    /// <summary>A checksum of every name, time, attitude and content, so that a mended image is not answered from the journal.</summary>
    /// <param name="images">As they are listed, before any is read.</param>
    /// <param name="directionsFile">Of a set that has directions too.</param>
    public static string Describe(
        IReadOnlyList<ImageRecord> images, (string? Dark, string? Mask) correctionFiles, int threads, string? directionsFile = null)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{Content(correctionFiles.Dark)} {Content(correctionFiles.Mask)}\n"));
        foreach (string entry in OrderedParallel.Map(images, threads, Entry))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(entry));
        }

        string ofImages = $"{images.Count} images, sha256 {Convert.ToHexStringLower(hash.GetHashAndReset())}";
        return directionsFile is null ? ofImages : $"{ofImages}; directions, sha256 {Content(directionsFile)}";
    }

    private static string Entry(ImageRecord image) =>
        StoredJson.Text(new StoredImage(image.File, Content(image.Path), image.Time) { Supplied = ImageMapping.Store(image.Supplied) });

    private static string Content(string? path) => path is null ? "none" : Checksum.OfFileIfReadable(path) ?? "unreadable";
}
