using System.Runtime.CompilerServices;
using Vbn.Core;

namespace Vbn.StarId;

/// <summary>Four directions' six separations, in the order 01, 02, 03, 12, 13, 23.</summary>
[InlineArray(Count)]
internal struct QuadEdges
{
    public const int Count = 6;
    private float element;

    public readonly float Longest =>
        Math.Max(Math.Max(Math.Max(this[0], this[1]), Math.Max(this[2], this[3])), Math.Max(this[4], this[5]));

    public static QuadEdges Of(Vec3 first, Vec3 second, Vec3 third, Vec3 fourth)
    {
        QuadEdges edges = default;
        (edges[0], edges[1], edges[2]) = ((float)(first - second).Length, (float)(first - third).Length, (float)(first - fourth).Length);
        (edges[3], edges[4], edges[5]) = ((float)(second - third).Length, (float)(second - fourth).Length, (float)(third - fourth).Length);
        return edges;
    }

    /// <summary>
    /// The five shorter as shares of the longest, rising, and then the longest. The shares are the same at any scale, and in a mirror.
    /// </summary>
    public readonly QuadEdges Shape()
    {
        QuadEdges shape = this;
        void Order(int low, int high)
        {
            float least = float.MinNative(shape[low], shape[high]);
            shape[high] = float.MaxNative(shape[low], shape[high]);
            shape[low] = least;
        }

        // A sorting network has no branch to mispredict, and millions of quads are sorted.
        ReadOnlySpan<byte> network = [0, 5, 1, 3, 2, 4, 1, 2, 3, 4, 0, 3, 2, 5, 0, 1, 2, 3, 4, 5, 1, 2, 3, 4];
        for (int pair = 0; pair < network.Length; pair += 2)
        {
            Order(network[pair], network[pair + 1]);
        }

        for (int edge = 0; edge < Count - 1; edge++)
        {
            shape[edge] /= shape[Count - 1];
        }

        return shape;
    }
}
