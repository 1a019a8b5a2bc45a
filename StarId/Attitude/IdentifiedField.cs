using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;

namespace Vbn.StarId.Attitude;

/// <param name="Centroid">Its index in the frame's list.</param>
/// <param name="Direction">From the catalogue, ICRF.</param>
/// <param name="IsTrusted">It feeds the attitude: it is neither crowded nor cut by the edge.</param>
internal readonly record struct IdentifiedStar(
    int Centroid, Vec3 Direction, double Magnitude, int Hip, bool IsTrusted, double ParallaxRad = 0);

/// <summary>A frame's centroids, sorted into stars and spikes, with the attitude that the stars give.</summary>
/// <param name="Camera">As given, or as fitted if it was uncalibrated.</param>
/// <param name="Rejected">Centroids that lay near a star, but too far from it or too bright. They count as spikes.</param>
/// <param name="ZeroPointMagnitude">The V magnitude that would give 1 DN, judged from the stars. NaN if there are none.</param>
/// <param name="Supplied">What the spacecraft gave. It is the attitude where there are no stars.</param>
internal sealed record IdentifiedField(
    CameraModel Camera, IReadOnlyList<Centroid> Centroids, IReadOnlyList<IdentifiedStar> Stars, IReadOnlyList<int> Rejected,
    double ZeroPointMagnitude, SuppliedAttitude? Supplied = null)
{
    /// <summary>Fewer give an attitude, but no measure of its error.</summary>
    public const int FewestStars = 3;

    /// <summary>From the stars, it is not corrected for aberration.</summary>
    public AttitudeFit Attitude { get; } = Supplied is null || Stars.Count(star => star.IsTrusted) >= FewestStars
        ? AttitudeFit.To(TrustedPairs(Camera, Centroids, Stars))
        : new(Supplied.Rotation, Math.Pow(Angle.FromArcseconds(Supplied.SigmaArcsec).Radians, 2) * Matrix3.Identity, default, []);

    /// <summary>The centroids that are not catalogue stars: planets, cosmic rays and faint stars.</summary>
    public IReadOnlyList<Centroid> Spikes { get; } = Unidentified(Spans.Of(Centroids), Stars);

    /// <summary>Under a rolling shutter, with the rate that its stars give.</summary>
    public IdentifiedField WithFittedRate() => ShutterFit.Of(Camera, Attitude) is { } fit
        ? new(Camera.Turning(fit.RateRadS), Centroids, Stars, Rejected, ZeroPointMagnitude, Supplied)
        : this;

    public StarSighting[] TrustedSightings() =>
        [.. Stars.Where(star => star.IsTrusted).Select(star => new StarSighting(Centroids[star.Centroid].Position, star.Direction))];

    /// <summary>How far each trusted star lies from where the others put it.</summary>
    public List<(double Magnitude, double ResidualPx)> Residuals()
    {
        AttitudeFit fit = Attitude;
        return [.. Stars.Where(star => star.IsTrusted)
            .Zip(fit.Pairs, (star, pair) => (star.Magnitude, Math.Sqrt(pair.ResidualSquared(fit.Rotation)) / Camera.PixelAngle.Radians))];
    }

    public static VectorPair[] TrustedPairs(CameraModel camera, IReadOnlyList<Centroid> centroids, IReadOnlyList<IdentifiedStar> stars)
    {
        ReadOnlySpan<Centroid> all = Spans.Of(centroids);
        var pairs = new VectorPair[stars.Count];
        int count = 0;
        foreach (ref readonly IdentifiedStar star in Spans.Of(stars))
        {
            if (star.IsTrusted)
            {
                double sigmaPx = all[star.Centroid].SigmaPx;
                double weight = sigmaPx > 0 ? 1 / (sigmaPx * sigmaPx) : 1;
                pairs[count++] = new(camera.Direction(all[star.Centroid].Position), star.Direction, weight, star.ParallaxRad);
            }
        }

        Array.Resize(ref pairs, count);
        return pairs;
    }

    /// <summary>A deep frame has thousands, so they are counted first and copied once.</summary>
    private static Centroid[] Unidentified(ReadOnlySpan<Centroid> centroids, IReadOnlyList<IdentifiedStar> stars)
    {
        bool[] isStar = new bool[centroids.Length];
        foreach (ref readonly IdentifiedStar star in Spans.Of(stars))
        {
            isStar[star.Centroid] = true;
        }

        var spikes = new Centroid[isStar.AsSpan().Count(false)];
        for (int index = 0, next = 0; index < isStar.Length; index++)
        {
            if (!isStar[index])
            {
                spikes[next++] = centroids[index];
            }
        }

        return spikes;
    }
}
