using Vbn.Core;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>
/// The pyramid search of Mortari et al. (2004), in its letters: centroids i, j and k match a triangle of stars, and a fourth, r, matches
/// too. A pyramid is only a candidate. One instance serves one thread.
/// </summary>
/// <param name="allowsMirror">Also matches triangles that go the other way round.</param>
internal sealed class PyramidSearch(StarIndex starIndex, bool allowsMirror) : IStarIdentifier
{
    /// <summary>The brightest centroids tried, which bounds a hopeless search at 220 triangles.</summary>
    private const int MaxCentroids = 12;

    /// <summary>A triangle lower than this many tolerances does not show which way round it is.</summary>
    private const double MinHeightTolerances = 4;

    private readonly PairIndex index = starIndex.Pairs;
    private readonly PartnerTable partners = new(starIndex.Pairs.Directions.Length);
    private readonly double toleranceRad = starIndex.TolerancePx * starIndex.Camera.PixelAngle.Radians;
    private Vec3[] measured = [];

    public IEnumerable<IReadOnlyList<CatalogMatch>> Identify(IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time)
    {
        camera ??= starIndex.Camera;
        measured = [.. centroids.Take(MaxCentroids).Select(centroid => camera.Direction(centroid.Position))];
        CatalogMatch Match(int centroid, int star) => new(centroid, index.Directions[star]);

        foreach ((int i, int j, int k) in Triangles(measured.Length))
        {
            List<StarTriangle> triangles = MatchTriangle(i, j, k);
            for (int r = 0; r < measured.Length && triangles.Count > 0; r++)
            {
                foreach ((StarTriangle triangle, int star) in r == i || r == j || r == k ? [] : MatchFourth(triangles, i, j, k, r))
                {
                    triangles.Remove(triangle);
                    yield return [Match(i, triangle.I), Match(j, triangle.J), Match(k, triangle.K), Match(r, star)];
                }
            }
        }
    }

    /// <summary>Every triple once, in the order that leaves a spike behind soonest.</summary>
    internal static IEnumerable<(int I, int J, int K)> Triangles(int count)
    {
        for (int toJ = 1; toJ < count - 1; toJ++)
        {
            for (int toK = 1; toK < count - toJ; toK++)
            {
                for (int i = 0; i < count - toJ - toK; i++)
                {
                    yield return (i, i + toJ, i + toJ + toK);
                }
            }
        }
    }

    private List<StarTriangle> MatchTriangle(int i, int j, int k)
    {
        List<StarTriangle> found = [];
        (double ij, double ik, double jk) = (Separation(i, j), Separation(i, k), Separation(j, k));
        double volume = measured[i].Dot(measured[j].Cross(measured[k]));
        if (Math.Max(ij, ik) > index.MaxSeparation
            || Math.Abs(volume) <= MinHeightTolerances * toleranceRad * Math.Max(ij, Math.Max(ik, jk)))
        {
            return found;
        }

        foreach ((int first, int second) in PairsNear(ij))
        {
            partners.Want(first);
            partners.Want(second);
        }

        partners.Load(PairsNear(ik));
        foreach ((int first, int second) in PairsNear(ij))
        {
            Complete(first, second);
            Complete(second, first);
        }

        return found;

        void Complete(int starI, int starJ)
        {
            foreach (int starK in partners.Of(starI))
            {
                if (Agrees(starJ, starK, jk)
                    && (allowsMirror || volume * Volume(starI, starJ, starK) >= 0))
                {
                    found.Add(new(starI, starJ, starK));
                }
            }
        }
    }

    private List<(StarTriangle Triangle, int Star)> MatchFourth(List<StarTriangle> triangles, int i, int j, int k, int r)
    {
        List<(StarTriangle, int)> found = [];
        (double ir, double jr, double kr) = (Separation(i, r), Separation(j, r), Separation(k, r));
        triangles.ForEach(triangle => partners.Want(triangle.I));
        partners.Load(PairsNear(ir));
        foreach (StarTriangle triangle in triangles)
        {
            foreach (int star in partners.Of(triangle.I))
            {
                if (star != triangle.J && star != triangle.K && Agrees(triangle.J, star, jr) && Agrees(triangle.K, star, kr))
                {
                    found.Add((triangle, star));
                }
            }
        }

        return found;
    }

    private double Volume(int first, int second, int third) =>
        index.Directions[first].Dot(index.Directions[second].Cross(index.Directions[third]));

    private double Separation(int first, int second) => (measured[first] - measured[second]).Length;

    private ReadOnlySpan<StarPair> PairsNear(double separation) => index.Near(separation, toleranceRad);

    private bool Agrees(int first, int second, double separation) => Math.Abs(index.Separation(first, second) - separation) <= toleranceRad;

    private readonly record struct StarTriangle(int I, int J, int K);
}
