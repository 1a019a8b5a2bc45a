using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;
using Vbn.StarId.Search;

namespace Vbn.StarId;

/// <summary>Stars that were identified through a lens fitted to them, and how far that lens holds.</summary>
internal sealed record FittedField(IdentifiedField Field, FieldCoverage Coverage);

/// <summary>
/// Identifies stars through a lens that is known roughly or not at all. Its effort is fixed in advance and not by the clock, so results
/// repeat. Safe to share between threads.
/// </summary>
internal sealed class LensSearch(StarIdSettings settings, Epoch indexEpoch, IByteCache? cache)
{
    /// <summary>
    /// A field narrower than this is searched only near its pointing, where that is known: the whole sky's index is large.
    /// </summary>
    public const double RegionalFieldDeg = 8;

    /// <summary>A match whose centre may be this many tolerances off says nothing useful of where the camera points.</summary>
    private const double MaxCentreErrorTolerances = 5;

    /// <summary>Where the fit of a candidate's focal length starts, if no field is given.</summary>
    private const double StartingFieldDeg = 20;

    private readonly ConcurrentDictionary<(int Width, int Height, double FieldDeg, double Aspect), StarIndex> indexes = new();

    /// <summary>With every effort, for square pixels or any others.</summary>
    /// <param name="fieldDeg">From the left edge to the right, or null if it is not known.</param>
    public IdentifiedField? Find(double? fieldDeg, int width, int height, IReadOnlyList<Centroid> centroids, Epoch epoch) =>
        Enum.GetValues<SearchEffort>()
            .Select(effort => Find(new(width, height, fieldDeg), effort, centroids, epoch))
            .FirstOrDefault(fitted => fitted is not null)?.Field;

    /// <param name="toleranceFactor">Widens the tolerance, for centroids that are less precise than most.</param>
    public FittedField? Find(
        SearchScope scope, SearchEffort effort, IReadOnlyList<Centroid> centroids, Epoch epoch, double toleranceFactor = 1) =>
        Find(scope, SearchPlan.Steps(scope, effort, settings.Catalog is not null), centroids, epoch, toleranceFactor);

    /// <summary>Through just one lens, likely to be the frame's. It is fitted again, and the match is judged as any other.</summary>
    public FittedField? FindThrough(CameraModel lens, SearchScope scope, IReadOnlyList<Centroid> centroids, Epoch epoch) =>
        Find(scope, SearchPlan.OfKnownLens(lens, scope, settings.Catalog is not null), centroids, epoch, toleranceFactor: 1);

    /// <summary>From the candidates of a user's identifier, in place of the quad search.</summary>
    public IdentifiedField? FindWith(IStarIdentifier identifier, SearchScope scope, IReadOnlyList<Centroid> centroids, Epoch epoch)
    {
        CameraModel guess = CameraModel.FromFieldOfView(scope.Width, scope.Height, Angle.FromDegrees(scope.FieldDeg ?? StartingFieldDeg))
            .WithPixelAspect(scope.PixelAspect);
        var map = new CentroidMap(centroids, scope.Width, scope.Height);
        foreach (StarMatch[] matches in Candidates.Of(identifier, centroids, scope.FieldDeg is null ? null : guess, epoch))
        {
            if (Candidates.Fitted(matches, guess) is not { } camera)
            {
                continue;
            }

            // The identifier's catalogue may be another, so each of its stars gives way to the one that lies there in ours.
            Rotation attitude = Wahba.Solve(matches.Select(match => match.Through(camera)));
            StarIndex index = IndexAround(camera, attitude, epoch);
            double toleranceRad = index.TolerancePx * camera.PixelAngle.Radians;
            StarMatch[] stars = [.. new PredictedField(index.Catalog, camera, attitude, epoch).Brightest(int.MaxValue)];
            StarMatch[] known = [.. matches.SelectMany(match => stars
                .Where(star => (star.Direction - match.Direction).Length <= toleranceRad).Take(1)
                .Select(star => star with { Centroid = match.Centroid, Position = match.Position }))];
            var grower = new LensGrower(index, map, index.TolerancePx, scope.PixelAspect, epoch);
            if (known.Length >= IdentifiedField.FewestStars && grower.Confirm(known, camera) is { } field)
            {
                return field;
            }
        }

        return null;
    }

