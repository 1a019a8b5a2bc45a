using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Fits;

/// <summary>The rows and the heap of a binary table (FITS standard 4.0, section 7.3), as far as compressed images need them.</summary>
internal sealed partial class FitsTable
{
    private const int MaxColumns = 999;

    private readonly Dictionary<string, Column> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly byte[] data;
    private readonly long rowBytes, heapOffset;

    /// <param name="maxBytes">The most that the table can reasonably hold.</param>
    public FitsTable(Stream stream, long offsetBytes, FitsHeader header, long maxBytes)
    {
        rowBytes = header.Count("NAXIS1");
        RowCount = header.Count("NAXIS2");
        double dataBytes = (double)rowBytes * RowCount + header.Count("PCOUNT");
        ImageLimits.RequireBytes(stream, offsetBytes + dataBytes);
        if (dataBytes > Math.Min(maxBytes, Array.MaxLength))
        {
            throw new InvalidDataException("its table of tiles is far larger than its image");
        }

        heapOffset = header.Count("THEAP", rowBytes * RowCount);
        ReadColumns(header);
        data = new byte[(int)dataBytes];
        stream.Position = offsetBytes;
        stream.ReadExactly(data);
    }

    public long RowCount { get; }

    public bool Has(string name) => columns.ContainsKey(name);

    /// <summary>Null if there is no such column.</summary>
    public double? Number(int row, string name) =>
        columns.GetValueOrDefault(name) is { } column ? Cell(row, column, column.Type, element: 0) : null;

    /// <summary>The bytes of a variable-length array. Empty if there is no such column.</summary>
    public ArraySegment<byte> HeapArray(int row, string name)
    {
        if (columns.GetValueOrDefault(name) is not { DescriptorBytes: > 0 } column)
        {
            return ArraySegment<byte>.Empty;
        }

        var descriptor = new SampleType(SampleKind.Unsigned, column.DescriptorBytes / 2, IsBigEndian: true);
        double length = Cell(row, column, descriptor, element: 0) * column.Type.Bytes;
        double start = heapOffset + Cell(row, column, descriptor, element: 1);
        if (length == 0)
        {
            return ArraySegment<byte>.Empty;
        }

        return start + length <= data.Length
            ? new(data, (int)start, (int)length)
            : throw new InvalidDataException($"tile {row + 1} lies outside its table");
    }

    /// <summary>Of a column's elements.</summary>
    public SampleType TypeOf(string name) => columns[name].Type;

    private double Cell(int row, Column column, SampleType type, int element)
    {
        Span<double> value = [0];
        type.Decode(data.AsSpan((int)(row * rowBytes + column.OffsetBytes) + element * type.Bytes), type.Bytes, value);
        return value[0];
    }

    private void ReadColumns(FitsHeader header)
    {
        long offsetBytes = 0;
        for (int field = 1; field <= Math.Min(header.Count("TFIELDS"), MaxColumns); field++)
        {
            Match form = Form().Match(header[$"TFORM{field}"] ?? "");
            if (!form.Success)
            {
                throw new InvalidDataException($"TFORM{field} is not valid");
            }

            SampleType type = form.Groups["type"].Value switch
            {
                "I" => new(SampleKind.Signed, 2, IsBigEndian: true),
                "J" => new(SampleKind.Signed, 4, IsBigEndian: true),
                "K" => new(SampleKind.Signed, 8, IsBigEndian: true),
                "E" => new(SampleKind.Float, 4, IsBigEndian: true),
                "D" => new(SampleKind.Float, 8, IsBigEndian: true),
                _ => new(SampleKind.Unsigned, 1, IsBigEndian: true),
            };
            int descriptorBytes = form.Groups["descriptor"].Value switch { "P" => 8, "Q" => 16, _ => 0 };
            int repeat = form.Groups["repeat"].Success ? int.Parse(form.Groups["repeat"].Value, CultureInfo.InvariantCulture) : 1;
            if (repeat > 0)
            {
                columns.TryAdd(header[$"TTYPE{field}"] ?? "", new(offsetBytes, type, descriptorBytes));
            }

            offsetBytes += repeat * (descriptorBytes > 0 ? descriptorBytes : type.Bytes);
        }

        if (offsetBytes != rowBytes)
        {
            throw new InvalidDataException("NAXIS1 does not agree with the table's columns");
        }
    }

    [GeneratedRegex("^(?<repeat>[0-9]{1,6})?(?<descriptor>[PQ])?(?<type>[LABIJKED])")]
    private static partial Regex Form();

    /// <param name="DescriptorBytes">Zero unless the column points into the heap.</param>
    private sealed record Column(long OffsetBytes, SampleType Type, int DescriptorBytes);
}
