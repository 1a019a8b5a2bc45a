namespace Vbn.Core.Settings;

/// <summary>Tables that the user names, such as <c>[asteroids.ceres]</c>.</summary>
internal interface INamedTables
{
    IEnumerable<(string Name, object Table)> Tables { get; }

    void Add(string name, object table);

    /// <summary>A copy with one table replaced.</summary>
    INamedTables Replaced(string name, object table);
}

/// <summary>It compares by its contents, so that settings holding one do too.</summary>
internal sealed record Named<T> : INamedTables
    where T : class
{
    private readonly List<(string Name, T Table)> entries = [];

    public IReadOnlyList<(string Name, T Table)> Entries => entries;

    public IEnumerable<(string Name, object Table)> Tables => entries.Select(entry => (entry.Name, (object)entry.Table));

    public void Add(string name, object table) => entries.Add((name, (T)table));

    public INamedTables Replaced(string name, object table) => Changed(name, _ => (T)table);

    /// <summary>A copy with one more table.</summary>
    public Named<T> With(string name, T table)
    {
        Named<T> longer = new();
        longer.entries.AddRange([.. entries, (name, table)]);
        return longer;
    }

    /// <summary>A copy with one table changed.</summary>
    public Named<T> Changed(string name, Func<T, T> change)
    {
        Named<T> copy = new();
        copy.entries.AddRange(entries.Select(entry => entry.Name == name ? (name, change(entry.Table)) : entry));
        return copy;
    }

    /// <summary>Null if no table has the name.</summary>
    public T? Find(string name) => entries.Find(entry => entry.Name == name).Table;

    public bool Equals(Named<T>? other) => other is not null && entries.SequenceEqual(other.entries);

    public override int GetHashCode() => entries.Count;
}
