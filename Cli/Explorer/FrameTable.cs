using Vbn.Api.Runs.Replaying;
using Vbn.Formats.Files;
using Vbn.Pipeline.Outcomes;
using Vbn.Reports.Failures;

namespace Vbn.Cli.Explorer;

/// <summary>Every frame of a run, column by column, so that millions can be filtered at once. It takes about 100 bytes a frame.</summary>
internal sealed class FrameTable
{
    private readonly List<FrameAddress> addresses = [];
    private readonly List<short> bodies = [];
    private readonly List<string> bodyNames = [""];

    /// <summary>Only a batch has them.</summary>
    private readonly List<string> files = [];

    /// <summary>Null for a frame in which nothing failed.</summary>
    private readonly List<FailureGroup[]?> groups = [];

    public FrameTable(RunRows run)
    {
        Analysis = new(run);
        Measures = Analysis.Present;
        List<float>[] columns = [.. Measures.Select(_ => new List<float>())];
        foreach ((RunRow row, FailureGroup[] failures) in Analysis.Sorted())
        {
            BodyRow? lead = row.Frame.Lead;
            addresses.Add(new(row.Case, row.Sample ?? 0, row.Frame.Frame));
            bodies.Add(NumberOf(lead?.Body.Name ?? ""));
            groups.Add(failures.Length == 0 ? null : failures);
            files.AddRange(row.Frame.File is { } file ? [file] : []);
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Add((float)(Measures[column].Of(row.Frame, lead) ?? double.NaN));
            }
        }

        Columns = Measures.Zip(columns).ToDictionary(one => one.First.Name, one => (Func<int, double>)(row => one.Second[row]));
        Columns["frame"] = row => addresses[row].Frame;
        Columns["sample"] = row => addresses[row].Sample;
    }

    public FailureAnalysis Analysis { get; }

    /// <summary>Those that any frame has.</summary>
    public IReadOnlyList<FrameMeasure> Measures { get; }

    /// <summary>By name, each gives a row's number, or NaN.</summary>
    public Dictionary<string, Func<int, double>> Columns { get; }

    public int Rows => addresses.Count;

    /// <summary>The first is empty, for a frame with no body.</summary>
    public IReadOnlyList<string> BodyNames => bodyNames;

    public FrameAddress AddressOf(int row) => addresses[row];

    /// <summary>Null if the run has no such frame.</summary>
    public int? RowOf(FrameAddress address)
    {
        var order = Comparer<FrameAddress>.Create(
            (one, other) => (one.Sample, one.Case, one.Frame).CompareTo((other.Sample, other.Case, other.Frame)));
        return addresses.BinarySearch(address, order) is >= 0 and int row ? row : null;
    }

    /// <summary>Its place among <see cref="BodyNames"/>.</summary>
    public int BodyOf(int row) => bodies[row];

    public string? FileOf(int row) => files.ElementAtOrDefault(row);

    public FailureGroup[] GroupsOf(int row) => groups[row] ?? [];

    public string OutcomeOf(int row) => groups[row] is [var first, ..] ? StoredJson.Name(first.Cause) : FrameFiles.Solved;

    private short NumberOf(string body)
    {
        if (!bodyNames.Contains(body))
        {
            bodyNames.Add(body);
        }

        return (short)bodyNames.IndexOf(body);
    }
}
