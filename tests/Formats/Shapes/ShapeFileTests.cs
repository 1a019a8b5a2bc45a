using System.Buffers.Binary;
using System.Text;
using Vbn.Core.Shapes;
using Vbn.Formats.Shapes;

namespace Vbn.Tests;

public sealed class ShapeFileTests : Sandbox
{
    private static readonly Vec3 HalvesKm = new(3, 2, 1);

    [Fact]
    public void AnObjMayHavePolygonsSlashesAndNumbersFromItsEnd()
    {
        string text = "# a box\r\no box\r\nvn 0 0 1\r\n"
            + string.Concat(Meshes.BoxCorners(HalvesKm).Select(corner => $"v  {corner.X}\t{corner.Y} {corner.Z}.0e0\r\n"))
            + string.Concat(Meshes.BoxFaces.Select(face => $"f {face[0] + 1}//1 {face[1] + 1}/1/1 {face[2] - 8} {face[3] + 1}\r\n"));

        MeshShape shape = ShapeFile.Read(Write("box.obj", text));

        Assert.Equal((12, 48, 0), (shape.Mesh.Facets.Length, Math.Round(shape.Mass.VolumeKm3, 6), shape.Repairs.Count));
    }

    [Theory]
    [InlineData("ascii")]
    [InlineData("binary_little_endian")]
    [InlineData("binary_big_endian")]
    public void APlyIsReadInEachOfItsForms(string form)
    {
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(
            $"ply\nformat {form} 1.0\nelement vertex 8\nproperty int red\nproperty int x\nproperty int y\nproperty int z\n"
            + "element face 6\nproperty list int int vertex_indices\nend_header\n")];
        IEnumerable<int[]> rows = Meshes.BoxCorners(HalvesKm).Select(corner => (int[])[10, (int)corner.X, (int)corner.Y, (int)corner.Z])
            .Concat(Meshes.BoxFaces.Select(face => (int[])[4, .. face]));
        foreach (int[] row in rows)
        {
            bytes.AddRange(form == "ascii"
                ? Encoding.ASCII.GetBytes($"{string.Join(' ', row)}\n")
                : row.SelectMany(
                    value => BitConverter.GetBytes(form == "binary_big_endian" ? BinaryPrimitives.ReverseEndianness(value) : value)));
        }

        File.WriteAllBytes(At("box.ply"), [.. bytes]);
        File.WriteAllBytes(At("cut.ply"), [.. bytes[..^10]]);

        Assert.Equal(48, ShapeFile.Read(At("box.ply")).Mass.VolumeKm3, 1e-6);
        Assert.Contains("ends before", Assert.Throws<InputException>(() => ShapeFile.Read(At("cut.ply"))).Message);
    }

    /// <summary>The values are CSPICE's, from dskz02 and dskv02.</summary>
    [Fact]
    public void NaifsPhobosIsReadAsSpiceReadsIt()
    {
        MeshShape shape = ShapeFile.Read(TestData.External("real/shapes/phobos_lores.bds"));

        Assert.Equal((422, 840, 0), (shape.Mesh.VerticesKm.Length, shape.Mesh.Facets.Length, shape.Repairs.Count));
        Assert.Contains(shape.Mesh.VerticesKm, vertex => (vertex.ToVec3() - new Vec3(1.42278634, 0, -8.06902232)).Length < 1e-5);
        Near.Share(11.08, shape.MeanRadiusKm, 0.02);
    }

    /// <summary>Bennu's mean radius is from Barnouin et al. (2019), and Apophis's from Brozović et al. (2018).</summary>
    [Theory]
    [InlineData("g_12570mm_alt_obj_0000n00000_v014.obj", 0.245, 0.01)]
    [InlineData("apophis_g_15618mm_rdr_obj_0000n00000_v001.obj", 0.17, 0.12)]
    public void AnArchivesModelHasThePublishedSize(string name, double radiusKm, double share) =>
        Near.Share(radiusKm, ShapeFile.Read(TestData.External($"real/shapes/{name}")).MeanRadiusKm, share);

    [Fact]
    public void AMeshThatIsInsideOutOrHasAHoleIsMendedWithAWord()
    {
        Mesh ball = Meshes.Ellipsoid(HalvesKm, 3);
        Mesh spoilt = ball with { Facets = [.. ball.Facets.Skip(2).Select((facet, index) => index == 500 ? facet : facet.Reversed)] };

        MeshShape shape = ShapeFile.Read(Write("spoilt.obj", Meshes.Obj(spoilt)));

        Near.Share(MassProperties.Of(ball).VolumeKm3, shape.Mass.VolumeKm3, 1e-3);
        Assert.Empty(new MeshEdges(shape.Mesh).Unmatched());
        Assert.Collection(shape.Repairs, first => Assert.Contains("faced inwards", first), second => Assert.Contains("hole", second));
    }

    [Fact]
    public void HalfABodyIsRefused()
    {
        Mesh ball = Meshes.Ellipsoid(HalvesKm, 3);
        string path =
            Write("half.obj", Meshes.Obj(ball with { Facets = Array.FindAll(ball.Facets, facet => ball.VerticesKm[facet.A].Z > 0) }));

        Assert.Contains("half.obj: the surface is open", Assert.Throws<InputException>(() => ShapeFile.Read(path)).Message);
    }

    [Theory]
    [InlineData("v 0 0 0\nv 1 0 nan\n", "line 2")]
    [InlineData("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n", "line 4: the face names a vertex beyond")]
    [InlineData("v 0 0 0\nf 0 1 2\n", "Count the vertices from 1")]
    [InlineData("solid rock\n", "line 1: this is no vertex")]
    [InlineData("", "no faces")]
    public void ADamagedFileIsRefusedAtItsLine(string text, string mention) =>
        Assert.Contains(mention, Assert.Throws<InputException>(() => ShapeFile.Read(Write("bad.obj", text))).Message);
}
