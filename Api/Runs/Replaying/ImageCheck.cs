using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Techniques;

namespace Vbn.Api.Runs.Replaying;

/// <summary>Holds a batch's image, read and worked through again, against what its run recorded.</summary>
internal static class ImageCheck
{
    /// <summary>Far above rounding, and far below the noise of one centroid.</summary>
    private const double TolerancePx = 1e-3;

    /// <summary>What the user must know. There is nothing if the image and its outcome are the same.</summary>
    public static IEnumerable<string> Warnings(StoredRun run, ProcessedImage image) =>
        new[] { FileWarning(run, image.Record), SightingsWarning(run, image) }.OfType<string>();

    private static string? FileWarning(StoredRun run, ImageRecord record)
    {
        if (record.Sha256 is null)
        {
            return BatchWarning(run);
        }

        return record.Sha256 == Checksum.OfFile(record.Path)
            ? null
            : $"this is not the image that was scored: {record.Path} has changed since. The marks and the account are of the old one.";
    }

    /// <summary>Version 0.1.0 kept one checksum of all the images, with any dark frame and mask, whose names it did not keep.</summary>
    private static string? BatchWarning(StoredRun run)
    {
        List<ImageRecord> images = [.. run.Images.Stored.Read().Select(line => ImageMapping.Restore(line with { Fix = null }))];
        if (run.Manifest.Inputs?.StartsWith($"{images.Count} images", StringComparison.Ordinal) != true)
        {
            return $"whether this is still the image that was scored cannot be told until the run, begun by {Release.First}, is finished.";
        }

        if (run.Manifest.Command != RunKind.Navigate)
        {
            // A time from a header is in the journal, but was not known when the images were listed.
            Epoch? given = SettingsReader.Read<SolveSettings>(TomlReader.ReadFile(run.VerifiedSettingsPath())).Time;
            images = images.ConvertAll(image => image with { Time = given });
        }

        return new BatchInputs(images, Environment.ProcessorCount).Describe(default, [], run) == run.Manifest.Inputs
            ? null
            : "this may not be the image that was scored: the batch no longer has its checksum. One of its images has changed or gone, "
                + $"unless the run had --dark or --mask. {Release.First} kept no checksum of single images.";
    }

    /// <summary>The stages after the stars are run again, and another release may do them otherwise.</summary>
    private static string? SightingsWarning(StoredRun run, ProcessedImage image)
    {
        string table = run.PathOf(ResultFiles.Beacons);
        if (!File.Exists(table) || run.Manifest.ResultsBy == Release.Current)
        {
            return null;
        }

        // A name that a spreadsheet would take for a formula is written after a quote.
        TableRow[] rows = [.. CsvInput.Read(table, "file", "body", "status")
            .Where(row => row["file"] == image.Record.File.Trim() || row["file"] == "'" + image.Record.File.TrimEnd())];
        IReadOnlyList<Sighting> sightings = image.Step.Sightings;
        return rows.Length == sightings.Count && sightings.All(sighting => rows.Any(row => IsSameSighting(row, sighting)))
            ? null
            : $"this is not the outcome that was scored: its sightings differ from those in {table}, which {run.Manifest.ResultsBy} "
                + $"wrote. This is {Release.Current}.";
    }

    private static bool IsSameSighting(TableRow row, Sighting sighting)
    {
        bool IsAt(string prefix, Pixel? place)
        {
            Pixel? listed = row[prefix + "x_px"] == "" ? null : new(row.Number(prefix + "x_px"), row.Number(prefix + "y_px"));
            return listed == place || (listed - place)?.Length <= TolerancePx;
        }

        return row["body"] == sighting.Body.Name && row["status"] == StoredNames.Statuses[sighting.Status]
            && IsAt("", sighting.Measured) && IsAt("predicted_", sighting.Search.Ellipse.Centre);
    }
}
