using Vbn.Core;
using Vbn.ImageProcessing.Blobs;

namespace Vbn.ImageProcessing;

/// <summary>Takes in what a user's detector gave.</summary>
internal static class OwnCentroids
{
    /// <summary>A failed detection if any centroid is impossible.</summary>
    public static Detection Checked(IReadOnlyList<Centroid> centroids, Frame frame)
    {
        foreach ((int index, Centroid centroid) in centroids.Index())
        {
            (double x, double y) = centroid.Position;
            bool isInside = x >= -0.5 && x <= frame.Width - 0.5 && y >= -0.5 && y <= frame.Height - 0.5;
            if (!isInside || !double.IsFinite(centroid.FluxDn) || centroid.FluxDn <= 0 || !double.IsFinite(centroid.SigmaPx))
            {
                return Failed($"centroid {index} is at ({x:G6}, {y:G6}) with a flux of {centroid.FluxDn:G6}. "
                    + $"Give places within the {frame.Width} × {frame.Height} frame, fluxes above zero, and finite deviations");
            }
        }

        return new(ThresholdKind.Own, double.NaN, Centroider.Ranked(centroids));
    }

    public static Detection Failed(string reason) => new(ThresholdKind.Own, double.NaN, []) { Failure = reason };

    /// <summary>With the flags that its pixels show. A saturated planet would otherwise seem too faint to be the planet.</summary>
    public static Centroid Flagged(Centroid centroid, Frame frame, double saturationDn)
    {
        int column = (int)Math.Round(centroid.Position.X), row = (int)Math.Round(centroid.Position.Y);
        bool isCut = column < 1 || row < 1 || column > frame.Width - 2 || row > frame.Height - 2;
        bool isSaturated = false;
        for (int y = Math.Max(0, row - 1); y <= Math.Min(frame.Height - 1, row + 1); y++)
        {
            for (int x = Math.Max(0, column - 1); x <= Math.Min(frame.Width - 1, column + 1); x++)
            {
                isSaturated |= frame.Value(x, y) >= saturationDn;
            }
        }

        return centroid with { IsSaturated = centroid.IsSaturated || isSaturated, IsCut = centroid.IsCut || isCut };
    }
}
