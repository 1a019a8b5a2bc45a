using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.StarId;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Photos;

/// <summary>The searches of one photograph, each up its ladder. One instance serves one thread.</summary>
internal sealed class PhotoSearch(RetryLadder ladder, LensSearch lenses, Epoch epoch, StageTimes times)
{
    /// <summary>A second rung must cut the possible error at the frame's edge to this share to replace the first.</summary>
    private const double BetterShare = 0.7;
    private const int ComparedCentroids = 30;

    /// <summary>Every scope is tried in the usual way before any is tried in the costly ways.</summary>
    public Identification? WithFittedLens(IReadOnlyList<SearchScope> scopes) =>
        Quickly(scopes) ?? First(
            from effort in new[] { SearchEffort.Patch, SearchEffort.Oblong, SearchEffort.Deep }
            from scope in scopes
            select ladder.Climb(ladder.Cleanest, rung => Find(rung, scope, effort)));

    /// <summary>A quick try of the first rung, through the lens of another photograph. Null if there is no such lens.</summary>
    public Identification? WithLikelyLens(CameraModel? lens, SearchScope scope) => lens is null
        ? null
        : ladder.Climb(ladder.Lower.Take(1), rung => Of(rung, lenses.FindThrough(lens, scope, rung.Detection.Centroids, epoch)));

    /// <summary>Only in the usual way.</summary>
    public Identification? Quickly(IReadOnlyList<SearchScope> scopes) => First(scopes.Select(scope => ladder.Climb(
        ladder.All.DistinctBy(rung => BrightestOf(rung.Detection)),
        rung => First(lenses.QuickEfforts(scope).Select(effort => Find(rung, scope, effort))))));

    public Identification? WithIdentifier(IStarIdentifier identifier, SearchScope scope) => ladder.Climb(
        ladder.All.Where(rung => rung.Detection.Centroids.Count >= FieldConfirmer.FewestStars),
        rung => lenses.FindWith(identifier, scope, rung.Detection.Centroids, epoch) is { } field ? new(rung, field) : null);

    public Identification? WithCamera(StarIndex index, SkyRegion? pointing, IStarIdentifier? identifier) =>
        ladder.Climb(new(index, allowsMirror: true, identifier), epoch, new(pointing), isWorthMore: () => true);

    /// <summary>
    /// The match itself, or one whose stars fix the lens better. A poor match may be of only the brightest stars, of the pieces of
    /// broad ones, or of the one strip in which oblong pixels pass for square.
    /// </summary>
    /// <param name="scope">Of the match's own field of view.</param>
    public (Identification Match, FieldCoverage Coverage) Improved(Identification match, FieldCoverage coverage, SearchScope scope)
    {
        List<Identification?> others = [.. ladder.Harder.Take(2).Where(rung => rung != match.Rung)
            .Select(rung => Refit(match.Field, rung) is { } field ? new Identification(rung, field) : null)];
        if (LensCaution.FitsLoosely(match.Field))
        {
            others.Add(ladder.Climb([match.Rung], rung => Find(rung, scope, SearchEffort.Oblong)));
        }

        foreach (Identification other in others.OfType<Identification>())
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

    /// <summary>A lens fitted to a rung, starting from a solution. Null if the rung's stars do not confirm it.</summary>
    public IdentifiedField? Refit(IdentifiedField solved, Rung rung) =>
        times.Measure(Stage.StarId, () => lenses.Refit(solved, rung.Detection.Centroids, epoch, rung.ToleranceFactor));

    /// <summary>Rungs that agree to the pixel on the objects that the usual search takes would fail alike.</summary>
    private static string BrightestOf(Detection detection) =>
        string.Join(' ', detection.Centroids.Take(ComparedCentroids).Select(one => $"{one.Position.X:F0},{one.Position.Y:F0}").Order());

    private static Identification? First(IEnumerable<Identification?> attempts) => attempts.FirstOrDefault(match => match is not null);

    private static Identification? Of(Rung rung, FittedField? fitted) => fitted is null ? null : new(rung, fitted.Field, fitted.Coverage);

    private Identification? Find(Rung rung, SearchScope scope, SearchEffort effort) =>
        Of(rung, lenses.Find(scope, effort, rung.Detection.Centroids, epoch, rung.ToleranceFactor));
}
