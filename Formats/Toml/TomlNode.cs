namespace Vbn.Formats.Toml;

/// <summary>A TOML value that remembers where it was written, so that an error can point there.</summary>
/// <param name="Value">A string, long, double, bool, <see cref="TomlTable"/> or list of nodes. A date is its text.</param>
/// <param name="Place">Such as "earth.toml, line 12", or "--set".</param>
internal sealed record TomlNode(object Value, string Place)
{
    public TomlTable? Table => Value as TomlTable;

    /// <summary>It stands in for a default: it replaces nothing that was given, and is passed over where its key has no place.</summary>
    public bool IsFallback { get; init; }

    /// <summary>This node with another laid over it. Tables merge key by key, and anything else is replaced.</summary>
    public TomlNode Overlaid(TomlNode other)
    {
        if (Table is null || other.Table is null)
        {
            return other.IsFallback ? this : other;
        }

        var merged = new TomlTable(FieldOfViewKey.Beneath(this, other).Table ?? Table);
        foreach ((string key, TomlNode node) in other.Table)
        {
            merged[key] = merged.TryGetValue(key, out TomlNode? under) ? under.Overlaid(node) : node;
        }

        return (IsFallback ? other : this) with { Value = merged };
    }

    /// <summary>This table with only the keys that pass a test.</summary>
    public TomlNode Where(Func<string, bool> keeps) =>
        this with { Value = new TomlTable((Table ?? []).Where(entry => keeps(entry.Key.ToLowerInvariant()))) };

    public TomlNode? Find(string key) => Table?.GetValueOrDefault(key);

    /// <summary>The node at a dotted path, or null.</summary>
    public TomlNode? At(IEnumerable<string> path) => path.Aggregate((TomlNode?)this, (node, key) => node?.Find(key));

    /// <summary>This table without the node at a dotted path.</summary>
    public TomlNode Without(ReadOnlySpan<string> path)
    {
        if (Table is null || Find(path[0]) is not { } inner)
        {
            return this;
        }

        var rest = new TomlTable(Table);
        if (path.Length == 1)
        {
            rest.Remove(path[0]);
        }
        else
        {
            rest[path[0]] = inner.Without(path[1..]);
        }

        return this with { Value = rest };
    }

    /// <summary>
    /// A path that this node gave. One in a file is from that file's folder, and one on the command line from the working folder.
    /// </summary>
    public string AsPath(string text, string? filePath) =>
        Path.Combine(Place == "--set" ? "" : Path.GetDirectoryName(filePath) ?? "", text);

    /// <summary>A new root table, which holds this node at a dotted path.</summary>
    public TomlNode NestedAt(IEnumerable<string> path) =>
        path.Reverse().Aggregate(this, (inner, key) => new(new TomlTable { [key] = inner }, Place) { IsFallback = IsFallback });
}

/// <summary>Keys keep their order, and match in any letter case.</summary>
internal sealed class TomlTable(IEnumerable<KeyValuePair<string, TomlNode>> entries)
    : OrderedDictionary<string, TomlNode>(entries, StringComparer.OrdinalIgnoreCase)
{
    public TomlTable()
        : this([])
    {
    }
}
