using Vbn.Core;
using Vbn.Core.Shapes;
using Vbn.Formats.Files;

namespace Vbn.Formats.Shapes;

/// <summary>Reads a shape model, whose form is told by its content, and makes it a closed surface.</summary>
internal static class ShapeFile
{
    public const int MaxMegabytes = 2000;

    /// <param name="kmPerUnit">The file's unit of length.</param>
    public static MeshShape Read(string path, double kmPerUnit = 1)
    {
        var built = new MeshBuilder(path, kmPerUnit);
        if (InputFile.StartsWith(path, "DAS/") || InputFile.StartsWith(path, "DASETF"))
        {
            DskFile.Read(path, built);
        }
        else if (PlyFile.IsOne(path))
        {
            PlyFile.Read(path, built);
        }
        else
        {
            ObjFile.Read(path, built);
        }

        Mesh given = built.ToMesh();
        (Mesh mesh, List<string> repairs) = InputException.At(path, () => MeshRepair.Mended(given));
        return new(mesh) { Repairs = [.. repairs.Select(repair => $"{path}: {repair}.")] };
    }
}
