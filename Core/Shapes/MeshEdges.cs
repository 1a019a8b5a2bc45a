namespace Vbn.Core.Shapes;

/// <summary>Which facets share each edge. Edge 3f + k runs from corner k of facet f to its next corner.</summary>
internal sealed class MeshEdges
{
    private readonly Facet[] facets;

    /// <summary>For each edge, the next one between the same two vertices. Those edges form a ring.</summary>
    private readonly int[] nextAlike;

    public MeshEdges(Mesh mesh)
    {
        facets = mesh.Facets;
        nextAlike = new int[3 * facets.Length];

        // Each vertex lists the rings of the edges whose lower end it is.
        int[] firstRing = new int[mesh.VerticesKm.Length];
        int[] nextRing = new int[nextAlike.Length];
        Array.Fill(firstRing, -1);
        for (int edge = 0; edge < nextAlike.Length; edge++)
        {
            (int from, int to) = EndsOf(edge);
            int lower = Math.Min(from, to);
            int ring = firstRing[lower];
            while (ring >= 0 && HigherEndOf(ring) != Math.Max(from, to))
            {
                ring = nextRing[ring];
            }

            if (ring < 0)
            {
                nextAlike[edge] = edge;
                nextRing[edge] = firstRing[lower];
                firstRing[lower] = edge;
            }
            else
            {
                nextAlike[edge] = nextAlike[ring];
                nextAlike[ring] = edge;
            }
        }
    }

    public int Count => nextAlike.Length;

    public (int From, int To) EndsOf(int edge) => (facets[edge / 3][edge % 3], facets[edge / 3][(edge + 1) % 3]);

    /// <summary>The one other edge between the same vertices. −1 if there is none, or several.</summary>
    public int TwinOf(int edge) => nextAlike[edge] is var next && next != edge && nextAlike[next] == edge ? next : -1;

    /// <summary>The edges that no edge runs back along. A closed surface whose facets all face one way has none.</summary>
    public IEnumerable<(int From, int To)> Unmatched()
    {
        bool[] isCounted = new bool[Count];
        for (int first = 0; first < Count; first++)
        {
            (int from, int to) = EndsOf(first);
            int excess = 0;
            for (int edge = first; !isCounted[edge]; edge = nextAlike[edge])
            {
                isCounted[edge] = true;
                excess += EndsOf(edge).From == from ? 1 : -1;
            }

            for (int left = Math.Abs(excess); left > 0; left--)
            {
                yield return excess > 0 ? (from, to) : (to, from);
            }
        }
    }

    private int HigherEndOf(int edge)
    {
        (int from, int to) = EndsOf(edge);
        return Math.Max(from, to);
    }
}
