using Vbn.Core;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>
/// Looks up each group of four centroids of one pass in the index. A hopeless frame has millions of groups, so every separation is worked
/// out only once. One instance serves one thread.
/// </summary>
internal sealed class QuadShapes
{
    /// <summary>The shape of a smaller group is mostly its centroids' noise.</summary>
    private const double SmallestQuadTolerances = 30;

    private readonly QuadIndex quads;
    private readonly QuadPass pass;
    private readonly double toleranceRad;
    private readonly double longestRad;

    /// <summary>From each centroid to those that come before it.</summary>
    private readonly float[][] separationsRad;
    private readonly List<int> near = [];
    private readonly List<int> alike = [];

    /// <param name="measured">The centroids' directions in the camera's frame.</param>
    public QuadShapes(QuadIndex quads, Vec3[] measured, QuadPass pass, double toleranceRad)
    {
        this.quads = quads;
        this.pass = pass;
        this.toleranceRad = toleranceRad;
        longestRad = pass.SizeFactor * quads.MaxSpan;
        separationsRad = [.. measured.Select((one, rank) => Array.ConvertAll(measured[..rank], other => (float)(one - other).Length))];
    }

    /// <summary>The groups whose faintest centroid has this rank, each with a quad of the index that is like it.</summary>
    public List<(int[] Four, int Quad, double Tolerance)> EndingWith(int last)
    {
        List<(int[], int, double)> found = [];
        for (int third = pass.First + 2; third < last; third++)
        {
            if (separationsRad[last][third] <= longestRad)
            {
                AddEndingWith(third, last, found);
            }
        }

        return found;
    }

    private void AddEndingWith(int third, int last, List<(int[], int, double)> found)
    {
        float[] toThird = separationsRad[third];
        float[] toLast = separationsRad[last];
        near.Clear();
        for (int second = pass.First; second < third; second++)
        {
            if (!(toThird[second] <= longestRad && toLast[second] <= longestRad))
            {
                continue;
            }

            float[] toSecond = separationsRad[second];
            foreach (int first in near)
            {
                if (toSecond[first] > longestRad)
                {
                    continue;
                }

                double tolerance = FindAlike(
                    QuadEdges.Of(toSecond[first], toThird[first], toLast[first], toThird[second], toLast[second], toLast[third]));
                foreach (int quad in alike)
                {
                    found.Add(([first, second, third, last], quad, tolerance));
                }
            }

            near.Add(second);
        }
    }

    /// <summary>Fills <see cref="alike"/>, and returns the tolerance as a share of the longest side.</summary>
    private double FindAlike(in QuadEdges edges)
    {
        QuadEdges shape = edges.Shape();
        double spanRad = shape[^1];
        double tolerance = pass.Tolerance + toleranceRad / spanRad / 4;
        if (spanRad < SmallestQuadTolerances * toleranceRad)
        {
            alike.Clear();
        }
        else
        {
            quads.FindLike(shape, tolerance, pass.SizeFactor + 2 * tolerance, alike);
        }

        return tolerance;
    }
}
