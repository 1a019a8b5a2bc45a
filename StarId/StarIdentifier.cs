using Vbn.Core;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.StarId;

/// <summary>
/// A calibrated camera's centroids to stars, spikes and attitude. Null means no confirmed match. One instance serves one thread.
/// </summary>
/// <param name="allowsMirror">An image may have been flipped since the camera was calibrated.</param>
/// <param name="custom">Takes the place of the pyramid search.</param>
internal sealed class StarIdentifier(StarIndex index, bool allowsMirror = false, IStarIdentifier? custom = null)
{
    private const int TrackedStars = 15;

    private readonly FieldConfirmer confirmer = new(index, allowsClutter: false);
    private IStarIdentifier? search = custom;

    public StarIndex Index => index;

    /// <param name="centroids">The most star-like first.</param>
    public IdentifiedField? LostInSpace(IReadOnlyList<Centroid> centroids, Epoch epoch)
    {
        search ??= new PyramidSearch(index, allowsMirror);
        CentroidMap map = MapOf(centroids);
        CameraModel camera = index.Camera;
        return Candidates.Of(search, centroids, camera, epoch)
            .Select(stars => confirmer.Confirm(
                stars, map, allowsMirror && Candidates.AreMirrored(stars, camera) ? camera.Mirrored() : camera, epoch))
            .FirstOrDefault(field => field is not null);
    }

    /// <summary>Lost in space, for a frame whose brightest objects are mostly not stars. It costs a hundred times as much.</summary>
    public IdentifiedField? ThroughClutter(IReadOnlyList<Centroid> centroids, Epoch epoch)
    {
        CentroidMap map = MapOf(centroids);
        var quads = new QuadSearch(index, map, index.TolerancePx);
        var lenient = new FieldConfirmer(index, allowsClutter: true);
        return QuadPass.Deep.SelectMany(pass => quads.Candidates(index.Camera, pass))
            .Where(candidate => allowsMirror || candidate.Camera.IsMirrored == index.Camera.IsMirrored)
            .Select(candidate => lenient.Confirm(candidate.Stars, map, candidate.Camera, epoch))
            .FirstOrDefault(field => field is not null);
    }

    /// <summary>The recursive mode: looks for the brightest stars near where the last attitude puts them.</summary>
    /// <param name="error">How far off that may be, if it is further than the settings allow.</param>
    public IdentifiedField? Track(IReadOnlyList<Centroid> centroids, Epoch epoch, in Rotation previous, Angle error = default)
    {
        double radiusPx = Math.Max(index.Settings.TrackingRadiusPx, error.Radians / index.Camera.PixelAngle.Radians);
        CentroidMap map = MapOf(centroids);
        var field = new PredictedField(index.Catalog, index.Camera, previous, epoch);
        List<StarMatch> nearest = field.Match(map, radiusPx, TrackedStars, brightestCentroids: 3 * TrackedStars);
        List<StarMatch> agreeing = Ransac.Inliers(nearest, index.Camera, index.TolerancePx, index.Settings.RansacSamples);
        return agreeing.Count < 3 ? null : confirmer.Confirm(agreeing, map, index.Camera, epoch, field);
    }

    private CentroidMap MapOf(IReadOnlyList<Centroid> centroids) => new(centroids, index.Camera.Width, index.Camera.Height);
}
