using System.Numerics;

namespace Vbn.Core.Shapes;

/// <summary>Makes a mesh from a file a closed surface that faces outwards, or says why it cannot.</summary>
internal static class MeshRepair
{
    /// <summary>Vertices within this share of the body's size are one. Archives repeat those on the seams between their patches.</summary>
    private const double WeldShare = 1e-5;

    /// <summary>With more of its area missing, it is a part of a body, and its volume would be a guess.</summary>
    private const double MostOpenShare = 0.02;

    /// <summary>A surface that holds less than this share of the volume of a sphere with its area is a sheet.</summary>
    private const double LeastVolumeShare = 0.02;

    /// <returns>The mesh, and a clause on each thing that was changed.</returns>
    /// <exception cref="InputException">It is not the surface of a body.</exception>
    public static (Mesh Mesh, List<string> Repairs) Mended(Mesh given)
    {
        List<string> repairs = [];
        Mesh mesh = given.Clustered(WeldShare * given.BoundingRadiusKm);
        if (!(mesh.AreaKm2 > 0))
        {
            throw new InputException("its facets have no area. Give the closed surface of the whole body.");
        }

        int turned = TurnOutwards(mesh);
        if (turned > 0)
        {
            repairs.Add($"{turned:N0} of its {mesh.Facets.Length:N0} facets faced inwards, and were turned");
        }

        (Mesh closed, int holes) = Closed(mesh);
        double areaKm2 = closed.AreaKm2;
        double openShare = 1 - mesh.AreaKm2 / areaKm2;
        if (openShare > MostOpenShare)
        {
            throw new InputException(
                $"the surface is open: {100 * openShare:0}% of it is missing, and holes are closed only up to {100 * MostOpenShare:0}%. "
                + "Give the closed surface of the whole body.");
        }

        if (holes > 0)
        {
            repairs.Add(holes == 1 ? "it had a hole, which was closed" : $"it had {holes:N0} holes, which were closed");
        }

        double sphereKm3 = Math.Pow(areaKm2, 1.5) / (6 * Math.Sqrt(Math.PI));
        return MassProperties.Of(closed).VolumeKm3 > LeastVolumeShare * sphereKm3
            ? (closed, repairs)
            : throw new InputException("the surface encloses next to no volume. Give the closed surface of the whole body.");
    }

    /// <summary>Makes each facet agree with its neighbours, and gives each connected piece a positive volume.</summary>
    /// <returns>How many were turned.</returns>
    private static int TurnOutwards(Mesh mesh)
    {
        var edges = new MeshEdges(mesh);
        Vec3 middleKm = mesh.VerticesKm.Aggregate(Vec3.Zero, (sum, vertex) => sum + vertex.ToVec3()) / mesh.VerticesKm.Length;
        sbyte[] signs = new sbyte[mesh.Facets.Length];
        List<int> inward = [];
        for (int first = 0; first < signs.Length; first++)
        {
            if (signs[first] != 0)
            {
                continue;
            }

            List<int> piece = PieceAround(first, edges, signs);
            double Cone(int facet) =>
                (mesh.VerticesKm[mesh.Facets[facet].A].ToVec3() - middleKm).Dot(mesh.AreaVector(mesh.Facets[facet]).ToVec3());
            int outward = piece.Sum(facet => signs[facet] * Cone(facet)) >= 0 ? 1 : -1;
            inward.AddRange(piece.Where(facet => signs[facet] != outward));
        }

        inward.ForEach(facet => mesh.Facets[facet] = mesh.Facets[facet].Reversed);
        return inward.Count;
    }

    /// <param name="signs">Gets 1 for each facet of the piece that faces as the first does, and −1 for the others.</param>
    private static List<int> PieceAround(int first, MeshEdges edges, sbyte[] signs)
    {
        List<int> piece = [first];
        signs[first] = 1;
        for (int next = 0; next < piece.Count; next++)
        {
            int facet = piece[next];
            for (int edge = 3 * facet; edge < 3 * facet + 3; edge++)
            {
                if (edges.TwinOf(edge) is >= 0 and int twin && signs[twin / 3] == 0)
                {
                    bool agrees = edges.EndsOf(twin).From == edges.EndsOf(edge).To;
                    signs[twin / 3] = (sbyte)(agrees ? signs[facet] : -signs[facet]);
                    piece.Add(twin / 3);
                }
            }
        }

        return piece;
    }

    /// <summary>Each hole gets a fan of facets about the middle of its rim.</summary>
    private static (Mesh Mesh, int Holes) Closed(Mesh mesh)
    {
        ILookup<int, int> rimsFrom = new MeshEdges(mesh).Unmatched().ToLookup(edge => edge.From, edge => edge.To);
        List<Vector3> middlesKm = [];
        List<Facet> patches = [];
        HashSet<int> reached = [];
        foreach (int first in rimsFrom.Select(edges => edges.Key).Where(reached.Add))
        {
            List<int> rim = [first];
            int middle = mesh.VerticesKm.Length + middlesKm.Count;
            for (int next = 0; next < rim.Count; next++)
            {
                int from = rim[next];
                patches.AddRange(rimsFrom[from].Select(to => new Facet(to, from, middle)));
                rim.AddRange(rimsFrom[from].Where(reached.Add));
            }

            middlesKm.Add(rim.Aggregate(Vector3.Zero, (sum, vertex) => sum + mesh.VerticesKm[vertex]) / rim.Count);
        }

        return patches.Count == 0 ? (mesh, 0) : (new([.. mesh.VerticesKm, .. middlesKm], [.. mesh.Facets, .. patches]), middlesKm.Count);
    }
}
