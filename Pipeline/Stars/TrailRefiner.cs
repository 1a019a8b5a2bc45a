using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.ImageProcessing.Fitting;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Stars;

/// <summary>
/// Measures a turning camera's stars again as trails. A threshold breaks faint trails into pieces, whose centroids are off by much of the
/// length. So each catalogue star is fitted where the attitude puts it, whether it was detected or not.
/// </summary>
internal sealed class TrailRefiner(TrailFitter fitter, OnboardCatalog catalog, Epoch epoch)
{
    private const int StarsForShape = 12, MostStars = 150, FewestStars = 8;

    /// <summary>Room for every planet that one field can hold.</summary>
    private const int MostSpikes = 12;

    /// <summary>At a poor rate only a band of rows is found, and each round widens it.</summary>
    private const int MaxRounds = 5;

    /// <summary>The length of a shorter trail, in the spot's deviations, depends on the shape of that spot.</summary>
    private const double RateLengthSigmas = 10;

    /// <summary>A trail this much brighter than its star is something else in front of it, such as a planet.</summary>
    private const double ExcessMagnitudes = 1.5;

    /// <summary>A centroid this near a trail's line, in its deviations, is a piece of it.</summary>
    private const double PieceSigmas = 2.5;

    /// <summary>Null if the stars are no trails, or too few can be fitted as such.</summary>
    /// <param name="exposureMs">Null if it is not known.</param>
    public IdentifiedField? Refined(IdentifiedField rough, double? exposureMs)
    {
        IEnumerable<Centroid> brightest = rough.Centroids.Where(one => !one.IsSharp && !one.IsCut).OrderByDescending(one => one.FluxDn);
        Trail[] learned = [.. brightest.Take(StarsForShape).Select(one => fitter.Learn(one.Position)).OfType<Trail>()];
        if (Smear.Of(rough.Camera, learned) is not { } smear)
        {
            return null;
        }

        IdentifiedField? best = null;
        for (int round = 0; round < MaxRounds && StarsAlone(best ?? rough, smear) is { } next; round++)
        {
            double changeRadS = (next.Camera.Shutter.RateRadS - (best ?? rough).Camera.Shutter.RateRadS).Length;
            best = next;
            if (changeRadS * Math.Abs(best.Camera.DelayS(default)) < smear.SigmaPx * best.Camera.PixelAngle.Radians)
            {
                break;
            }
        }

        if (best is null)
        {
            return null;
        }

        CameraModel camera = RateOfTrails(best, smear, exposureMs) is { } rateRadS
            ? best.Camera.Turning(rateRadS, isOfTrails: true)
            : best.Camera;
        return new(camera, [.. best.Centroids, .. Spikes(rough, best, smear)], best.Stars, [], best.ZeroPointMagnitude, rough.Supplied);
    }

    /// <summary>The skew gives the rate its sign. Null unless it also bears out the size, as it would not with a wrong exposure.</summary>
    private static Vec3? RateOfTrails(IdentifiedField field, Smear smear, double? exposureMs)
    {
        if (exposureMs is null || smear.At(field.Camera.Centre).LengthPx < RateLengthSigmas * smear.SigmaPx
            || ShutterFit.Of(field.Camera, field.Attitude) is not { } ofSkew)
        {
            return null;
        }

        Vec3 oneWay = 1000 / exposureMs.Value * smear.TurnRad;
        return new[] { oneWay, -oneWay }.Where(ofSkew.Allows).ToArray() is [var only] ? only : null;
    }

    private static bool IsPieceOf(Pixel place, Trail trail)
    {
        Pixel offset = place - trail.Centre;
        double along = Math.Abs(offset.X * trail.Heading.X + offset.Y * trail.Heading.Y);
        double across = offset.X * trail.Across.X + offset.Y * trail.Across.Y;
        return double.Hypot(Math.Max(0, along - trail.LengthPx / 2), across) < PieceSigmas * trail.SigmaPx;
    }

    /// <summary>Null if it cannot be fitted, or runs off the image.</summary>
    private Centroid? Measured(Pixel place, Smear smear)
    {
        Trail guess = smear.At(place);
        Pixel end = guess.LengthPx / 2 * guess.Heading;
        return fitter.Measure(guess) is { } trail && smear.Camera.Contains(trail.Centre + end) && smear.Camera.Contains(trail.Centre - end)
            ? new(trail.Centre, trail.FluxDn, SigmaPx: trail.ErrorPx)
            : null;
    }

    /// <summary>A field of just the stars that can be fitted near where another puts them.</summary>
    private IdentifiedField? StarsAlone(IdentifiedField guess, Smear smear)
    {
        List<(StarMatch Star, Centroid Centroid, double ZeroPoint)> found =
        [
            .. from star in new PredictedField(catalog, guess.Camera, guess.Attitude.Rotation, epoch).Brightest(MostStars).ToArray()
               let centroid = Measured(star.Position, smear)
               where centroid is not null
               select (star, centroid.Value, catalog.Stars[star.Star].Magnitude + 2.5 * Math.Log10(centroid.Value.FluxDn)),
        ];
        double zeroPoint = found.Select(one => one.ZeroPoint).Median();
        found.RemoveAll(one => one.ZeroPoint > zeroPoint + ExcessMagnitudes);
        IdentifiedStar[] stars =
            [.. found.Select((one, index) => FieldConfirmer.Identified(catalog, one.Star with { Centroid = index }, one.Centroid))];
        if (stars.Count(star => star.IsTrusted) < FewestStars)
        {
            return null;
        }

        // Trails that overlap are far off, and would tilt a fit that weighs them by their brightness.
        Centroid[] centroids = [.. found.Select(one => one.Centroid)];
        var field = new IdentifiedField(guess.Camera, [.. centroids.Select(one => one with { SigmaPx = 0 })], stars, [], zeroPoint);
        field = StarWeights.WithoutOutliers(StarWeights.WithoutOutliers(field.WithFittedRate()).WithFittedRate()).WithFittedRate();
        field = new IdentifiedField(field.Camera, centroids, field.Stars, [], zeroPoint).WithFittedRate();
        return StarWeights.Applied(field, centroids).WithFittedRate();
    }

    /// <summary>The detections that are no piece of a star or of a brighter spike. The brightest are fitted too.</summary>
    private List<Centroid> Spikes(IdentifiedField rough, IdentifiedField stars, Smear smear)
    {
        List<Trail> taken = [.. stars.Centroids.Select(star => smear.At(star.Position))];
        List<Centroid> spikes = [];
        foreach (Centroid spike in rough.Centroids.OrderBy(one => one.IsSharp).ThenByDescending(one => one.FluxDn))
        {
            if (taken.Exists(trail => IsPieceOf(spike.Position, trail)))
            {
                continue;
            }

            Centroid? whole = spikes.Count < MostSpikes && !spike.IsSharp ? Measured(spike.Position, smear) : null;

            // A saturated trail is placed by its wings, of which the fit knows nothing, so its own error would be too small.
            spikes.Add(whole is not { } fitted ? spike : spike.IsSaturated ? fitted with { IsSaturated = true, SigmaPx = 0 } : fitted);
            taken.AddRange(whole is { } trail ? [smear.At(trail.Position)] : []);
        }

        return spikes;
    }
}
