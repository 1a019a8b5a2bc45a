using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;

namespace Vbn.StarId.Search;

/// <summary>
/// Grows a few matches over the whole frame while it fits the lens. Each star is sought as far out as the fit's uncertainty reaches,
/// and only once a chance centroid is unlikely to lie that near. So the matches spread outwards through any distortion.
/// </summary>
/// <param name="knownAspect">A pixel's height over its width, or null if it is only guessed.</param>
internal sealed class LensGrower(StarIndex index, CentroidMap map, double tolerancePx, double? knownAspect, Epoch epoch)
{
    private const int MaxRounds = 12;
    private const int FinalFits = 2;

    /// <summary>More stars than this add time, and hardly any precision, while the matches are still growing.</summary>
    private const int MaxGrowingStars = 400;

    /// <summary>A centroid's noise is taken to be this share of the tolerance.</summary>
    private const double NoiseShare = 0.3;
    private const double GateRmsLengths = 2.5;
    private const double MaxStrayChance = 0.08;

    /// <summary>The n-th brightest star is sought among this many times n centroids, and some more for clutter.</summary>
    private const int CentroidsPerStar = 3, SpareCentroids = 60;
    private const double OutlierMedians = 3.5;

    /// <summary>Guesses of the aspect lie this far apart.</summary>
    private const double GuessedAspectSigma = 0.02;

    /// <summary>Stars that enclose less of the frame may have been held back by a lens that is stranger than most.</summary>
    private const double WellCoveredShare = 0.7;
    private const double StrangeLooseness = 4, StrangeAspectSigma = 0.04;

    /// <summary>Null unless the matches prove an attitude.</summary>
    /// <param name="guess">Fits the first matches.</param>
    public IdentifiedField? Confirm(IReadOnlyList<StarMatch> first, CameraModel guess)
    {
        var field = new PredictedField(index.Catalog, guess, Attitude(guess, first), epoch);
        var usual = new LensPrior(guess, NoiseShare * tolerancePx);
        Growth grown = Grow(new(guess, [.. first]), field, knownAspect is null ? usual with { AspectSigma = GuessedAspectSigma } : usual);
        IdentifiedField? best = Verified(grown, field);
        if (best is null || FieldCoverage.EnclosedShare(best) >= WellCoveredShare)
        {
            return best;
        }

        foreach (LensModel model in LensChoice.ModelsFor(grown.Camera))
        {
            CameraModel plain = grown.Camera.Plain(model, grown.Camera.PixelAspect());
            var strange = new LensPrior(plain, usual.NoisePx, StrangeAspectSigma, StrangeLooseness);

            // The matches that a wrong lens gathered may help, or may be wrong themselves.
            foreach (IReadOnlyList<StarMatch> start in new[] { grown.Matches, first })
            {
                Growth further = Grow(new(plain, [.. start]), field, strange);
                IdentifiedField? other = further.Matches.Count > grown.Matches.Count ? Verified(further, field) : null;
                if (other?.Stars.Count > best.Stars.Count)
                {
                    best = other;
                }
            }
        }

        return best;
    }

    private static StarSighting[] Sightings(IEnumerable<StarMatch> matches) =>
        [.. matches.Select(match => new StarSighting(match.Position, match.Direction))];

    private static Rotation Attitude(CameraModel camera, IEnumerable<StarMatch> matches) => LensFit.Attitude(camera, Sightings(matches));

