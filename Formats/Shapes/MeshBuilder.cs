using System.Numerics;
using Vbn.Core;
using Vbn.Core.Shapes;

namespace Vbn.Formats.Shapes;

/// <summary>Gathers the vertices and faces of a file, and checks each. Vertices are counted from 0.</summary>
internal sealed class MeshBuilder(string path, double kmPerUnit)
{
    /// <summary>No body is this large, even in metres. Beyond it the squares of single precision overflow.</summary>
    private const double LargestCoordinate = 1e9;

    private readonly List<Vector3> verticesKm = [];
    private readonly List<Facet> facets = [];

    /// <summary>The highest vertex that a face names, and where. A file may list its faces first.</summary>
    private (long Vertex, long Number) highest = (-1, 0);

    public int Vertices => verticesKm.Count;

    /// <summary>What the file's places are counted in.</summary>
    public string PlaceWord { get; set; } = "line";

    /// <summary>Of the place that is being read.</summary>
    public long Number { get; set; }

    public InputException Fault(string faultAndCure) => new($"{path}, {PlaceWord} {Number}: {faultAndCure}");

    public void AddVertex(double x, double y, double z)
    {
        var vertex = new Vec3(x, y, z);
        if (!(vertex.Length < LargestCoordinate))
        {
            throw Fault("the vertex is not three finite numbers of a body's size. Correct it.");
        }

        RequireRoom(verticesKm.Count);
        verticesKm.Add((kmPerUnit * vertex).ToSingles());
    }

    /// <summary>A polygon becomes a fan of facets.</summary>
    public void AddFace(ReadOnlySpan<long> corners)
    {
        if (corners.Length < 3)
        {
            throw Fault($"the face has {corners.Length} corners. Give at least three.");
        }

        foreach (long corner in corners)
        {
            highest = corner < 0 ? throw Fault("the face names a vertex before the first. Check how the vertices are numbered.")
                : corner > highest.Vertex ? (corner, Number)
                : highest;
        }

        for (int corner = 2; corner < corners.Length; corner++)
        {
            RequireRoom(facets.Count);
            facets.Add(new((int)corners[0], (int)corners[corner - 1], (int)corners[corner]));
        }
    }

    public Mesh ToMesh()
    {
        if (facets.Count == 0)
        {
            throw new InputException($"{path}: it has no faces. Give a mesh, as OBJ, PLY or a SPICE DSK of type 2.");
        }

        Number = highest.Number;
        return highest.Vertex < verticesKm.Count
            ? new([.. verticesKm], [.. facets])
            : throw Fault($"the face names a vertex beyond the {verticesKm.Count:N0} that there are. Check that the file is whole.");
    }

    private void RequireRoom(int count)
    {
        if (count == Mesh.MaxFacets)
        {
            throw new InputException($"{path}: it has over {Mesh.MaxFacets:N0} facets or vertices. Give a coarser model.");
        }
    }
}
