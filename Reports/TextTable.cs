using Vbn.Pipeline.Instruments;

namespace Vbn.Reports;

/// <summary>A table for people, to show in a page or on the terminal.</summary>
internal sealed record TextTable(string Caption, string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>Its cells hold sentences, which a page sets on the left and breaks into lines.</summary>
    public bool IsProse { get; init; }

    public static TextTable OfFailures(IReadOnlyDictionary<FailureCause, long> counts) =>
        Of("Failures by cause", counts, ("Cause", entry => Words.Title(entry.Key)), ("Count", entry => Words.Count(entry.Value)));

    /// <summary>Leaves out the columns whose cells are all "–".</summary>
    public static TextTable Of<T>(string caption, IEnumerable<T> items, params (string Header, Func<T, string> Cell)[] columns)
    {
        T[] rows = [.. items];
        columns = Array.FindAll(columns, column => rows.Length == 0 || rows.Any(row => column.Cell(row) != Words.Blank));
        return new(caption, [.. columns.Select(column => column.Header)],
            [.. rows.Select(row => Array.ConvertAll(columns, column => column.Cell(row)))]);
    }
}
