using Vbn.Api.Runs.Replaying;
using Vbn.Formats.Files;
using Vbn.Reports;
using Vbn.Reports.Failures;

namespace Vbn.Cli.Explorer;

/// <summary>The answers that are about many frames: a page of a list, a plot of it, and a frame's place in it. Safe to share.</summary>
internal sealed class FrameLists(FrameTable table)
{
    private const int PageRows = 100;

    /// <summary>A plot has one point for each of these cells that holds any, so it keeps its outliers however many frames it has.</summary>
    private const int PlotColumns = 300, PlotRows = 100;

    private Chosen? last;

    public object Page(Query query)
    {
        int[] rows = RowsOf(query);
        int pages = Math.Max(1, (rows.Length + PageRows - 1) / PageRows);
        int page = Math.Min(query.Count("page") ?? 0, pages - 1);
        return new
        {
            Total = rows.Length,
            Failed = rows.Count(row => table.GroupsOf(row).Length > 0),
            Page = page,
            Pages = pages,
            Rows = rows.Skip(page * PageRows).Take(PageRows).Select(Describe),
        };
    }

    /// <summary>
    /// Each point is x, y, 1 if it failed, and its case, sample and frame. Those that failed come last, to be drawn on top.
    /// </summary>
    public object Plot(Query query)
    {
        (string xName, string yName) = (query.Text("x") ?? "frame", query.Text("y") ?? "frame");
        (Func<int, double> x, Func<int, double> y) = (FrameChoice.Column(table, xName), FrameChoice.Column(table, yName));
        int[] rows = Array.FindAll(RowsOf(query), row => double.IsFinite(x(row) + y(row)));
        Func<int, int> column = Cells(rows, x, xName, PlotColumns), line = Cells(rows, y, yName, PlotRows);
        bool[] isTaken = new bool[2 * PlotColumns * PlotRows];
        List<double[]> points = [];
        foreach (int row in rows)
        {
            int failed = Math.Min(1, table.GroupsOf(row).Length);
            ref bool taken = ref isTaken[(failed * PlotRows + line(row)) * PlotColumns + column(row)];
            if (!taken)
            {
                (int caseIndex, int sample, int frame) = table.AddressOf(row);
                points.Add([x(row), y(row), failed, caseIndex, sample, frame]);
            }

            taken = true;
        }

        return new { Frames = rows.Length, Points = points.OrderBy(point => point[2]) };
    }

    /// <summary>A frame's own row, and its neighbours in a list. One that is not in the list has those of the whole run.</summary>
    public object Place(Query query, FrameAddress address)
    {
        int? own = table.RowOf(address);
        int[] rows = RowsOf(query);
        int place = Array.IndexOf(rows, own ?? -1);
        int? RowAt(int step) => place >= 0 ? (place + step >= 0 && place + step < rows.Length ? rows[place + step] : null)
            : own + step is >= 0 and int row && row < table.Rows ? row : null;
        return new
        {
            Row = own is { } known ? Describe(known) : null,
            Place = place >= 0 ? place : (int?)null,
            Total = rows.Length,
            Previous = RowAt(-1) is { } previous ? table.AddressOf(previous) : (FrameAddress?)null,
            Next = RowAt(1) is { } next ? table.AddressOf(next) : (FrameAddress?)null,
        };
    }

    private static string Brief(FailureGroup group)
    {
        string cause = Words.Title(group.Cause);
        string reason = StoredJson.Name(group.Reason).Replace('_', ' ');
        return group.Reason == FailureReason.Other || cause.EndsWith(reason, StringComparison.Ordinal) ? cause : $"{cause}: {reason}";
    }

    private Func<int, int> Cells(int[] rows, Func<int, double> value, string name, int cells)
    {
        FrameMeasure? measure = table.Measures.FirstOrDefault(one => one.Name == name);
        double Place(double figure) => measure?.Place(figure) ?? figure;
        double least = Place(rows.Select(value).DefaultIfEmpty().Min());
        double span = Place(rows.Select(value).DefaultIfEmpty().Max()) - least;
        return row => span > 0 ? Math.Clamp((int)(cells * (Place(value(row)) - least) / span), 0, cells - 1) : 0;
    }

    /// <summary>A view asks for the same list several times.</summary>
    private int[] RowsOf(Query query)
    {
        var choice = FrameChoice.Of(query, table);
        Chosen chosen = last is { } known && known.Choice == choice ? known : new(choice, choice.RowsIn(table));
        last = chosen;
        return chosen.Rows;
    }

    private object Describe(int row) => new
    {
        Address = table.AddressOf(row),
        File = table.FileOf(row),
        Body = table.BodyNames[table.BodyOf(row)],
        Outcome = table.OutcomeOf(row),
        Reason = table.GroupsOf(row) is [var first, ..] ? Brief(first) : "",
        Groups = table.GroupsOf(row).Select(group => group.Number),
        Figures = table.Measures.Select(measure => measure.Rounded(table.Columns[measure.Name](row))),
    };

    private sealed record Chosen(FrameChoice Choice, int[] Rows);
}