    private FittedField? Find(
        SearchScope scope, IEnumerable<SearchStep> steps, IReadOnlyList<Centroid> centroids, Epoch epoch, double toleranceFactor)
    {
        var map = new CentroidMap(centroids, scope.Width, scope.Height);
        foreach (SearchStep step in steps)
        {
            if (step.Pass.First + FieldConfirmer.FewestStars > centroids.Count)
            {
                continue;
            }

            StarIndex index = IndexFor(scope, step.IndexFieldDeg, epoch);
            if (!index.HasEnoughStars || index.IsTooLarge)
            {
                continue;
            }

            double tolerancePx = toleranceFactor * StarIndex.ToleranceOf(step.Guess, settings);
            var grower = new LensGrower(index, map, tolerancePx, step.GuessesAspect ? null : scope.PixelAspect, epoch);
            foreach ((StarMatch[] stars, CameraModel camera) in new QuadSearch(index, map, tolerancePx).Candidates(step.Guess, step.Pass))
            {
                if (LensFit.IsSound(camera) && grower.Confirm(stars, camera) is { } field
                    && FieldCoverage.Of(field) is var coverage && coverage.CentreErrorPx <= MaxCentreErrorTolerances * tolerancePx)
                {
                    return new(field, coverage);
                }
            }
        }

        return null;
    }

    /// <summary>The efforts that come before the costly ones. Added stars and a pointing are the signs of a narrow camera.</summary>
    public SearchEffort[] QuickEfforts(SearchScope scope) => settings.Catalog is not null && scope.Pointing is not null
        ? [SearchEffort.Narrow, SearchEffort.Usual]
        : [SearchEffort.Usual, SearchEffort.Narrow];

    /// <summary>Fits a lens to other centroids of a frame that is solved already. Null if they do not confirm it.</summary>
    public IdentifiedField? Refit(IdentifiedField solved, IReadOnlyList<Centroid> centroids, Epoch epoch, double toleranceFactor = 1)
    {
        CameraModel camera = solved.Camera;
        StarIndex index = IndexAround(camera, solved.Attitude.Rotation, epoch);
        var map = new CentroidMap(centroids, camera.Width, camera.Height);
        double tolerancePx = toleranceFactor * index.TolerancePx;

        // Only the stars that the first solution vouches for start the second.
        HashSet<Vec3> known = [.. solved.Stars.Select(star => star.Direction)];
        List<StarMatch> first = new PredictedField(index.Catalog, camera, solved.Attitude.Rotation, epoch)
            .Match(map, 2 * tolerancePx).FindAll(match => known.Contains(match.Direction));
        return first.Count >= FieldConfirmer.FewestStars && LensFit.IsSound(camera)
            ? new LensGrower(index, map, tolerancePx, camera.PixelAspect(), epoch).Confirm(first, camera)
            : null;
    }

    /// <summary>The narrowest field that a search with none given reaches, before the stars become too few or too many.</summary>
    public double NarrowestSearchedDeg(SearchScope scope, Epoch epoch) => SearchPlan
        .Steps(scope, SearchEffort.Narrow, settings.Catalog is not null)
        .Where(step => IndexFor(scope, step.IndexFieldDeg, epoch) is { HasEnoughStars: true, IsTooLarge: false })
        .Select(step => Math.Max(SearchPlan.NarrowestWithStarsDeg, step.IndexFieldDeg / step.Pass.SizeFactor))
        .Append(SearchPlan.NarrowestDeg).Min();

    /// <summary>The index that serves a field of view within a scope. Its parts are built, or read from the cache, once.</summary>
    public StarIndex IndexFor(SearchScope scope, double fieldDeg, Epoch epoch)
    {
        StarIndex wholeSky = indexes.GetOrAdd((scope.Width, scope.Height, fieldDeg, scope.PixelAspect), key =>
        {
            CameraModel camera = CameraModel.FromFieldOfView(key.Width, key.Height, Angle.FromDegrees(key.FieldDeg));
            return new(camera.WithPixelAspect(key.Aspect), settings, indexEpoch, cache);
        });
        return scope.Pointing is { } pointing && fieldDeg < RegionalFieldDeg ? wholeSky.Around(pointing, epoch) : wholeSky;
    }

    private StarIndex IndexAround(CameraModel camera, in Rotation attitude, Epoch epoch) =>
        new(camera, settings, epoch, region: new(attitude.Boresight, Angle.FromRadians(1.2 * camera.FieldRadius.Radians)));
}
