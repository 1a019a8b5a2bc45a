using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Shapes;
using Vbn.Formats.Shapes;

namespace Vbn.Benchmarks;

/// <summary>
/// Times a frame of a mesh with one ray a pixel, a ray to the Sun from each hit and Lambert's law, here and in Embree, on one thread.
/// </summary>
internal static class RayTimes
{
    private const int Side = 1024, Repeats = 9;

    /// <summary>The body covers about half of the frame, at a phase of 45°.</summary>
    private const double RangeRadii = 8, FocalPx = 3200;

    private static readonly Vec3 Sun = new Vec3(1, 0, -1).Normalized();

    /// <param name="embree">The program that <c>embree_time.c</c> makes.</param>
    /// <param name="shapeFile">Null for a generated shape of about 10,000 facets.</param>
    public static int Run(string embree, string? shapeFile)
    {
        Mesh coarse = shapeFile is null
            ? GeneratedShape.Of(1, Ellipsoid.Triaxial(1.2, 1, 0.9)).Coarsened(12_000)
            : ShapeFile.Read(shapeFile).Mesh;
        foreach (Mesh mesh in (Mesh[])[coarse, coarse.Subdivided().Subdivided().Subdivided()])
        {
            var shape = new MeshShape(mesh);
            Vec3 eyeKm = -RangeRadii * shape.MeanRadiusKm * Vec3.UnitZ;
            float[] image = new float[Side * Side];
            double seconds = Enumerable.Range(0, Repeats).Min(_ => Seconds(shape, eyeKm, image));
            Console.WriteLine($"{mesh.Facets.Length:N0} facets");
            Console.WriteLine($"  vbn                {seconds:F3} s, light {image.Sum(value => (double)value):F0}");
            Console.Write(InEmbree(embree, mesh, eyeKm));
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Seconds(MeshShape shape, Vec3 eyeKm, float[] image)
    {
        const int Tile = SunlitTile.Side;
        var tile = new SunlitTile(shape, eyeKm, Sun);
        Vector3 sun = Sun.ToSingles();
        static Vec3 Direction(Pixel pixel) => new Vec3(pixel.X - (Side - 1) / 2.0, pixel.Y - (Side - 1) / 2.0, FocalPx).Normalized();
        long start = Stopwatch.GetTimestamp();
        for (int corner = 0; corner < Side * Side / (Tile * Tile); corner++)
        {
            (int top, int left) = (corner / (Side / Tile) * Tile, corner % (Side / Tile) * Tile);
            tile.Trace(RayFan.Through(Direction, new(left + (Tile - 1) / 2.0, top + (Tile - 1) / 2.0), 1));
            for (int ray = 0; ray < Tile * Tile && tile.Counts.Unshaded > 0; ray++)
            {
                image[(top + ray / Tile) * Side + left + ray % Tile] =
                    tile.TryGround(ray, out LitGround ground) ? Math.Max(0, Vector3.Dot(ground.Normal, sun)) : 0;
            }
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static string InEmbree(string program, Mesh mesh, Vec3 eyeKm)
    {
        using Process process =
            Process.Start(new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        using (Stream input = process.StandardInput.BaseStream)
        {
            input.Write(MemoryMarshal.AsBytes<int>([mesh.VerticesKm.Length, mesh.Facets.Length, Side, Repeats]));
            input.Write(MemoryMarshal.AsBytes<Vector3>([eyeKm.ToSingles(), Sun.ToSingles(), new((float)FocalPx)]));
            input.Write(MemoryMarshal.AsBytes(mesh.VerticesKm.AsSpan()));
            input.Write(MemoryMarshal.AsBytes(mesh.Facets.AsSpan()));
        }

        return process.StandardOutput.ReadToEnd();
    }
}
