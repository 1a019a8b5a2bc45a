using Vbn.Core;

namespace Vbn.Formats;

/// <summary>
/// Settings as sorted, dotted keys, each with its value as text. Neither the way a file spelled them nor the layout of their records
/// shows in it. The order of tables that the user names does, as it decides which random numbers each gets.
/// </summary>
internal sealed class CanonicalSettings
{
    private readonly SortedDictionary<string, string> values = new(StringComparer.Ordinal);

    /// <param name="prefix">Empty, or ending in a dot.</param>
    public void Add(string prefix, object settings)
    {
        if (settings is INamedTables named)
        {
            AddInOrder(prefix, [.. named.Tables]);
            return;
        }

        foreach (SettingKey key in SettingKey.Of(settings.GetType()))
        {
            if (key.Property.GetValue(settings) is not { } value)
            {
                continue;
            }

            if (key.IsTable)
            {
                Add($"{prefix}{key.Name}.", value);
            }
            else
            {
                values[prefix + key.Name] = TomlWriter.Value(SettingsWriter.Node(value));
            }
        }

        // A file that has a checksum is the same file wherever it is kept.
        if (Has(prefix + "sha256"))
        {
            Remove(prefix + "file");
        }
    }

    public void AddInOrder(string prefix, IReadOnlyList<(string Name, object Table)> tables)
    {
        if (tables.Count > 0)
        {
            List<TomlNode> names = [.. tables.Select(entry => SettingsWriter.Node(entry.Name))];
            values[prefix.TrimEnd('.')] = TomlWriter.Value(new(names, ""));
        }

        foreach ((string name, object table) in tables)
        {
            Add($"{prefix}{name}.", table);
        }
    }

    public bool Has(string key) => values.ContainsKey(key);

    public void Remove(string key) => values.Remove(key);

    /// <summary>Those whose values differ, or which only one side has. The least deeply nested come first.</summary>
    public IEnumerable<string> KeysThatDiffer(CanonicalSettings other) => values.Keys.Union(other.values.Keys)
        .Where(key => values.GetValueOrDefault(key) != other.values.GetValueOrDefault(key))
        .OrderBy(key => key.Count(letter => letter == '.'));
}
