using Vbn.Core;
using Vbn.Formats.Toml;

namespace Vbn.Api.Inputs;

/// <summary>
/// Turns <c>[sweep]</c> into cases. It has a key and its values, or tables that each have theirs, or both. Several make a grid.
/// </summary>
internal static class SweepInput
{
    public const string Key = "sweep";

    private const string KeyKey = "key", ValuesKey = "values";

    /// <summary>The first sweep changes slowest, and the cases fastest.</summary>
    public static IEnumerable<(string Name, TomlNode Changes)> Swept((string Name, TomlNode Changes)[] cases, TomlNode? sweep)
    {
        if (sweep is null)
        {
            return cases;
        }

        IEnumerable<(string Key, TomlNode Value)[]> grid = [[]];
        HashSet<string> keys = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string key, List<TomlNode> values, string place) in Axes(sweep))
        {
            if (!keys.Add(key))
            {
                throw new InputException($"{place}: {key} is swept twice. Give all its values in one sweep.");
            }

            grid = grid.SelectMany(earlier => values.Select(value => ((string, TomlNode)[])[.. earlier, (key, value)]));
        }

        return from point in grid
               from one in cases
               let name = string.Join(' ', point.Select(set => $"{set.Key}={Short(set.Value)}"))
               let changes = point.Aggregate(one.Changes, (all, set) => all.Overlaid(set.Value.NestedAt(set.Key.Split('.'))))
               select (cases.Length > 1 ? $"{one.Name} {name}" : name, changes with { Place = point[^1].Value.Place });
    }

    /// <summary>The sweeps of a command line replace all those of the file.</summary>
    public static TomlNode? Chosen(TomlNode settings, Overrides overrides) =>
        overrides.Root.Find(Key) is { } given && given.Find(KeyKey) is not null && given.Find(ValuesKey) is not null
            ? given
            : settings.Find(Key);

    private static IEnumerable<(string Key, List<TomlNode> Values, string Place)> Axes(TomlNode sweep)
    {
        TomlNode[] named = [.. sweep.Table?.Values.Where(node => node.Table is not null) ?? []];
        TomlNode own = sweep.Where(key => sweep.Find(key)?.Table is null);
        IEnumerable<TomlNode> tables = own.Table?.Count > 0 || named.Length == 0 ? named.Prepend(own) : named;
        return tables.Select(table =>
            table.Table?.Count == 2 && table.Find(KeyKey)?.Value is string key
                && table.Find(ValuesKey)?.Value is List<TomlNode> { Count: > 0 } values
                ? (key, values, table.Place)
                : throw new InputException(
                    $"{table.Place}: [sweep] takes two keys. Write them like key = \"optics.exposure_ms\" and values = [100, 400]. "
                    + "For a grid, give each sweep a table of its own, such as [sweep.exposure]."));
    }

    private static string Short(TomlNode value) => value.Value switch
    {
        string text => text,
        double number => $"{number}",
        _ => TomlWriter.Value(value),
    };
}
