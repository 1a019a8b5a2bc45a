using System.Globalization;
using System.Runtime.InteropServices;
using Vbn.Formats.Files;

namespace Vbn.Formats.Shapes;

/// <summary>Wavefront's OBJ, which is also the form of the plate models in the PDS.</summary>
internal static class ObjFile
{
    /// <summary>They say how a surface is drawn, and not where it lies.</summary>
    private static readonly string[] PassedOver = ["vt", "vn", "vp", "g", "o", "s", "l", "p", "mg", "mtllib", "usemtl", "maplib", "usemap"];

    public static void Read(string path, MeshBuilder mesh)
    {
        using StreamReader reader = InputFile.OpenText(path, ShapeFile.MaxMegabytes);
        List<long> corners = [];
        while (reader.ReadLine() is { } line)
        {
            mesh.Number++;
            while (line.EndsWith('\\') && !line.Contains('#', StringComparison.Ordinal) && reader.ReadLine() is { } more)
            {
                mesh.Number++;
                line = $"{line[..^1]} {more}";
            }

            var words = new LineWords(line.IndexOf('#', StringComparison.Ordinal) is >= 0 and int comment ? line[..comment] : line);
            ReadOnlySpan<char> keyword = words.Next();
            if (keyword is "v" or "V")
            {
                mesh.AddVertex(words.NextNumber(mesh), words.NextNumber(mesh), words.NextNumber(mesh));
            }
            else if (keyword is "f" or "F")
            {
                ReadCorners(ref words, corners, mesh);
                mesh.AddFace(CollectionsMarshal.AsSpan(corners));
            }
            else if (!keyword.IsEmpty && !PassedOver.Contains(keyword.ToString(), StringComparer.OrdinalIgnoreCase))
            {
                throw mesh.Fault("this is no vertex (v) and no face (f). Give a mesh, as OBJ, PLY or a SPICE DSK of type 2.");
            }
        }
    }

    /// <summary>A corner may name its texture and its normal after a slash. One below zero counts back from the last vertex.</summary>
    private static void ReadCorners(ref LineWords words, List<long> corners, MeshBuilder mesh)
    {
        corners.Clear();
        for (ReadOnlySpan<char> word = words.Next(); !word.IsEmpty; word = words.Next())
        {
            ReadOnlySpan<char> number = word.IndexOf('/') is >= 0 and int slash ? word[..slash] : word;
            if (!long.TryParse(number, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long vertex) || vertex == 0)
            {
                throw mesh.Fault("a corner of the face is not the number of a vertex. Count the vertices from 1.");
            }

            corners.Add(vertex > 0 ? vertex - 1 : mesh.Vertices + vertex);
        }
    }
}
