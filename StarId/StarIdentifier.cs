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
    private const int TrackedStars = 15, MaxShutterRounds = 8;

    private readonly FieldConfirmer confirmer = new(index, allowsClutter: false);
    private IStarIdentifier? search = custom;

    public StarIndex Index => index;

    /// <param name="centroids">The most star-like first.</param>
    /// <param name="rateRadS">At which a rolling shutter's camera is taken to turn, until the stars give a better rate.</param>
    public IdentifiedField? LostInSpace(IReadOnlyList<Centroid> centroids, Epoch epoch, Vec3 rateRadS = default)
    {
        search ??= new PyramidSearch(index, allowsMirror);
        CentroidMap map = MapOf(centroids);
        CameraModel camera = Turning(rateRadS);
        return Candidates.Of(search, centroids, camera, epoch)
            .Select(stars => confirmer.Confirm(
                stars, map, allowsMirror && Candidates.AreMirrored(stars, camera) ? camera.Mirrored() : camera, epoch))
            .Select(field => Unskewed(field, map, epoch))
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
            .Select(field => Unskewed(field, map, epoch))
            .FirstOrDefault(field => field is not null);
    }

    /// <summary>The recursive mode: looks for the brightest stars near where the last attitude puts them.</summary>
    /// <param name="error">How far off that may be, if it is further than the settings allow.</param>
    public IdentifiedField? Track(
        IReadOnlyList<Centroid> centroids, Epoch epoch, in Rotation previous, Angle error = default, Vec3 rateRadS = default)
    {
        CameraModel camera = Turning(rateRadS);
        double radiusPx = Math.Max(index.Settings.TrackingRadiusPx, error.Radians / camera.PixelAngle.Radians);
        CentroidMap map = MapOf(centroids);
        var field = new PredictedField(index.Catalog, camera, previous, epoch);
        List<StarMatch> nearest = field.Match(map, radiusPx, TrackedStars, brightestCentroids: 3 * TrackedStars);
        List<StarMatch> agreeing = Ransac.Inliers(nearest, camera, index.TolerancePx, index.Settings.RansacSamples);
        return agreeing.Count < 3 ? null : Unskewed(confirmer.Confirm(agreeing, map, camera, epoch, field), map, epoch);
    }

    private CameraModel Turning(Vec3 rateRadS) => rateRadS == default ? index.Camera : index.Camera.Turning(rateRadS);

    /// <summary>
    /// At a wrong rate only a band of a rolling shutter's rows matches. That band gives a better rate, at which a wider one matches.
    /// </summary>
    private IdentifiedField? Unskewed(IdentifiedField? field, CentroidMap map, Epoch epoch)
    {
        for (int round = 0; field is { Camera.Shutter.IsRolling: true } && round < MaxShutterRounds; round++)
        {
            IdentifiedField fitted = field.WithFittedRate();
            StarMatch[] matches =
                [.. fitted.Stars.Select(star => new StarMatch(star.Centroid, map.Centroids[star.Centroid].Position, -1, star.Direction))];
            field = confirmer.Confirm(matches, map, fitted.Camera, epoch);
            if (!(field?.Stars.Count > matches.Length))
            {
                return field?.WithFittedRate() ?? fitted;
            }
        }

        return field?.WithFittedRate();
    }

    private CentroidMap MapOf(IReadOnlyList<Centroid> centroids) => new(centroids, index.Camera.Width, index.Camera.Height);
}
