using System.Security.Cryptography;
using System.Text;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Sets;

namespace Vbn.Api.Runs.Claiming;

/// <summary>A batch's images with the checksum of each, which is taken once and serves both run.json and the journal.</summary>
/// <param name="images">As they are listed, before any is read.</param>
internal sealed class BatchInputs(IReadOnlyList<ImageRecord> images, int threads)
{
    private const string Unreadable = "unreadable";

    /// <summary>The same records, with their checksums.</summary>
    public IReadOnlyList<ImageRecord> Images { get; } =
        [.. OrderedParallel.Map(images, threads, image => image with { Sha256 = Checksum.OfFileIfReadable(image.Path) })];

    /// <summary>
    /// What run.json says of them: a checksum of every name, time, attitude and content, so that a mended image is not answered from
    /// the journal. If this text changed, no earlier folder would be carried on.
    /// </summary>
    /// <param name="tables">Those that are navigated with the images.</param>
    /// <param name="held">The run to carry on. Its own text is kept if it differs only in how its release rounded the times.</param>
    public string Describe((string? Dark, string? Mask) correctionFiles, IReadOnlyList<ReadingTable> tables, StoredRun? held)
    {
        string today = Describe(correctionFiles, tables, Images.Select(image => image.Time?.TdbSeconds), Exposures());
        if (held is null || held.Manifest.Inputs == today || (Exposures() != "" && held.Manifest.BegunBy == Release.Current))
        {
            return today;
        }

        return FormerTimes.Candidates([.. Images.Select(image => image.Time)], held)
            .Select(timesS => Describe(correctionFiles, tables, timesS, exposures: ""))
            .FirstOrDefault(text => text == held.Manifest.Inputs, today);
    }

    /// <summary>Empty if none is listed. Earlier releases did not read them.</summary>
    private string Exposures() =>
        Images.Any(image => image.ExposureMs is not null) ? string.Join(' ', Images.Select(image => image.ExposureMs)) : "";

    private string Describe(
        (string? Dark, string? Mask) correctionFiles, IReadOnlyList<ReadingTable> tables, IEnumerable<double?> timesS, string exposures)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{Content(correctionFiles.Dark)} {Content(correctionFiles.Mask)}{exposures}\n"));
        foreach (string entry in Images.Zip(timesS, Entry))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(entry));
        }

        string ofImages = $"{Images.Count} images, sha256 {Convert.ToHexStringLower(hash.GetHashAndReset())}";
        string checksums = string.Join(' ', tables.Select(table => Content(table.Path)));
        string names = RunFiles.Naming(tables.Select(table => table.Instrument), impliesDirections: true);
        return tables.Count == 0 ? ofImages : $"{ofImages}; directions, sha256 {checksums}{names}";
    }

    private static string Entry(ImageRecord image, double? timeS) =>
        StoredJson.Text(new StoredInput(image.File, image.Sha256 ?? Unreadable, timeS, ImageMapping.Store(image.Supplied)))
        + ImageMapping.StoredCamera(image);

    private static string Content(string? path) => path is null ? "none" : Checksum.OfFileIfReadable(path) ?? Unreadable;
}
