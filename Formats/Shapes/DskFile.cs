using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Formats.Shapes;

/// <summary>SPICE's Digital Shape Kernel of type 2, which is plates. Its segments together must be one surface.</summary>
internal static class DskFile
{
    /// <summary>The address of the pointer to the first segment's descriptor, and that descriptor's length.</summary>
    private const int FirstSegmentAt = 2, LinkLength = 8;

    /// <summary>In that descriptor: the next one, and the addresses before the segment's integers and its doubles.</summary>
    private const int NextAt = 1, IntegersAt = 2, DoublesAt = 4;

    /// <summary>Among a segment's doubles, from 0.</summary>
    private const int SurfaceAt = 0, BodyAt = 1, TypeAt = 3, FrameAt = 4, VerticesAt = 34;

    /// <summary>Among its integers, which begin with the numbers of its vertices and its plates.</summary>
    private const int PlatesAt = 10;

    public static void Read(string path, MeshBuilder mesh)
    {
        if (!InputFile.StartsWith(path, "DAS/DSK"))
        {
            throw new InputException($"{path}: this is not a binary DSK. Give a .bds file; NAIF's tobin makes one from a transfer file.");
        }

        using FileStream stream = InputFile.Open(path);
        var das = new DasFile(path, stream);
        HashSet<int> visited = [];
        (double Body, double Surface, double Frame)? first = null;
        mesh.PlaceWord = "segment";
        for (int address = das.IntegersAt(FirstSegmentAt, 1)[0]; address > 0;)
        {
            mesh.Number++;
            int[] link = visited.Add(address) ? das.IntegersAt(address, LinkLength) : throw das.Damaged("its segments form a loop");
            double[] described = das.DoublesAt(link[DoublesAt] + 1L, FrameAt + 1);
            if (described[TypeAt] != 2)
            {
                throw mesh.Fault($"it is of type {described[TypeAt]}, and only plates (type 2) are read. Give a plate model.");
            }

            first ??= (described[BodyAt], described[SurfaceAt], described[FrameAt]);
            if (first != (described[BodyAt], described[SurfaceAt], described[FrameAt]))
            {
                throw mesh.Fault(
                    "it is of another body, surface or frame than the first. Export the one that you want with NAIF's dskexp.");
            }

            ReadPlates(das, link, mesh);
            address = link[NextAt];
        }
    }

    private static void ReadPlates(DasFile das, int[] link, MeshBuilder mesh)
    {
        int[] counts = das.IntegersAt(link[IntegersAt] + 1L, 2);
        double[] vertices = das.DoublesAt(link[DoublesAt] + 1L + VerticesAt, 3L * counts[0]);
        int[] plates = das.IntegersAt(link[IntegersAt] + 1L + PlatesAt, 3L * counts[1]);
        long before = mesh.Vertices - 1;
        for (int start = 0; start < vertices.Length; start += 3)
        {
            mesh.AddVertex(vertices[start], vertices[start + 1], vertices[start + 2]);
        }

        for (int start = 0; start < plates.Length; start += 3)
        {
            mesh.AddFace([before + plates[start], before + plates[start + 1], before + plates[start + 2]]);
        }
    }
}
