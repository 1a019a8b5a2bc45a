using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>A photograph's identified stars, and the view that gave them.</summary>
/// <param name="Coverage">Of a fitted lens, where the search has worked it out.</param>
internal sealed record PhotoMatch(PhotoView View, IdentifiedField Field, FieldCoverage? Coverage = null);

/// <summary>The searches of one photograph, each through all of its views. One instance serves one thread.</summary>
internal sealed class PhotoSearch(PhotoViews views, LensSearch lenses, Epoch epoch, StageTimes times)
{
    /// <summary>A second view must cut the possible error at the frame's edge to this share to replace the first.</summary>
    private const double BetterShare = 0.7;
    private const int ComparedCentroids = 30;

    /// <summary>Every scope is tried in the usual way before any is tried in the costly ways.</summary>
    public PhotoMatch? WithFittedLens(IReadOnlyList<SearchScope> scopes) =>
        Quickly(scopes) ?? First(
            from effort in new[] { SearchEffort.Patch, SearchEffort.Oblong, SearchEffort.Deep }
            from scope in scopes
            from view in views.Cleanest
            select Find(view, scope, effort));

    /// <summary>A quick try of the likeliest view, through the lens of another photograph. Null if there is no such lens.</summary>
    public PhotoMatch? WithLikelyLens(CameraModel? lens, SearchScope scope)
    {
        if (lens is null)
        {
            return null;
        }

        PhotoView view = views.All.First();
        return Timed(view, () => lenses.FindThrough(lens, scope, view.Detection.Centroids, epoch));
    }

    /// <summary>Only in the usual way.</summary>
    public PhotoMatch? Quickly(IReadOnlyList<SearchScope> scopes) => First(
        from scope in scopes
        from view in views.All.DistinctBy(view => BrightestOf(view.Detection))
        from effort in lenses.QuickEfforts(scope)
        select Find(view, scope, effort));

    public PhotoMatch? WithCamera(StarIndex index, SkyRegion? pointing)
    {
        var search = new CalibratedSearch(index, allowsMirror: true);
        PhotoMatch? Match(PhotoView view, Func<StarFix> find) =>
            times.Measure(Stage.StarId, find) is { Field: { } field } fix ? new(view with { Detection = fix.Detection }, field) : null;

        return First(views.All.Select(view => Match(view, () => search.Find(view.Detection, epoch, null, pointing))))
            ?? First(views.Cleanest.Select(view => Match(view, () => search.FindThroughClutter(view.Detection, epoch, pointing))));
    }

    /// <summary>
    /// The match itself, or one whose stars fix the lens better. A poor match may be of only the brightest stars, of the pieces of
    /// broad ones, or of the one strip in which oblong pixels pass for square.
    /// </summary>
    /// <param name="scope">Of the match's own field of view.</param>
    public (PhotoMatch Match, FieldCoverage Coverage) Improved(PhotoMatch match, FieldCoverage coverage, SearchScope scope)
    {
        PhotoView[] cleaner = [.. views.All.Where(view => view.Detection.Kind is ThresholdKind.Cleaned or ThresholdKind.Broad).Take(2)];
        List<PhotoMatch?> others = [.. cleaner.Where(view => view != match.View)
            .Select(view => Refit(match.Field, view) is { } field ? new PhotoMatch(view, field) : null)];
        if (LensCaution.FitsLoosely(match.Field))
        {
            others.Add(Find(match.View, scope, SearchEffort.Oblong));
        }

        foreach (PhotoMatch other in others.OfType<PhotoMatch>())
        {
            FieldCoverage its = other.Coverage ?? FieldCoverage.Of(other.Field);
            if (its.WorstErrorPx < BetterShare * coverage.WorstErrorPx)
            {
                match = other;
                coverage = its;
            }
        }

        return (match, coverage);
    }

    /// <summary>A lens fitted to a view, starting from a solution. Null if the view's stars do not confirm it.</summary>
    public IdentifiedField? Refit(IdentifiedField solved, PhotoView view) =>
        times.Measure(Stage.StarId, () => lenses.Refit(solved, view.Detection.Centroids, epoch, view.ToleranceFactor));

    /// <summary>Views that agree to the pixel on the objects that the usual search takes would fail alike.</summary>
    private static string BrightestOf(Detection detection) =>
        string.Join(' ', detection.Centroids.Take(ComparedCentroids).Select(one => $"{one.Position.X:F0},{one.Position.Y:F0}").Order());

    private static PhotoMatch? First(IEnumerable<PhotoMatch?> attempts) => attempts.FirstOrDefault(match => match is not null);

    private PhotoMatch? Find(PhotoView view, SearchScope scope, SearchEffort effort) =>
        Timed(view, () => lenses.Find(scope, effort, view.Detection.Centroids, epoch, view.ToleranceFactor));

    private PhotoMatch? Timed(PhotoView view, Func<FittedField?> search) =>
        times.Measure(Stage.StarId, search) is { } fitted ? new(view, fitted.Field, fitted.Coverage) : null;
}
