using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vbn.Core.Shapes;

/// <summary>A mesh's facets in nested boxes, eight to a box, to find where rays meet them. Safe to share between threads.</summary>
internal sealed class FacetTree
{
    private const int Branches = 8, LeafFacets = 4;

    /// <summary>A leaf is the complement of its first facet's number, shifted by this many bits, plus its count.</summary>
    private const int CountBits = 3;

    /// <summary>Below this depth a box is split by count, so no mesh makes the tree deeper than the stack allows.</summary>
    private const int MostLevelsByPlace = 16, StackSize = Branches * 40;

    /// <summary>Each box is widened by this share of the body's radius, against rounding.</summary>
    private const float MarginShare = 2e-6f;

    private readonly Vector3[] verticesKm;
    private readonly Facet[] facets;
    private readonly Node[] nodes;

    public FacetTree(Mesh mesh)
    {
        verticesKm = mesh.VerticesKm;
        Placed[] placed = Array.ConvertAll(mesh.Facets, one => new Placed(verticesKm[one.A] + verticesKm[one.B] + verticesKm[one.C], one));
        List<Node> built = [];
        Add(built, placed, ..placed.Length, level: 0, new(MarginShare * (float)mesh.BoundingRadiusKm));
        nodes = [.. built];
        facets = Array.ConvertAll(placed, one => one.Facet);
        Mesh = mesh with { Facets = facets };
    }

    /// <summary>With its facets in the order by which hits number them.</summary>
    public Mesh Mesh { get; }

    /// <summary>Shortens each ray to the nearest facet. The closer together the rays run, the quicker it is.</summary>
    /// <param name="groups">At most 32.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(Span<RayGroup> groups)
    {
        float reach = RayBundle.ReachOf(groups);
        if (reach < 0)
        {
            return;
        }

        var bundle = new RayBundle(groups);
        Span<(float Entry, int Branch)> stack = stackalloc (float, int)[StackSize];
        int waiting = Push(stack, 0, bundle, node: 0, reach);
        while (waiting > 0)
        {
            (float entry, int branch) = stack[--waiting];
            if (entry > reach)
            {
                continue;
            }

            ref readonly Node parent = ref nodes[branch / Branches];
            int child = parent.Children[branch % Branches];
            if (child >= 0)
            {
                waiting = Push(stack, waiting, bundle, child, reach);
            }
            else if (MeetLeaf(groups, parent, branch % Branches))
            {
                reach = RayBundle.ReachOf(groups);
            }
        }
    }

    /// <summary>
    /// Halves the box of the facets' middles across its longest side. On an even mesh that is as good as a costlier choice.
    /// </summary>
    /// <returns>How many lie in the first half.</returns>
    private static int Split(Span<Placed> placed, bool isByPlace)
    {
        Vector3 low = placed[0].Middle, high = low;
        foreach (ref readonly Placed one in placed)
        {
            low = Vector3.MinNative(low, one.Middle);
            high = Vector3.MaxNative(high, one.Middle);
        }

        Vector3 size = high - low;
        Vector3 axis = size.X >= size.Y && size.X >= size.Z ? Vector3.UnitX : size.Y >= size.Z ? Vector3.UnitY : Vector3.UnitZ;
        float cut = Vector3.Dot(axis, low + high) / 2;
        int below = 0;
        for (int index = 0; index < placed.Length; index++)
        {
            Placed one = placed[index];
            placed[index] = placed[below];
            placed[below] = one;
            below += Vector3.Dot(axis, one.Middle) < cut ? 1 : 0;
        }

        return isByPlace && below > 0 && below < placed.Length ? below : placed.Length / 2;
    }

