using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Formats.Toml;

/// <summary>
/// Settings as sorted, dotted keys, each with its value. Neither the way a file spelled them nor the layout of their records shows in
/// it. The order of tables that the user names does, as it decides which random numbers each gets.
/// </summary>
internal sealed class CanonicalSettings
{
    /// <summary>Earlier releases held a time as one double, and rounded it again at each change of time scale.</summary>
    public const double TimeRoundingS = 1e-6;

    /// <summary>Of a fitted number, or of 1 if that is more.</summary>
    private const double FitRoundingShare = 1e-9;

    /// <summary>Each is an <see cref="Epoch"/> or a <see cref="TomlNode"/>.</summary>
    private readonly SortedDictionary<string, object> values = new(StringComparer.Ordinal);

    /// <param name="prefix">Empty, or ending in a dot.</param>
    public void Add(string prefix, object settings)
    {
        if (settings is INamedTables named)
        {
            AddInOrder(prefix, [.. named.Tables]);
            return;
        }

        if (InstrumentKinds.NameOf(settings) is { } kind)
        {
            values[prefix + InstrumentKinds.Key] = kind;
        }

        foreach ((SettingKey key, object value) in SettingKey.ValuesOf(settings))
        {
            if (key.IsTable)
            {
                Add($"{prefix}{key.Name}.", value);
            }
            else
            {
                values[prefix + key.Name] = value is Epoch ? value : SettingsWriter.Node(value);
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
            values[prefix.TrimEnd('.')] = new TomlNode(names, "");
        }

        foreach ((string name, object table) in tables)
        {
            Add($"{prefix}{name}.", table);
        }
    }

    public bool Has(string key) => values.ContainsKey(key);

    public void Remove(string key) => values.Remove(key);

    /// <summary>Those whose values differ, or which only one side has. The least deeply nested come first.</summary>
    /// <param name="isFitted">Whether a key's numbers may have come from a fit, so that their last digits do not count.</param>
    public IEnumerable<string> KeysThatDiffer(CanonicalSettings other, Func<string, bool> isFitted) => values.Keys.Union(other.values.Keys)
        .Where(key => !AreSame(values.GetValueOrDefault(key), other.values.GetValueOrDefault(key), isFitted(key)))
        .OrderBy(key => key.Count(letter => letter == '.'));

    private static bool AreSame(object? one, object? other, bool isFitted) => (one, other) switch
    {
        (Epoch first, Epoch second) => Math.Abs(first.SecondsSince(second)) < TimeRoundingS,
        (TomlNode { Value: double first }, TomlNode { Value: double second }) when isFitted =>
            Math.Abs(first - second) <= FitRoundingShare * Math.Max(1, Math.Abs(first)),
        (TomlNode { Value: List<TomlNode> first }, TomlNode { Value: List<TomlNode> second }) =>
            first.Count == second.Count && first.Zip(second).All(pair => AreSame(pair.First, pair.Second, isFitted)),
        (TomlNode first, TomlNode second) => TomlWriter.Value(first) == TomlWriter.Value(second),
        _ => false,
    };
}
