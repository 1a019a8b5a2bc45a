using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Formats.Shapes;

/// <summary>Stanford's PLY, as text or in either byte order. Only the vertices' places and the faces' corners are kept.</summary>
internal static class PlyFile
{
    private const string HeaderCure = "Correct it, or export the model again.";
    private const int MaxHeaderBytes = 1 << 20, MaxListLength = 10_000;

    private enum Scalar
    {
        Int8,
        UInt8,
        Int16,
        UInt16,
        Int32,
        UInt32,
        Float32,
        Float64,
    }

    public static bool IsOne(string path)
    {
        using StreamReader reader = InputFile.OpenText(path, ShapeFile.MaxMegabytes);
        Span<char> start = stackalloc char[4];
        return start[..reader.ReadBlock(start)].Trim() is "ply";
    }

    public static void Read(string path, MeshBuilder mesh)
    {
        using StreamReader text = InputFile.OpenText(path, ShapeFile.MaxMegabytes);
        (string format, List<Element> elements) = ReadHeader(text, mesh);
        if (format == "ascii")
        {
            ReadText(text, elements, mesh);
            return;
        }

        using var bytes = new BufferedStream(InputFile.Open(path));
        bytes.Position = HeaderBytes(bytes);
        bool isBigEndian = format == "binary_big_endian";
        mesh.PlaceWord = "byte";
        ReadElements(
            elements, mesh, beginRow: () => mesh.Number = bytes.Position, next: type => NextBinary(bytes, type, isBigEndian, mesh));
    }

