using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Limb;

/// <summary>An outline that is good to about a pixel, and the edge points on its lit part.</summary>
internal sealed record RoughLimb(Silhouette Silhouette, List<EdgePoint> OnLimb);

/// <summary>Picks the limb out of a region's edge points, to about a pixel, by consensus over triples of them.</summary>
internal static class SilhouetteSearch
{
    public const int FewestPoints = 8;

    private const int Trials = 300, MaxVoters = 160;

    /// <summary>A point agrees with an outline within this many pixels plus this share of the radius.</summary>
    private const double TolerancePx = 1.2, ToleranceShare = 0.005, MaxTolerancePx = 6;

    /// <summary>On a limb the light increases towards the centre: the cosine between the two is at least this.</summary>
    private const double LeastInwardCosine = 0.75;

    /// <summary>Light outside an outline counts against it, but by less than a vote, as it may be another body's.</summary>
    private const double OutsidePenalty = 0.5;

    /// <summary>Past the horns the edge is terminator, which at a small phase is still close to the limb.</summary>
    private const double DarkestLimbCosine = -0.1;

    /// <summary>Steps of the sequence that picks the triples evenly, with no random numbers (Roberts' R3).</summary>
    private static readonly Vec3 Strides = new(0.8191725134, 0.6710436067, 0.5497004779);

    /// <returns>Null if no outline has enough points.</returns>
    public static RoughLimb? Find(List<EdgePoint> edge, LimbTarget target, double pixelRad)
    {
        List<EdgePoint> points = edge.FindAll(point => target.Expected?.MayTouch(point.Ray) != false);
        if (points.Count < FewestPoints || BestOfTriples(points, target, pixelRad) is not { } outline)
        {
            return null;
        }

        // The first tolerance allows for an unknown flattening, which the fits then take up.
        List<EdgePoint> onLimb = [];
        double[] slacks = target.MaxStretch > 0 ? [1, 1, 0.5, 0.25, 0, 0] : [0, 0];
        foreach (double slack in slacks)
        {
            double toleranceRad = ToleranceRad(outline, slack * target.MaxStretch, pixelRad);
            onLimb = points.FindAll(point => Vote(outline, point, target.Sun, toleranceRad) > 0);
            if (onLimb.Count < FewestPoints)
            {
                return null;
            }

            LimbPoint[] rough = Array.ConvertAll(Thinned(onLimb), point => new LimbPoint(point.Ray, pixelRad, 0.5 / point.Weight));
            outline = SilhouetteFit.Of(outline, rough, target.MaxStretch).Silhouette;
        }

        return new(outline, onLimb);
    }

    public static List<EdgePoint> PointsOn(Silhouette outline, List<EdgePoint> edge, Vec3 sun, double pixelRad) =>
        edge.FindAll(point => Vote(outline, point, sun, ToleranceRad(outline, 0, pixelRad)) > 0);

    private static Silhouette? BestOfTriples(List<EdgePoint> points, LimbTarget target, double pixelRad)
    {
        EdgePoint[] voters = Thinned(points);
        double middleWeight = points.Select(point => point.Weight).Order().ElementAt(points.Count / 3);
        List<EdgePoint> steep = points.FindAll(point => point.Weight >= middleWeight);
        Matrix3 figure = target.Figure;
        Silhouette? best = null;
        double bestScore = 0;
        for (int trial = 1; trial <= Trials; trial++)
        {
            Vec3 Pick(double stride) => steep[(int)(trial * stride % 1 * steep.Count)].Ray;
            Silhouette? outline = Silhouette.Through(Pick(Strides.X), Pick(Strides.Y), Pick(Strides.Z), figure);
            if (outline is null || target.Expected?.Allows(outline) == false)
            {
                continue;
            }

            double toleranceRad = ToleranceRad(outline, target.MaxStretch, pixelRad);
            double score = voters.Sum(point => Vote(outline, point, target.Sun, toleranceRad));
            if (score > bestScore)
            {
                best = outline;
                bestScore = score;
            }
        }

        return best;
    }

    private static EdgePoint[] Thinned(List<EdgePoint> points)
    {
        int count = Math.Min(points.Count, MaxVoters);
        return [.. Enumerable.Range(0, count).Select(index => points[(int)((long)index * points.Count / count)])];
    }

    private static double ToleranceRad(Silhouette outline, double stretch, double pixelRad) =>
        Math.Min(TolerancePx * pixelRad + ToleranceShare * outline.ConeRad, MaxTolerancePx * pixelRad) + stretch * outline.ConeRad / 2;

    private static double Vote(Silhouette outline, in EdgePoint point, Vec3? sun, double toleranceRad)
    {
        double depthRad = outline.DepthRad(point.Ray);
        if (Math.Abs(depthRad) > toleranceRad)
        {
            return depthRad < 0 ? -OutsidePenalty * point.Weight : 0;
        }

        Vec3 toCentre = (outline.Direction - outline.Direction.Dot(point.Ray) * point.Ray).Normalized();
        bool facesCentre = toCentre.Dot(point.Inward) > LeastInwardCosine * point.Inward.Length;
        bool isLit = sun is not { } toSun || -toCentre.Dot(toSun) > DarkestLimbCosine;
        return facesCentre && isLit ? point.Weight * (1 - 0.5 * Math.Pow(depthRad / toleranceRad, 2)) : 0;
    }
}