    private Growth Grow(Growth start, PredictedField field, LensPrior prior)
    {
        Growth best = Fitted(start, prior) ?? start;
        for (int round = 0; round < MaxRounds; round++)
        {
            Rotation attitude = Attitude(best.Camera, best.Matches);
            field.MoveTo(best.Camera, attitude);
            var uncertainty = new LensUncertainty(best.Camera, attitude, Sightings(best.Matches), prior);
            List<StarMatch> gated = MatchWithinGates(field, uncertainty, attitude);
            if (gated.Count <= best.Matches.Count || Fitted(best with { Matches = gated }, prior) is not { } next
                || next.Matches.Count <= best.Matches.Count)
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private List<StarMatch> MatchWithinGates(PredictedField field, LensUncertainty uncertainty, in Rotation attitude)
    {
        List<StarMatch> gated = [];
        bool[] isTaken = new bool[map.Centroids.Count];
        double areaPx2 = (double)index.Camera.Width * index.Camera.Height;
        ReadOnlySpan<StarMatch> sought = field.Brightest(Math.Min(MaxGrowingStars, 2 * isTaken.Length));
        for (int rank = 0; rank < sought.Length; rank++)
        {
            StarMatch star = sought[rank];
            int rivals = Math.Min(isTaken.Length, CentroidsPerStar * rank + SpareCentroids);
            double gatePx = double.Hypot(tolerancePx, GateRmsLengths * uncertainty.RmsPxAt(attitude * star.Direction));
            bool isUnambiguous = gatePx <= 2 * tolerancePx || rivals * Math.PI * gatePx * gatePx <= MaxStrayChance * areaPx2;
            int nearest = isUnambiguous ? map.Nearest(star.Position, gatePx, isTaken.AsSpan(0, rivals)) : -1;
            if (nearest >= 0)
            {
                isTaken[nearest] = true;
                gated.Add(star with { Centroid = nearest, Position = map.Centroids[nearest].Position });
            }
        }

        return gated;
    }

    /// <summary>
    /// Without the matches that the fit leaves far off: a centroid that met the wrong star would hold the lens where it is.
    /// </summary>
    private Growth? Fitted(Growth growth, LensPrior prior)
    {
        CameraModel? camera = LensFit.Of(growth.Camera, [Sightings(growth.Matches)], LensPrior.Terms, prior)?.Camera;
        if (camera is null)
        {
            return null;
        }

        List<StarMatch> kept = WithoutOutliers(camera, growth.Matches, tolerancePx);
        if (kept.Count == growth.Matches.Count)
        {
            return new(camera, kept);
        }

        return LensFit.Of(camera, [Sightings(kept)], LensPrior.Terms, prior) is { } again ? new(again.Camera, kept) : null;
    }

    private static List<StarMatch> WithoutOutliers(CameraModel camera, List<StarMatch> matches, double leastLimitPx)
    {
        double[] residualsPx = Array.ConvertAll(LensFit.Residuals(camera, Sightings(matches)), residual => residual.Length);
        double limitPx = Math.Max(leastLimitPx, OutlierMedians * residualsPx.Order().ElementAt(residualsPx.Length / 2));
        return [.. matches.Where((_, place) => residualsPx[place] <= limitPx)];
    }

    /// <summary>Takes every star that the simplest fitting lens puts on a centroid, and asks whether they prove it.</summary>
    private IdentifiedField? Verified(Growth grown, PredictedField field)
    {
        CameraModel camera = grown.Camera;
        List<StarMatch> matches = grown.Matches;
        List<StarMatch>? lastFitted = null;
        int terms = 0;
        for (int round = 0; round < FinalFits; round++)
        {
            if (matches.Count < FieldConfirmer.FewestStars)
            {
                return null;
            }

            List<StarMatch> clean = WithoutOutliers(camera, matches, NoiseShare * tolerancePx);
            List<StarMatch> trusted = clean.FindAll(match => FieldConfirmer.IsTrusted(index, match, map.Centroids));
            List<StarMatch> fitted = trusted.Count >= FieldConfirmer.FewestStars ? trusted : clean;
            if (lastFitted is not null && fitted.SequenceEqual(lastFitted))
            {
                break;
            }

            if (LensChoice.Suited(camera, Sightings(fitted), knownAspect) is not { } fit)
            {
                return null;
            }

            lastFitted = fitted;
            camera = fit.Camera;
            terms = fit.Terms.Length;
            field.MoveTo(camera, Attitude(camera, clean));
            matches = field.Match(map, tolerancePx);
        }

        return FieldConfirmer.Classified(
            index, camera, map.Centroids, field.Match(map, 2 * tolerancePx), candidates => [.. candidates.Intersect(matches)],
            stars => field.Proves(stars, map.Centroids.Count, tolerancePx, terms));
    }

    private sealed record Growth(CameraModel Camera, List<StarMatch> Matches);
}
