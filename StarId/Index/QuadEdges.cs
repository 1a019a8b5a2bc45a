using System.Runtime.CompilerServices;
using Vbn.Core;

namespace Vbn.StarId.Index;

/// <summary>Four directions' six separations, in the order 01, 02, 03, 12, 13, 23.</summary>
[InlineArray(Count)]
internal struct QuadEdges
{
    public const int Count = 6;
    private float element;

    public readonly float Longest =>
        Math.Max(Math.Max(Math.Max(this[0], this[1]), Math.Max(this[2], this[3])), Math.Max(this[4], this[5]));

    public static QuadEdges Of(Vec3 first, Vec3 second, Vec3 third, Vec3 fourth) => Of(
        (float)(first - second).Length, (float)(first - third).Length, (float)(first - fourth).Length,
        (float)(second - third).Length, (float)(second - fourth).Length, (float)(third - fourth).Length);

    public static QuadEdges Of(float edge01, float edge02, float edge03, float edge12, float edge13, float edge23)
    {
        QuadEdges edges = default;
        (edges[0], edges[1], edges[2]) = (edge01, edge02, edge03);
        (edges[3], edges[4], edges[5]) = (edge12, edge13, edge23);
        return edges;
    }

    /// <summary>
    /// The five shorter as shares of the longest, rising, and then the longest. The shares are the same at any scale, and in a mirror.
    /// </summary>
    public readonly QuadEdges Shape()
    {
        static (float Low, float High) Ordered(float one, float other) => (float.MinNative(one, other), float.MaxNative(one, other));

        // Millions of quads are sorted. A sorting network has no branch to mispredict, and its values stay in registers.
        (float first, float sixth) = Ordered(this[0], this[5]);
        (float second, float fourth) = Ordered(this[1], this[3]);
        (float third, float fifth) = Ordered(this[2], this[4]);
        (second, third) = Ordered(second, third);
        (fourth, fifth) = Ordered(fourth, fifth);
        (first, fourth) = Ordered(first, fourth);
        (third, sixth) = Ordered(third, sixth);
        (first, second) = Ordered(first, second);
        (third, fourth) = Ordered(third, fourth);
        (fifth, sixth) = Ordered(fifth, sixth);
        (second, third) = Ordered(second, third);
        (fourth, fifth) = Ordered(fourth, fifth);
        return Of(first / sixth, second / sixth, third / sixth, fourth / sixth, fifth / sixth, sixth);
    }
}
