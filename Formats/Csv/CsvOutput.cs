using System.Globalization;
using CsvHelper;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Files;

namespace Vbn.Formats.Csv;

/// <summary>Streams a table to a file that appears only once it is whole.</summary>
internal sealed class CsvOutput : IDisposable
{
    private static readonly CsvWriterOptions Options = new() { NewLine = "\n" };

    private readonly AtomicFile file;
    private readonly CsvWriter writer;

    public CsvOutput(string path, string header)
        : this(new AtomicFile(path), header)
    {
    }

    /// <param name="file">It is disposed of with the table.</param>
    public CsvOutput(AtomicFile file, string header)
    {
        this.file = file;
        writer = CsvWriter.Create(file.Stream, Options, true);
        Row([.. header.Split(',')]);
    }

    /// <summary>A table as text, for standard output.</summary>
    public static string Text(string header, params object?[] row) => Line([.. header.Split(',')]) + Line(row);

    /// <summary>One row as text, with its line end.</summary>
    public static string Line(params object?[] cells)
    {
        var text = new StringWriter(CultureInfo.InvariantCulture);
        using (var writer = CsvWriter.Create(text, Options))
        {
            WriteRow(writer, cells);
        }

        return text.ToString();
    }

    /// <summary>A vector or a state fills several columns. Null is an empty cell.</summary>
    public void Row(params object?[] cells) => WriteRow(writer, cells);

    public void Commit()
    {
        writer.Dispose();
        file.Commit();
    }

    /// <summary>The writer is not flushed here, as an uncommitted table is thrown away.</summary>
    public void Dispose() => file.Dispose();

    private static void WriteRow(CsvWriter writer, object?[] cells)
    {
        foreach (string field in cells.SelectMany(Fields))
        {
            // Some spreadsheets split at these too, and would start a new cell there.
            writer.WriteField(field, field.AsSpan().ContainsAny(';', '\t') ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
        }

        writer.EndRecord();
    }

    private static IEnumerable<string> Fields(object? cell) => cell switch
    {
        null => [""],

        // A spreadsheet would run this as a formula.
        string text when text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] => ["'" + text],
        bool flag => [flag ? "true" : "false"],
        Enum choice => [StoredJson.Name(choice)],
        Epoch epoch => [IsoTime.Format(epoch)],
        Vec3(var x, var y, var z) => [.. Fields(x), .. Fields(y), .. Fields(z)],
        StateVector(var position, var velocity) => [.. Fields(position), .. Fields(velocity)],
        _ => [Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""],
    };
}
