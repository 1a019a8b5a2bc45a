using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Stars;

namespace Vbn.Api.Detectors;

/// <summary>The centroids that a user's own program has already found, as a table of <c>file,x_px,y_px,flux</c>.</summary>
internal sealed class CentroidTable : OutsideDetector
{
    private readonly Dictionary<string, List<Centroid>> byImage;

    private CentroidTable(Dictionary<string, List<Centroid>> byImage) => this.byImage = byImage;

    /// <param name="images">As the command names them.</param>
    public static OwnStages Read(string path, IReadOnlyCollection<string> images, Action<string> warn)
    {
        Dictionary<string, List<Centroid>> byImage = RowsByImage.Read(path, ["x_px", "y_px", "flux"], images, CentroidOf, warn);
        return new(new CentroidTable(byImage)) { Name = $"a table of centroids, sha256 {Checksum.OfFile(path)}" };
    }

    protected override Detection Find(Frame frame, FrameInfo info) =>
        OwnCentroids.Checked(byImage.GetValueOrDefault(info.File) ?? [], frame);

    private static Centroid CentroidOf(TableRow row) => row.Number("flux") is > 0 and var flux
        ? new(new(row.Number("x_px"), row.Number("y_px")), flux)
        : throw new InputException($"{row.Place}: flux is {row["flux"]}. Give counts above zero, and not magnitudes, or remove the row.");
}
