using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Comparing;

/// <param name="Key">That of its sweep, or <see cref="CaseGrid.CasesKey"/> for the named cases.</param>
/// <param name="Values">As they were given, in their order.</param>
internal sealed record GridAxis(string Key, IReadOnlyList<string> Values)
{
    /// <summary>Null unless every value is a number.</summary>
    public double[]? Numbers { get; } = Values.All(value => double.TryParse(value, CultureInfo.InvariantCulture, out _))
        && Key != CaseGrid.CasesKey
        ? [.. Values.Select(value => double.Parse(value, CultureInfo.InvariantCulture))]
        : null;

    public string Label => Key == CaseGrid.CasesKey ? "Case" : CaseDifferences.LabelOf(Key);
}

/// <summary>The cases of a campaign's sweeps, as a grid. A run keeps no more of its sweeps than the names of their cases.</summary>
internal sealed partial class CaseGrid
{
    public const string CasesKey = "named_case";

    private readonly Dictionary<CaseStatistics, string[]> places;

    private CaseGrid(IReadOnlyList<GridAxis> axes, Dictionary<CaseStatistics, string[]> places)
    {
        Axes = axes;
        this.places = places;
    }

    public IReadOnlyList<GridAxis> Axes { get; }

    public IEnumerable<CaseStatistics> Cases => places.Keys;

    /// <summary>Null unless the cases are every combination of some swept values.</summary>
    public static CaseGrid? Of(IReadOnlyList<CaseStatistics> cases)
    {
        (string Key, string Value)[][] named = [.. cases.Select(one => PartsOf(one.Case.Name))];
        string[] keys = [.. named[0].Select(part => part.Key)];
        if (keys is [CasesKey] || named.Any(parts => !parts.Select(part => part.Key).SequenceEqual(keys)))
        {
            return null;
        }

        GridAxis[] axes = [.. keys.Select((key, axis) => new GridAxis(key, [.. named.Select(parts => parts[axis].Value).Distinct()]))];
        return cases.Count > 1 && axes.Aggregate(1L, (count, axis) => count * axis.Values.Count) == cases.Count
            ? new(axes, cases.Zip(named).ToDictionary(one => one.First, one => Array.ConvertAll(one.Second, part => part.Value)))
            : null;
    }

    public string ValueOf(CaseStatistics one, GridAxis axis) => places[one][Axes.Index().First(other => other.Item == axis).Index];

    /// <summary>Such as "exposure 100 ms", for the values that a case has on some axes.</summary>
    public string Describe(CaseStatistics one, IEnumerable<GridAxis> axes) => string.Join(
        ", ", axes.Select(axis => axis.Key == CasesKey ? ValueOf(one, axis) : $"{axis.Key.Split('.')[^1]} = {ValueOf(one, axis)}"));

    private static (string Key, string Value)[] PartsOf(string name) =>
    [
        .. BeforeKey().Split(name).Select(part =>
            Assignment().Match(part) is { Success: true } match ? (match.Groups[1].Value, match.Groups[2].Value) : (CasesKey, part)),
    ];

    [GeneratedRegex(@" (?=[\w.-]+=)")]
    private static partial Regex BeforeKey();

    [GeneratedRegex(@"^([\w.-]+)=(.*)\z", RegexOptions.Singleline)]
    private static partial Regex Assignment();
}
