using System.Reflection;
using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Formats.Toml;

/// <summary>Which record the <c>kind</c> of an instrument's or a sensor's table stands for.</summary>
internal static class InstrumentKinds
{
    public const string Key = "kind";

    private static IEnumerable<InstrumentKindAttribute> All => AppDomain.CurrentDomain.GetAssemblies()
        .Where(assembly => assembly.GetName().Name?.StartsWith("Vbn.", StringComparison.Ordinal) == true)
        .SelectMany(assembly => assembly.GetCustomAttributes<InstrumentKindAttribute>());

    /// <summary>Null for a record that is of no kind.</summary>
    public static string? NameOf(object table) =>
        table.GetType().BaseType is { IsAbstract: true } ? All.FirstOrDefault(kind => kind.Tables.Contains(table.GetType()))?.Name : null;

    /// <param name="family">The abstract record that the table must be.</param>
    /// <param name="prefix">The table's name, and a dot.</param>
    public static Type TypeOf(Type family, TomlNode table, string prefix)
    {
        string? given = (table.Find(Key)?.Value as string)?.Trim();
        InstrumentKindAttribute? kind = All.FirstOrDefault(known => known.Name.Equals(given, StringComparison.OrdinalIgnoreCase));
        string choices = string.Join(" or ", All.Select(known => $"\"{known.Name}\"").Order(StringComparer.Ordinal));
        return kind?.Tables.FirstOrDefault(family.IsAssignableFrom)
            ?? throw new InputException($"{(table.Find(Key) ?? table).Place}: {prefix}{Key} must be {choices}. Write one of them.");
    }
}
