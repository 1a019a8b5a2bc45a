using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Render.Labels;
using Vbn.StarId.Search;

namespace Vbn.Simulation.Scoring;

/// <summary>A centroid that is of no star and no body.</summary>
/// <param name="Cause">A cosmic ray, a hot pixel, or null for noise or anything else.</param>
/// <param name="Magnitude">That its flux would give a star, by the same detector's stars. Null if it found none.</param>
internal readonly record struct FalseAlarm(ObjectKind? Cause, double? Magnitude);

/// <summary>One frame's true objects, sorted by what a detector can be asked to do with them.</summary>
internal sealed class FrameTargets
{
    /// <summary>
    /// A source counts if all its light is this many times one pixel's noise. No detector could be sure of a fainter one.
    /// </summary>
    public const double LeastSignalNoises = 5;

    /// <summary>A larger body is no point of light, and its centre is not that of its light.</summary>
    private const double LargestPointPx = 1;

    public FrameTargets(IReadOnlyList<FrameObject> objects, double skyNoiseDn, int width, int height)
    {
        Width = width;
        Height = height;
        FrameObject[] ofSky = [.. objects.Where(one => one.Kind is ObjectKind.Star or ObjectKind.Body)];
        FrameObject[] points = Array.FindAll(ofSky, one => !(one.RadiusPx > LargestPointPx));
        Counted = [.. points.Where(one => one.SignalDn >= LeastSignalNoises * skyNoiseDn).OrderByDescending(one => one.SignalDn)];
        Faint = Array.FindAll(points, one => one.SignalDn < LeastSignalNoises * skyNoiseDn);
        Discs = Array.FindAll(ofSky, one => one.RadiusPx > LargestPointPx);
        Blemishes = [.. objects.Where(one => one.Kind is ObjectKind.CosmicRay or ObjectKind.HotPixel)];
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The brightest first.</summary>
    public FrameObject[] Counted { get; }

    /// <summary>Finding one of these or of <see cref="Discs"/> is neither a success nor a false alarm.</summary>
    public FrameObject[] Faint { get; }

    public FrameObject[] Discs { get; }

    public FrameObject[] Blemishes { get; }
}

/// <summary>
/// One detector's centroids of one frame, held against its truth. Each object takes the nearest free centroid, the brightest first.
/// </summary>
internal sealed class FrameMatch
{
    /// <summary>Where faint stars crowd, they claim only so near that this share of false alarms would pass for them.</summary>
    private const double MostChanceClaims = 0.05;

    /// <param name="radiusPx">How far from an object its centroid may lie.</param>
    public FrameMatch(FrameTargets targets, IReadOnlyList<Centroid> centroids, double radiusPx)
    {
        var map = new CentroidMap(centroids, targets.Width, targets.Height);
        bool[] isTaken = new bool[centroids.Count];
        Centroid? Take(FrameObject one, double withinPx)
        {
            if (map.Nearest(one.Position, withinPx, isTaken) is not (>= 0 and int nearest))
            {
                return null;
            }

            isTaken[nearest] = true;
            return centroids[nearest];
        }

        Centroid?[] found = Array.ConvertAll(targets.Counted, one => Take(one, radiusPx));
        ErrorsPx = [.. found.Zip(targets.Counted, (centroid, one) => centroid?.Position - one.Position)];
        double zeroPoint = found.Zip(targets.Counted, (centroid, one) => one.Magnitude + 2.5 * Math.Log10(centroid?.FluxDn ?? double.NaN))
            .OfType<double>().Where(double.IsFinite).Median();
        FalseAlarm AlarmOf(Centroid centroid, ObjectKind? cause) =>
            new(cause, zeroPoint - 2.5 * Math.Log10(centroid.FluxDn) is var magnitude && double.IsFinite(magnitude) ? magnitude : null);

        foreach (FrameObject blemish in targets.Blemishes)
        {
            while (Take(blemish, 1 + blemish.RadiusPx.GetValueOrDefault()) is { } centroid)
            {
                FalseAlarms.Add(AlarmOf(centroid, blemish.Kind));
            }
        }

        double uncrowdedPx = Math.Sqrt(MostChanceClaims * targets.Width * targets.Height / (Math.PI * targets.Faint.Length));
        Array.ForEach(targets.Faint, one => Take(one, Math.Min(radiusPx, uncrowdedPx)));
        bool IsOnDisc(Centroid centroid) =>
            targets.Discs.Any(disc => (centroid.Position - disc.Position).Length < disc.RadiusPx + radiusPx);
        FalseAlarms.AddRange(
            centroids.Where((centroid, index) => !isTaken[index] && !IsOnDisc(centroid)).Select(one => AlarmOf(one, null)));
    }

    /// <summary>Measured less true, for each of the counted objects. Null for one that was missed.</summary>
    public Pixel?[] ErrorsPx { get; }

    public List<FalseAlarm> FalseAlarms { get; } = [];

    public int Found => ErrorsPx.Count(error => error is not null);
}
