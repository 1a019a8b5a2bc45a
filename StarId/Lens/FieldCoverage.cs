using Vbn.Core;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>How far a fitted lens can be trusted beyond the stars that it was fitted to.</summary>
/// <param name="Share">Of the frame, that the stars enclose.</param>
/// <param name="CentreErrorPx">By how much the image's centre may be off, at about 95%.</param>
/// <param name="WorstErrorPx">The same for the worst place on its edge, which is <paramref name="WorstPlace"/>.</param>
internal sealed record FieldCoverage(double Share, double CentreErrorPx, double WorstErrorPx, Pixel WorstPlace)
{
    private const int EdgeSteps = 4;
    private const double RmsLengths = 1.7;
    private const double LeastNoisePx = 0.02;

    /// <summary>
    /// Fits every term that a real lens might need. The error is how far that lens departs from the field's, and how much it leaves open.
    /// </summary>
    public static FieldCoverage Of(IdentifiedField field) =>
        Of(field.Camera, field.TrustedSightings()) with { Share = EnclosedShare(field) };

    /// <summary>The same for any stars that share one attitude.</summary>
    public static FieldCoverage Of(CameraModel camera, StarSighting[] stars)
    {
        double squares = LensFit.Residuals(camera, stars).Sum(residual => residual.LengthSquared);

        // The attitude, the focal length and k1 have each absorbed some of the scatter.
        double noisePx = Math.Sqrt(squares / Math.Max(1, 2 * stars.Length - LensPartials.Turns - 2));
        var prior = new LensPrior(camera, Math.Max(noisePx, LeastNoisePx));
        CameraModel full = LensFit.Of(camera, [stars], LensPrior.Terms, prior)?.Camera ?? camera;
        Rotation fullAttitude = LensFit.Attitude(full, stars);
        Rotation toFull = fullAttitude * LensFit.Attitude(camera, stars).Inverse();
        var uncertainty = new LensUncertainty(full, fullAttitude, stars, prior);
        double ErrorPx(Pixel place)
        {
            Vec3 direction = toFull * camera.Direction(place);
            return double.Hypot((full.Project(direction) - place).Length, RmsLengths * uncertainty.RmsPxAt(direction));
        }

        Pixel worst = EdgeOf(camera).MaxBy(ErrorPx);
        return new(EnclosedShare(camera, stars.Select(star => star.Position)), ErrorPx(camera.Centre), ErrorPx(worst), worst);
    }

    /// <summary>Of the frame, within the convex hull of the identified stars.</summary>
    public static double EnclosedShare(IdentifiedField field) =>
        EnclosedShare(field.Camera, field.Stars.Select(star => field.Centroids[star.Centroid].Position));

    /// <summary>Places all round the frame, corners included.</summary>
    public static IEnumerable<Pixel> EdgeOf(CameraModel camera) =>
        from column in Enumerable.Range(0, EdgeSteps + 1)
        from row in Enumerable.Range(0, EdgeSteps + 1)
        where column % EdgeSteps == 0 || row % EdgeSteps == 0
        select new Pixel((camera.Width - 1.0) * column / EdgeSteps, (camera.Height - 1.0) * row / EdgeSteps);

    private static double EnclosedShare(CameraModel camera, IEnumerable<Pixel> places)
    {
        Pixel[] sorted = [.. places.OrderBy(place => (place.X, place.Y))];
        double area = AreaUnderHull(sorted) + AreaUnderHull(Enumerable.Reverse(sorted));
        return Math.Abs(area) / camera.Width / camera.Height;
    }

    /// <summary>One side of the hull by Andrew's monotone chain, and the signed area between it and y = 0.</summary>
    private static double AreaUnderHull(IEnumerable<Pixel> sorted)
    {
        static bool TurnsLeft(Pixel along, Pixel next) => along.X * next.Y > along.Y * next.X;

        List<Pixel> chain = [];
        foreach (Pixel point in sorted)
        {
            while (chain.Count >= 2 && !TurnsLeft(chain[^1] - chain[^2], point - chain[^2]))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(point);
        }

        return chain.Zip(chain.Skip(1), (from, to) => (to.X - from.X) * (to.Y + from.Y) / 2).Sum();
    }
}
