using CsvHelper;
using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Formats.Csv;

/// <summary>Reads a table as people and spreadsheets save it: any common separator, with title, comment or blank rows.</summary>
internal static class CsvInput
{
    private const int MaxMegabytes = 200;
    private const int MaxTitleRows = 50;
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    /// <param name="columns">In lower case. The header is the first row that has them all.</param>
    public static IEnumerable<TableRow> Read(string path, params string[] columns) =>
        Parse(InputFile.ReadText(path, MaxMegabytes), path, columns);

    /// <param name="name">One of <see cref="BundledData"/>.</param>
    public static IEnumerable<TableRow> ReadBundled(string name, params string[] columns)
    {
        using var reader = new StreamReader(BundledData.Open(name));
        return Parse(reader.ReadToEnd(), name, columns);
    }

    /// <param name="path">For errors to name.</param>
    private static IEnumerable<TableRow> Parse(string text, string path, string[] columns)
    {
        static string[] Names(string[] cells) => Array.ConvertAll(cells, cell => cell.TrimStart('#', ' ').ToLowerInvariant());
        bool IsHeader((long Line, string[] Cells) row) => !columns.Except(Names(row.Cells)).Any();

        int found = Array.FindIndex(Separators, candidate => Rows(text, candidate).Take(MaxTitleRows).Any(IsHeader));
        if (found < 0)
        {
            throw new InputException($"{path}, line 1: no header row was found. Begin the table with {string.Join(',', columns)}.");
        }

        char separator = Separators[found];
        (long headerLine, string[] headerCells) = Rows(text, separator).First(IsHeader);
        string[] header = Names(headerCells);
        if (columns.FirstOrDefault(column => header.Count(name => name == column) > 1) is { } repeated)
        {
            throw new InputException($"{path}, line {headerLine}: the column {repeated} stands twice. Keep one.");
        }

        foreach ((long line, string[] cells) in Rows(text, separator).Where(row => row.Line > headerLine && !IsHeader(row)))
        {
            // A decimal comma in an unquoted cell would otherwise lose its fraction unseen.
            if (cells.Skip(header.Length).Any(cell => cell != "") && !cells[0].StartsWith('#'))
            {
                throw new InputException(
                    $"{path}, line {line}: the row has more cells than the header. Put quotes around a cell that holds '{separator}'.");
            }

            if (!cells[0].StartsWith("# ", StringComparison.Ordinal))
            {
                yield return new(path, line, header, cells);
            }
        }
    }

    private static IEnumerable<(long Line, string[] Cells)> Rows(string text, char separator)
    {
        using var reader = CsvReader.FromText(text, new()
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            AllowLineBreaksInQuotes = false,
        });
        while (reader.Read())
        {
            string[] cells = Array.ConvertAll(reader.Current.ToArray(), cell => cell.Trim());
            if (cells.Any(cell => cell != ""))
            {
                yield return (reader.LineNumber, cells);
            }
        }
    }
}
