using System.Buffers;
using System.Globalization;
using System.Text;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Render.Labels;

namespace Vbn.Reports.Tables;

/// <summary>
/// One frame's rows of <c>objects.csv</c>. There are thousands, so their numbers are written without the general formatter.
/// </summary>
internal sealed class ObjectRows
{
    public const string Header = "file,kind,id,x_px,y_px,magnitude,signal_dn,radius_px,mask";

    /// <summary>No row's numbers are longer, and none is above the second.</summary>
    private const int MostNumberBytes = 256;
    private const double Largest = 1e14;

    private readonly ArrayBufferWriter<byte> text = new(1 << 16);
    private readonly string file;
    private (ObjectKind Kind, string Name, byte[] Bytes) start;

    private ObjectRows(string file) => this.file = file;

    /// <summary>As UTF-8.</summary>
    public static ReadOnlyMemory<byte> Of(string file, FrameLabels labels)
    {
        var rows = new ObjectRows(file);
        labels.VisitObjects(rows.Add);
        return rows.text.WrittenMemory;
    }

    /// <summary>A comma, and then a number to so many places.</summary>
    private static int Cell(Span<byte> into, double? value, int places)
    {
        into[0] = (byte)',';
        if (value is not { } number)
        {
            return 1;
        }

        int scale = places switch { 0 => 1, 2 => 100, _ => 10_000 };
        long scaled = (long)Math.Round(Math.Min(Math.Abs(number), Largest) * scale);
        into[1] = (byte)'-';
        int length = number < 0 && scaled > 0 ? 2 : 1;
        (scaled / scale).TryFormat(into[length..], out int digits, provider: CultureInfo.InvariantCulture);
        length += digits;
        if (places > 0)
        {
            // The leading 1 keeps the zeros after the point, and is then overwritten by it.
            (scale + scaled % scale).TryFormat(into[length..], out digits, provider: CultureInfo.InvariantCulture);
            into[length] = (byte)'.';
            length += digits;
        }

        return length;
    }

    private void Add(FrameObject one)
    {
        if (start.Kind != one.Kind || start.Name != one.Name)
        {
            // A body's name is the user's own text. The others are ours, and come by the thousand.
            string cells = one.Kind == ObjectKind.Body
                ? CsvOutput.Line(file, one.Kind, one.Name).TrimEnd('\n')
                : $"{file},{KindNames[(int)one.Kind]},{one.Name}";
            start = (one.Kind, one.Name, Encoding.UTF8.GetBytes(cells));
        }

        text.Write(start.Bytes);
        Span<byte> row = text.GetSpan(MostNumberBytes);
        int length = 0;
        one.Number?.TryFormat(row, out length, provider: CultureInfo.InvariantCulture);
        length += Cell(row[length..], one.Position.X, places: 4);
        length += Cell(row[length..], one.Position.Y, places: 4);
        length += Cell(row[length..], one.Magnitude, places: 2);
        length += Cell(row[length..], one.SignalDn, places: 2);
        length += Cell(row[length..], one.RadiusPx, places: 4);
        length += Cell(row[length..], one.Mask, places: 0);
        row[length] = (byte)'\n';
        text.Advance(length + 1);
    }

    private static string[] KindNames { get; } = Array.ConvertAll(Enum.GetValues<ObjectKind>(), kind => StoredJson.Name(kind));
}