    private static (string Format, List<Element> Elements) ReadHeader(StreamReader text, MeshBuilder mesh)
    {
        string? format = null;
        List<Element> elements = [];
        while (true)
        {
            mesh.Number++;
            string line = text.ReadLine() ?? throw mesh.Fault($"the header has no end_header. {HeaderCure}");
            switch (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                case [] or ["ply"] or ["comment" or "obj_info", ..]:
                    break;
                case ["format", "ascii" or "binary_little_endian" or "binary_big_endian", _] words:
                    format = words[1];
                    break;
                case ["element", var name, var count]
                    when int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out int rows):
                    elements.Add(new(name, rows, []));
                    break;
                case ["property", "list", var ofCount, var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, mesh), TypeOf(ofCount, mesh)));
                    break;
                case ["property", var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, mesh), null));
                    break;
                case ["end_header"] when format is not null:
                    bool hasPlaces = elements.Exists(one => one.Name == "vertex" && "xyz".All(axis => one.IndexOf($"{axis}") >= 0));
                    return hasPlaces ? (format, elements) : throw mesh.Fault($"the header gives no vertex with x, y and z. {HeaderCure}");
                default:
                    throw mesh.Fault($"this is not a line of a PLY header, or is out of its place. {HeaderCure}");
            }
        }
    }

    private static Scalar TypeOf(string word, MeshBuilder mesh) => word switch
    {
        "char" or "int8" => Scalar.Int8,
        "uchar" or "uint8" => Scalar.UInt8,
        "short" or "int16" => Scalar.Int16,
        "ushort" or "uint16" => Scalar.UInt16,
        "int" or "int32" => Scalar.Int32,
        "uint" or "uint32" => Scalar.UInt32,
        "float" or "float32" => Scalar.Float32,
        "double" or "float64" => Scalar.Float64,
        _ => throw mesh.Fault($"the property's type is not one of PLY's. {HeaderCure}"),
    };

    /// <summary>
    /// Up to the line ending after end_header. It is CR LF only if the first line's is, as the data may begin with either.
    /// </summary>
    private static int HeaderBytes(Stream bytes)
    {
        byte[] start = new byte[MaxHeaderBytes];
        ReadOnlySpan<byte> header = start.AsSpan(0, bytes.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        ReadOnlySpan<byte> ending = header.StartsWith("ply\r\n"u8) ? "\nend_header\r\n"u8 : "\nend_header\n"u8;
        return header.IndexOf(ending) is >= 0 and int place ? place + ending.Length : (int)Math.Min(int.MaxValue, bytes.Length);
    }

    private static void ReadText(StreamReader text, List<Element> elements, MeshBuilder mesh)
    {
        var words = new LineWords("");
        void RequireEndOfRow()
        {
            if (!words.Next().IsEmpty)
            {
                throw mesh.Fault("the line has more numbers than the header lists. Correct the header's counts or its properties.");
            }
        }

        void BeginRow()
        {
            RequireEndOfRow();
            string? line;
            do
            {
                mesh.Number++;
                line = text.ReadLine() ?? throw EndsEarly(mesh);
            }
            while (string.IsNullOrWhiteSpace(line));
            words = new(line);
        }

        ReadElements(elements, mesh, BeginRow, _ => words.NextNumber(mesh));
        RequireEndOfRow();
    }

    private static void ReadElements(List<Element> elements, MeshBuilder mesh, Action beginRow, Func<Scalar, double> next)
    {
        List<long> corners = [];
        foreach (Element element in elements.Where(one => one.Properties.Count > 0))
        {
            (int x, int y, int z) = (element.IndexOf("x"), element.IndexOf("y"), element.IndexOf("z"));
            int ofCorners = element.Name == "face" ? Math.Max(element.IndexOf("vertex_indices"), element.IndexOf("vertex_index")) : -1;
            double[] values = new double[element.Properties.Count];
            for (int row = 0; row < element.Rows; row++)
            {
                beginRow();
                corners.Clear();
                for (int column = 0; column < values.Length; column++)
                {
                    (_, Scalar type, Scalar? ofCount) = element.Properties[column];
                    long count = ofCount is { } counted ? Whole(next(counted), MaxListLength, mesh) : 1;
                    for (int item = 0; item < count; item++)
                    {
                        values[column] = next(type);
                        if (column == ofCorners)
                        {
                            corners.Add(Whole(values[column], uint.MaxValue, mesh));
                        }
                    }
                }

                if (element.Name == "vertex" && Math.Min(x, Math.Min(y, z)) >= 0)
                {
                    mesh.AddVertex(values[x], values[y], values[z]);
                }
                else if (ofCorners >= 0)
                {
                    mesh.AddFace(CollectionsMarshal.AsSpan(corners));
                }
            }
        }
    }

    private static long Whole(double value, long most, MeshBuilder mesh) => double.IsInteger(value) && value >= 0 && value <= most
        ? (long)value
        : throw mesh.Fault("a count or a vertex's number is not a whole number in its range. Check that the header describes the data.");

    private static double NextBinary(Stream stream, Scalar type, bool isBigEndian, MeshBuilder mesh)
    {
        int size = type switch { Scalar.Int8 or Scalar.UInt8 => 1, Scalar.Int16 or Scalar.UInt16 => 2, Scalar.Float64 => 8, _ => 4 };
        Span<byte> bytes = stackalloc byte[size];
        if (stream.ReadAtLeast(bytes, size, throwOnEndOfStream: false) < size)
        {
            throw EndsEarly(mesh);
        }

        if (isBigEndian)
        {
            bytes.Reverse();
        }

        return type switch
        {
            Scalar.Int8 => (sbyte)bytes[0],
            Scalar.UInt8 => bytes[0],
            Scalar.Int16 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            Scalar.UInt16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            Scalar.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            Scalar.UInt32 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            Scalar.Float32 => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        };
    }

    private static InputException EndsEarly(MeshBuilder mesh) =>
        mesh.Fault("the file ends before all that its header lists. Copy or download it again, in binary mode.");

    /// <param name="TypeOfCount">Null unless it is a list.</param>
    private sealed record Property(string Name, Scalar Type, Scalar? TypeOfCount);

    private sealed record Element(string Name, int Rows, List<Property> Properties)
    {
        public int IndexOf(string property) => Properties.FindIndex(one => one.Name == property);
    }
}
