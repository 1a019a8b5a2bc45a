using System.Globalization;
using System.Text;
using Vbn.Core.Shapes;

namespace Vbn.Tests;

/// <summary>Meshes whose properties are known in closed form.</summary>
internal static class Meshes
{
    /// <summary>Each face by its corners, anticlockwise from outside. Corner i has x, y and z from its three bits.</summary>
    public static readonly int[][] BoxFaces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

    public static Vec3[] BoxCorners(Vec3 halvesKm) =>
        [.. Enumerable.Range(0, 8).Select(bits => Stretched(new(2 * (bits & 1) - 1, (bits & 2) - 1, (bits & 4) / 2 - 1), halvesKm))];

    public static Mesh Box(Vec3 halvesKm) => new(
        Array.ConvertAll(BoxCorners(halvesKm), corner => corner.ToSingles()),
        [.. BoxFaces.SelectMany(face => (Facet[])[new(face[0], face[1], face[2]), new(face[0], face[2], face[3])])]);

    public static Mesh Ellipsoid(Vec3 radiiKm, int subdivisions = 4) => GeneratedShape.UnitSphere(subdivisions)
        .Moved(point => Stretched(point, radiiKm));

    /// <summary>Two unit balls that touch at the centre, along x.</summary>
    public static Mesh Peanut()
    {
        Mesh ball = GeneratedShape.UnitSphere(4);
        int count = ball.VerticesKm.Length;
        return new(
            [.. ball.Moved(point => point + Vec3.UnitX).VerticesKm, .. ball.Moved(point => point - Vec3.UnitX).VerticesKm],
            [.. ball.Facets, .. ball.Facets.Select(facet => new Facet(facet.A + count, facet.B + count, facet.C + count))]);
    }

    public static string Obj(Mesh mesh)
    {
        var text = new StringBuilder();
        Array.ForEach(mesh.VerticesKm, vertex => text.AppendLine(CultureInfo.InvariantCulture, $"v {vertex.X} {vertex.Y} {vertex.Z}"));
        Array.ForEach(mesh.Facets, facet => text.AppendLine(CultureInfo.InvariantCulture, $"f {facet.A + 1} {facet.B + 1} {facet.C + 1}"));
        return text.ToString();
    }

    private static Vec3 Stretched(Vec3 point, Vec3 factors) => new(factors.X * point.X, factors.Y * point.Y, factors.Z * point.Z);
}
