using System.Numerics;

namespace Vbn.Core.Shapes;

/// <summary>Three vertices, anticlockwise as seen from outside.</summary>
internal readonly record struct Facet(int A, int B, int C)
{
    public int this[int corner] => corner == 0 ? A : corner == 1 ? B : C;

    public Facet Reversed => new(A, C, B);

    public bool IsCollapsed => A == B || B == C || C == A;
}

/// <summary>A surface of triangles. Single precision holds a body to a ten-millionth of its size, in half the memory.</summary>
internal sealed record Mesh(Vector3[] VerticesKm, Facet[] Facets)
{
    public const int MaxFacets = 6_000_000;

    public double BoundingRadiusKm => Math.Sqrt(VerticesKm.Max(vertex => vertex.LengthSquared()));

    public double AreaKm2 => Facets.Sum(facet => (double)AreaVector(facet).Length());

    /// <summary>The side of an equilateral triangle with the facets' mean area.</summary>
    public double EdgeKm => Math.Sqrt(4 / Math.Sqrt(3) * AreaKm2 / Facets.Length);

    /// <summary>Along the outward normal, and as long as the facet's area.</summary>
    public Vector3 AreaVector(Facet facet) =>
        Vector3.Cross(VerticesKm[facet.B] - VerticesKm[facet.A], VerticesKm[facet.C] - VerticesKm[facet.A]) / 2;

    public (Vec3 A, Vec3 B, Vec3 C) CornersKm(Facet facet) =>
        (VerticesKm[facet.A].ToVec3(), VerticesKm[facet.B].ToVec3(), VerticesKm[facet.C].ToVec3());

    public Mesh Moved(Func<Vec3, Vec3> move) =>
        this with { VerticesKm = Array.ConvertAll(VerticesKm, vertex => move(vertex.ToVec3()).ToSingles()) };

    /// <summary>Of each vertex: the mean of its facets' normals, weighted by their areas.</summary>
    public Vector3[] VertexNormals()
    {
        var normals = new Vector3[VerticesKm.Length];
        foreach (Facet facet in Facets)
        {
            Vector3 area = AreaVector(facet);
            normals[facet.A] += area;
            normals[facet.B] += area;
            normals[facet.C] += area;
        }

        foreach (ref Vector3 normal in normals.AsSpan())
        {
            normal = normal.ToVec3() is { Length: > 0 } sum ? sum.Normalized().ToSingles() : Vector3.UnitZ;
        }

        return normals;
    }

    /// <summary>Each facet as four. The vertices keep their numbers.</summary>
    /// <param name="middleKm">Gives the new vertex on the edge between two. Null puts it halfway.</param>
    public Mesh Subdivided(Func<int, int, Vector3>? middleKm = null)
    {
        var edges = new MeshEdges(this);
        List<Vector3> verticesKm = [.. VerticesKm];
        int[] middles = new int[3 * Facets.Length];
        for (int edge = 0; edge < middles.Length; edge++)
        {
            int twin = edges.TwinOf(edge);
            if (twin >= 0 && twin < edge)
            {
                middles[edge] = middles[twin];
                continue;
            }

            (int from, int to) = edges.EndsOf(edge);
            middles[edge] = verticesKm.Count;
            verticesKm.Add(middleKm?.Invoke(from, to) ?? (VerticesKm[from] + VerticesKm[to]) / 2);
        }

        var facets = new Facet[4 * Facets.Length];
        for (int index = 0; index < Facets.Length; index++)
        {
            (int a, int b, int c) = Facets[index];
            (int ab, int bc, int ca) = (middles[3 * index], middles[3 * index + 1], middles[3 * index + 2]);
            facets[4 * index] = new(a, ab, ca);
            facets[4 * index + 1] = new(ab, b, bc);
            facets[4 * index + 2] = new(ca, bc, c);
            facets[4 * index + 3] = new(ab, bc, ca);
        }

        return new([.. verticesKm], facets);
    }

    /// <summary>
    /// With the vertices in each cell of a grid made one, at their mean (Rossignac and Borrel 1993). A closed surface stays closed. The
    /// facets that collapse are dropped, as are vertices that no facet uses.
    /// </summary>
    public Mesh Clustered(double cellKm)
    {
        Dictionary<(int, int, int), int> clusterInCell = [];
        List<(Vec3 SumKm, int Count)> clusters = [];
        int[] clusterOf = new int[VerticesKm.Length];
        Array.Fill(clusterOf, -1);
        int ClusterOf(int vertex)
        {
            if (clusterOf[vertex] < 0)
            {
                Vec3 placeKm = VerticesKm[vertex].ToVec3();
                Vec3 cell = placeKm / cellKm;
                (int, int, int) key = ((int)Math.Round(cell.X), (int)Math.Round(cell.Y), (int)Math.Round(cell.Z));
                if (clusterInCell.TryAdd(key, clusters.Count))
                {
                    clusters.Add(default);
                }

                int cluster = clusterOf[vertex] = clusterInCell[key];
                clusters[cluster] = (clusters[cluster].SumKm + placeKm, clusters[cluster].Count + 1);
            }

            return clusterOf[vertex];
        }

        Facet[] facets = Array.ConvertAll(Facets, facet => new Facet(ClusterOf(facet.A), ClusterOf(facet.B), ClusterOf(facet.C)));
        Vector3[] verticesKm = [.. clusters.Select(cluster => (cluster.SumKm / cluster.Count).ToSingles())];
        return new(verticesKm, Array.FindAll(facets, facet => !facet.IsCollapsed));
    }

    /// <summary>Itself, or one of about so many facets if it has more.</summary>
    public Mesh Coarsened(int facets)
    {
        // A surface crosses about one and a half cells for each cell's face of its area, and each vertex brings two facets.
        const double FacetsPerCellFace = 3;
        return Facets.Length <= facets ? this : Clustered(Math.Sqrt(FacetsPerCellFace * AreaKm2 / facets));
    }
}

internal static class Precisions
{
    public static Vec3 ToVec3(this Vector3 vector) => new(vector.X, vector.Y, vector.Z);

    public static Vector3 ToSingles(this Vec3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);
}