    /// <summary>Adds the node of some facets, and all the nodes under it.</summary>
    /// <returns>Their box.</returns>
    private (Vector3 LowKm, Vector3 HighKm) Add(List<Node> built, Placed[] placed, Range range, int level, Vector3 marginKm)
    {
        static int Count(Range part) => part.End.Value - part.Start.Value;

        List<Range> parts = [range];
        while (parts.Count < Branches && parts.MaxBy(Count) is var largest && Count(largest) > LeafFacets)
        {
            int cut = largest.Start.Value + Split(placed.AsSpan(largest), level < MostLevelsByPlace);
            parts.Remove(largest);
            parts.AddRange(largest.Start..cut, cut..largest.End);
        }

        int index = built.Count;
        built.Add(default);
        var node = new Node();
        (Vector3 LowKm, Vector3 HighKm) whole = (new(float.MaxValue), new(float.MinValue));
        for (int branch = 0; branch < parts.Count; branch++)
        {
            Range part = parts[branch];
            bool isLeaf = Count(part) <= LeafFacets;
            node.Children[branch] = isLeaf ? ~((part.Start.Value << CountBits) + Count(part)) : built.Count;
            (Vector3 lowKm, Vector3 highKm) = isLeaf ? BoxOf(placed.AsSpan(part), marginKm) : Add(built, placed, part, level + 1, marginKm);
            node.LowKm = With(node.LowKm, branch, lowKm);
            node.HighKm = With(node.HighKm, branch, highKm);
            whole = (Vector3.MinNative(whole.LowKm, lowKm), Vector3.MaxNative(whole.HighKm, highKm));
        }

        node.UsedBits = (1u << parts.Count) - 1;
        CollectionsMarshal.AsSpan(built)[index] = node;
        return whole;

        static LaneVectors With(in LaneVectors all, int lane, Vector3 one) =>
            new(all.X.WithElement(lane, one.X), all.Y.WithElement(lane, one.Y), all.Z.WithElement(lane, one.Z));
    }

    private (Vector3 LowKm, Vector3 HighKm) BoxOf(ReadOnlySpan<Placed> placed, Vector3 marginKm)
    {
        Vector3 lowKm = new(float.MaxValue), highKm = new(float.MinValue);
        foreach ((_, Facet facet) in placed)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                lowKm = Vector3.MinNative(lowKm, verticesKm[facet[corner]]);
                highKm = Vector3.MaxNative(highKm, verticesKm[facet[corner]]);
            }
        }

        return (lowKm - marginKm, highKm + marginKm);
    }

    /// <summary>Puts a node's boxes that the bundle may enter on the stack, the nearest on top.</summary>
    /// <returns>How many then wait.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Push(Span<(float Entry, int Branch)> stack, int waiting, in RayBundle bundle, int node, float reach)
    {
        ref readonly Node boxes = ref nodes[node];
        uint entered = boxes.UsedBits & bundle.Entered(boxes.LowKm, boxes.HighKm, reach, out Vector256<float> entries);
        for (int first = waiting; entered != 0; entered &= entered - 1)
        {
            int branch = BitOperations.TrailingZeroCount(entered);
            float entry = entries[branch];
            int place = waiting++;
            for (; place > first && stack[place - 1].Entry < entry; place--)
            {
                stack[place] = stack[place - 1];
            }

            stack[place] = (entry, node * Branches + branch);
        }

        return waiting;
    }

    /// <returns>Whether any ray entered the leaf's box.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MeetLeaf(Span<RayGroup> groups, in Node parent, int branch)
    {
        var lowKm = LaneVectors.Of(parent.LowKm[branch]);
        var highKm = LaneVectors.Of(parent.HighKm[branch]);
        uint entering = 0;
        for (int group = 0; group < groups.Length; group++)
        {
            entering |= (groups[group].Enters(lowKm, highKm) ? 1u : 0) << group;
        }

        if (entering == 0)
        {
            return false;
        }

        int leaf = ~parent.Children[branch];
        int first = leaf >> CountBits;
        for (int index = first; index < first + leaf - (first << CountBits); index++)
        {
            Facet facet = facets[index];
            Vector3 aKm = verticesKm[facet.A];
            Vector3 toBKm = verticesKm[facet.B] - aKm, toCKm = verticesKm[facet.C] - aKm;
            LaneVectors corner = LaneVectors.Of(aKm), toB = LaneVectors.Of(toBKm), toC = LaneVectors.Of(toCKm);
            var inward = LaneVectors.Of(Vector3.Cross(toCKm, toBKm));
            for (uint left = entering; left != 0; left &= left - 1)
            {
                groups[BitOperations.TrailingZeroCount(left)].Meet(index, corner, toB, toC, inward);
            }
        }

        return true;
    }

    /// <param name="Middle">Three times the facet's.</param>
    private readonly record struct Placed(Vector3 Middle, Facet Facet);

    private struct Node
    {
        public LaneVectors LowKm, HighKm;

        /// <summary>The number of a node, or a leaf.</summary>
        public EightChildren Children;

        public uint UsedBits;
    }

    [InlineArray(Branches)]
    private struct EightChildren
    {
        private int first;
    }
}
