using System.Numerics;
using System.Runtime.CompilerServices;
using Vbn.Core.Shapes;

namespace Vbn.Render.Bodies;

/// <summary>
/// A body's mesh as it really is in one sample: divided, raised by its terrain and painted. Terrain that its facets can hold casts shadows
/// and shows on the limb. Finer terrain only tilts the ground. Safe to share between threads.
/// </summary>
internal sealed class TrueSurface
{
    /// <summary>A mesh is divided until its edges are this short in the image, or it would have more than this many facets.</summary>
    private const double EdgePx = 1.5;
    private const int MostFacets = 800_000;

    /// <summary>An octave needs this many edges across a cell to be drawn as heights, and this many pixels to be drawn at all.</summary>
    private const double EdgesInCell = 5, PixelsInCell = 1.5;

    /// <summary>Each octave that is finer than the facets has this share of the markings' contrast.</summary>
    private const double MottlingShare = 0.15;

    private readonly Terrain terrain;
    private readonly float[] albedos;
    private readonly int raisedOctaves;
    private readonly float mottlingContrast;
    private readonly bool isPlain;

    /// <param name="divisions">How often each facet is made four.</param>
    public TrueSurface(MeshShape shape, Appearance looks, int divisions)
    {
        terrain = new(looks.TerrainSeed, shape.MeanRadiusKm, looks.ReliefKm);
        mottlingContrast = (float)(MottlingShare * looks.Contrast);
        isPlain = looks.ReliefKm == 0 && mottlingContrast == 0;
        Mesh mesh = shape.Mesh;
        for (int division = 0; division < divisions; division++)
        {
            mesh = Rounded(mesh, (float)looks.ReliefKm / (1 << (2 * division)));
        }

        double edgeKm = mesh.EdgeKm;
        raisedOctaves = (int)terrain.OctavesDownTo(EdgesInCell * edgeKm);
        albedos = Array.ConvertAll(
            mesh.VerticesKm, pointKm => (float)looks.Albedo(pointKm.ToVec3().Normalized(), edgeKm / shape.MeanRadiusKm));
        Shape = looks.ReliefKm == 0 && divisions == 0 ? shape : new(Raised(mesh));
    }

    public MeshShape Shape { get; }

    /// <param name="pixelKm">The width of a pixel on the nearest ground.</param>
    public static int DivisionsFor(MeshShape shape, double pixelKm)
    {
        double wanted = Math.Ceiling(Math.Log2(shape.EdgeKm / (EdgePx * pixelKm)));
        double allowed = Math.Floor(Math.Log((double)MostFacets / shape.Mesh.Facets.Length, 4));
        return (int)Math.Max(0, Math.Min(wanted, allowed));
    }

    /// <summary>How many octaves of terrain show in pixels of some width.</summary>
    public double OctavesFor(double pixelKm) => isPlain ? 0 : terrain.OctavesDownTo(PixelsInCell * pixelKm) - 1;

    /// <summary>The normal and the relative albedo, with the terrain that is finer than the facets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector3 Normal, float Albedo) Of(in LitGround ground, double octaves)
    {
        float albedo = ground.Place.Blend(albedos);
        if (octaves <= raisedOctaves)
        {
            return (ground.Normal, albedo);
        }

        Ground fine = terrain.At(ground.PointKm, ground.Normal, raisedOctaves, octaves);
        Vector3 slope = fine.Slope - Vector3.Dot(fine.Slope, ground.Normal) * ground.Normal;
        return (Vector3.Normalize(ground.Normal - slope), albedo * Math.Max(0, 1 + mottlingContrast * fine.Mottling));
    }

    /// <summary>Real ground curves between a model's vertices. Each new one lies on the cubic that their normals give.</summary>
    /// <param name="mostBulgeKm">It keeps the sharp edges of a coarse model from swelling.</param>
    private static Mesh Rounded(Mesh mesh, float mostBulgeKm)
    {
        Vector3[] normals = mesh.VertexNormals();
        return mesh.Subdivided((from, to) =>
        {
            Vector3 edgeKm = mesh.VerticesKm[to] - mesh.VerticesKm[from];
            Vector3 bulgeKm = (Vector3.Dot(edgeKm, normals[to]) * normals[to] - Vector3.Dot(edgeKm, normals[from]) * normals[from]) / 8;
            float kept = bulgeKm.Length() > mostBulgeKm ? mostBulgeKm / bulgeKm.Length() : 1;
            return mesh.VerticesKm[from] + edgeKm / 2 + kept * bulgeKm;
        });
    }

    private Mesh Raised(Mesh mesh)
    {
        Vector3 Lifted(Vector3 pointKm, Vector3 up) => pointKm + terrain.At(pointKm, up, 0, raisedOctaves).HeightKm * up;
        return mesh with { VerticesKm = [.. mesh.VerticesKm.Zip(mesh.VertexNormals(), Lifted)] };
    }
}
