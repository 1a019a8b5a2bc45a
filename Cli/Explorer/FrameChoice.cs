using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Formats.Files;
using Vbn.Pipeline.Instruments;
using Vbn.Reports.Failures;

namespace Vbn.Cli.Explorer;

/// <summary>Which frames a view lists, and in what order.</summary>
/// <param name="Outcome"><c>ok</c>, <c>failed</c>, or a cause.</param>
/// <param name="Where">Conditions such as <c>snr &lt; 10</c>, or a part of a file's name, with commas between them.</param>
internal sealed partial record FrameChoice(
    int? Case, int? Group, int? Body, string? Outcome, string? Where, string? Sort, bool IsDescending)
{
    private const string Failed = "failed";

    public static FrameChoice Of(Query query, FrameTable table) => new(
        query.OneOf("case", table.Analysis.Run.Cases), query.Count("group"), query.OneOf("body", table.BodyNames), query.Text("outcome"),
        query.Text("where"), query.Text("sort"), query.Text("order") == "down");

    /// <exception cref="InputException">A condition or a column is not known.</exception>
    public int[] RowsIn(FrameTable table)
    {
        Func<int, bool>[] tests = [.. Tests(table)];
        List<int> passing = [];
        for (int row = 0; row < table.Rows; row++)
        {
            int passed = 0;
            while (passed < tests.Length && tests[passed](row))
            {
                passed++;
            }

            if (passed == tests.Length)
            {
                passing.Add(row);
            }
        }

        int[] rows = [.. passing];
        if (Sort is null)
        {
            return rows;
        }

        // A row that lacks the figure comes last, either way.
        Func<int, double> key = SortKey(table, Sort);
        double[] keys =
            Array.ConvertAll(rows, row => key(row) is var value && double.IsNaN(value) ? double.MaxValue : IsDescending ? -value : value);
        return Array.ConvertAll(RadixSort.Order(keys), place => rows[place]);
    }

    private static Func<int, double> SortKey(FrameTable table, string name)
    {
        string[] bodies = [.. table.BodyNames.Order(StringComparer.Ordinal)];
        int[] bodyRanks = [.. table.BodyNames.Select(body => Array.IndexOf(bodies, body))];
        return name switch
        {
            "case" => row => table.AddressOf(row).Case,
            "body" => row => bodyRanks[table.BodyOf(row)],
            "outcome" => row => table.GroupsOf(row) is [var first, ..] ? (int)first.Cause + (int)first.Reason / 1000.0 : double.NaN,
            _ => Column(table, name),
        };
    }

    public static Func<int, double> Column(FrameTable table, string name) => table.Columns.GetValueOrDefault(name)
        ?? throw new InputException($"The frames have no figure '{name}'. {Spelling.Suggest(name, [.. table.Columns.Keys])}");

    private static Func<int, bool> Condition(FrameTable table, string text)
    {
        if (Comparison().Match(text) is not { Success: true } match)
        {
            return table.FileOf(0) is not null
                ? row => table.FileOf(row)?.Contains(text, StringComparison.OrdinalIgnoreCase) == true
                : throw new InputException($"'{text}' is not a condition. Write it like snr < 10, with commas between several.");
        }

        Func<int, double> column = Column(table, match.Groups["name"].Value);
        string number = match.Groups["limit"].Value.Replace('−', '-');
        if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double given))
        {
            throw new InputException($"'{text}' does not end in a number. Write it like snr < 10.5, with a decimal point.");
        }

        // The table keeps its figures in single precision.
        double limit = (float)given;
        return match.Groups["sign"].Value switch
        {
            "<" => row => column(row) < limit,
            "<=" => row => column(row) <= limit,
            ">" => row => column(row) > limit,
            ">=" => row => column(row) >= limit,
            _ => row => column(row) == limit,
        };
    }

    [GeneratedRegex(@"^(?<name>[\w.]+)\s*(?<sign><=|>=|<|>|==?)\s*(?<limit>.*)\z")]
    private static partial Regex Comparison();

    private IEnumerable<Func<int, bool>> Tests(FrameTable table)
    {
        if (Case is { } caseIndex)
        {
            yield return row => table.AddressOf(row).Case == caseIndex;
        }

        if (Group is { } number)
        {
            Predicate<FailureGroup> isWanted = group => group.Number == number;
            yield return row => Array.Exists(table.GroupsOf(row), isWanted);
        }

        if (Body is { } body)
        {
            yield return row => table.BodyOf(row) == body;
        }

        if (Outcome is FrameFiles.Solved or Failed)
        {
            bool wantsFailed = Outcome == Failed;
            yield return row => table.GroupsOf(row).Length > 0 == wantsFailed;
        }
        else if (Outcome is not null)
        {
            FailureCause[] causes = Array.FindAll(Enum.GetValues<FailureCause>(), cause => StoredJson.Name(cause) == Outcome);
            Predicate<FailureGroup> isWanted = group => causes.Contains(group.Cause);
            yield return row => Array.Exists(table.GroupsOf(row), isWanted);
        }

        foreach (string condition in Where?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            yield return Condition(table, condition);
        }
    }
}
