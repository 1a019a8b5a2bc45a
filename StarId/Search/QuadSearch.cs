using Vbn.Core;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>Which centroids a search tries, and how closely their shapes must agree with the stars'.</summary>
/// <param name="First">The rank of the brightest that is used.</param>
/// <param name="End">The rank after the faintest.</param>
/// <param name="Tolerance">As a share of a quad's longest side.</param>
/// <param name="SizeFactor">By how much the guess of the focal length may be off. At 1 the camera is known, and is not changed.</param>
internal readonly record struct QuadPass(int First, int End, double Tolerance, double SizeFactor = 1)
{
    /// <summary>For frames whose brightest objects are mostly not stars.</summary>
    public static IReadOnlyList<QuadPass> Deep { get; } = [new(0, 56, 0.002), new(44, 92, 0.002), new(84, 132, 0.002)];
}

/// <summary>
/// Finds groups of four centroids that have the shape of four stars, which no scale or mirror changes, and keeps those that also put
/// other stars on other centroids. Each is only a candidate. One instance serves one thread.
/// </summary>
internal sealed class QuadSearch(StarIndex index, CentroidMap map, double tolerancePx)
{
    /// <summary>Bounds on one pass, so that a hopeless search ends: the quads that are checked, and those that are passed on.</summary>
    private const int MaxChecked = 12_000, MaxCandidates = 60;

    /// <summary>Four stars predict the rest of the field only roughly, so a check looks this many tolerances out.</summary>
    private const double CheckTolerances = 3;
    private const int FewestCheckingCentroids = 30, CheckingStars = 70;

    /// <summary>A quad is dropped if chance would give as many further matches this often.</summary>
    private const double MaxCheckChance = 0.04;

    private static readonly int[][] Orders = [.. Enumerable.Range(0, 256)
        .Select(code => new[] { code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6 }).Where(order => order.Distinct().Count() == 4)];

    private readonly QuadIndex quads = index.Quads;
    private readonly List<int> inCone = [];

    /// <param name="guess">The camera to see the centroids through. Each candidate has it zoomed and mirrored to fit.</param>
    public IEnumerable<(StarMatch[] Stars, CameraModel Camera)> Candidates(CameraModel guess, QuadPass pass) =>
        SameShapes(guess, pass).Take(MaxChecked).Where(one => IsPromising(one.Stars, one.Camera, pass)).Take(MaxCandidates);

    private static QuadEdges Edges(Vec3[] directions, ReadOnlySpan<int> four) =>
        QuadEdges.Of(directions[four[0]], directions[four[1]], directions[four[2]], directions[four[3]]);

    /// <summary>The signed areas of the quad's four triangles. A mirror changes their signs.</summary>
    private static double Turn(Vec3[] directions, int[] four, int first) =>
        directions[four[first]].Dot(directions[four[(first + 1) % 4]].Cross(directions[four[(first + 2) % 4]]));

    /// <summary>All the groups of the brightest n come before any that needs one more.</summary>
    private IEnumerable<(StarMatch[] Stars, CameraModel Camera)> SameShapes(CameraModel guess, QuadPass pass)
    {
        Vec3[] measured = [.. map.Centroids.Take(pass.End).Select(centroid => guess.Direction(centroid.Position))];
        var shapes = new QuadShapes(quads, measured, pass, tolerancePx * guess.PixelAngle.Radians);
        for (int last = pass.First + 3; last < measured.Length; last++)
        {
            foreach ((int[] four, int quad, double tolerance) in shapes.EndingWith(last))
            {
                if (Paired(four, measured, quads.StarsOf(quad), tolerance) is { } stars)
                {
                    yield return Candidate(four, measured, stars, guess, pass);
                }
            }
        }
    }

    /// <summary>The stars in the order of the centroids, or null if sides of the same lengths are joined in another way.</summary>
    private int[]? Paired(int[] four, Vec3[] measured, int[] unordered, double tolerance)
    {
        QuadEdges seen = Edges(measured, four);
        double span = seen.Longest;
        double zoom = span / Edges(quads.Directions, unordered).Longest;
        foreach (int[] order in Orders)
        {
            QuadEdges known = Edges(quads.Directions, [unordered[order[0]], unordered[order[1]], unordered[order[2]], unordered[order[3]]]);
            int edge = 0;
            while (edge < QuadEdges.Count && Math.Abs(seen[edge] - zoom * known[edge]) <= tolerance * span)
            {
                edge++;
            }

            if (edge == QuadEdges.Count)
            {
                return Array.ConvertAll(order, place => unordered[place]);
            }
        }

        return null;
    }

    private (StarMatch[] Stars, CameraModel Camera) Candidate(int[] four, Vec3[] measured, int[] stars, CameraModel guess, QuadPass pass)
    {
        StarMatch Match(int centroid, int star) => new(centroid, map.Centroids[centroid].Position, star, quads.Directions[star]);

        StarMatch[] matches = [.. four.Zip(stars, Match)];

        // Through a wide lens a span is not in proportion to the zoom, so a second step corrects the first.
        CameraModel camera = guess;
        for (int step = 0; step < 2 && pass.SizeFactor > 1; step++)
        {
            Vec3[] seen = Array.ConvertAll(matches, match => camera.Direction(match.Position));
            double zoom = Edges(seen, [0, 1, 2, 3]).Longest / Edges(quads.Directions, stars).Longest;
            camera = camera.Zoomed(zoom);
            camera = camera.Distortion == default ? camera : camera.With(new(camera.Distortion.K1 * zoom * zoom));
        }

        double agreement = Enumerable.Range(0, 4).Sum(first => Turn(measured, four, first) * Turn(quads.Directions, stars, first));
        return (matches, agreement < 0 ? camera.Mirrored() : camera);
    }

    private bool IsPromising(StarMatch[] matches, CameraModel camera, QuadPass pass)
    {
        VectorPair[] pairs = Array.ConvertAll(matches, match => match.Through(camera));
        if (pairs.Any(pair => double.IsNaN(pair.Measured.Z)))
        {
            return false;
        }

        Span<bool> isTaken = stackalloc bool[Math.Min(map.Centroids.Count, Math.Max(FewestCheckingCentroids, pass.End))];
        foreach (StarMatch match in matches)
        {
            isTaken[match.Centroid] = true;
        }

        Rotation attitude = Wahba.OfNarrowGroup(pairs);
        quads.BrightStars.FindWithin(attitude.Boresight, camera.FieldRadius, inCone);
        inCone.Sort();
        double radiusPx = CheckTolerances * tolerancePx;
        int mostStars = Math.Min(CheckingStars, 2 * isTaken.Length + 10);
        int stars = 0;
        int hits = 0;
        foreach (int star in inCone)
        {
            if (stars < mostStars && camera.Sees(attitude * quads.Directions[star], out Pixel position))
            {
                stars++;
                int nearest = map.Nearest(position, radiusPx, isTaken);
                if (nearest >= 0)
                {
                    isTaken[nearest] = true;
                    hits++;
                }
            }
        }

        // The upper tail of Poisson's distribution.
        double expected = stars * (isTaken.Length - matches.Length) * Math.PI * radiusPx * radiusPx / camera.Width / camera.Height;
        return hits > 0 && MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(hits, expected) < MaxCheckChance;
    }
}
