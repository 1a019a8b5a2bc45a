using System.Reflection;
using System.Runtime.CompilerServices;

namespace Vbn.Core.Settings;

/// <summary>Reaches one number of some settings by its dotted key, such as <c>optics.exposure_ms</c>.</summary>
internal static class SettingPath
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly MethodInfo Clone =
        typeof(object).GetMethod(nameof(MemberwiseClone), Members) ?? throw new MissingMethodException(nameof(MemberwiseClone));

    /// <summary>The values that a key may take. Null if it is no number of these settings.</summary>
    public static WithinAttribute? RangeOf(object settings, string key)
    {
        WithinAttribute? range = null;
        Changed(settings, key.Split('.'), property =>
        {
            range = property.GetCustomAttribute<WithinAttribute>() ?? new(double.MinValue, double.MaxValue);
            return null;
        });
        return range;
    }

    /// <summary>A copy with that number changed. The key must be one that <see cref="RangeOf"/> knows.</summary>
    /// <returns>The copy, and the value as it was set: within its range, and rounded for a whole number.</returns>
    public static (T Settings, double Value) With<T>(T settings, string key, double value)
        where T : class
    {
        object? changed = Changed(settings, key.Split('.'), property =>
        {
            WithinAttribute? range = property.GetCustomAttribute<WithinAttribute>();
            bool isWhole = TypeOf(property) == typeof(int);
            value = Math.Clamp(isWhole ? Math.Round(value) : value, range?.Min ?? double.MinValue, range?.Max ?? double.MaxValue);
            return isWhole ? (int)value : (object)value;
        });
        return (changed as T ?? throw new ArgumentException($"{key} is no number of the settings.", nameof(key)), value);
    }

    /// <returns>Null if there is no such key, or it was given no value.</returns>
    private static object? Changed(object table, ArraySegment<string> path, Func<PropertyInfo, object?> valueFor)
    {
        if (table is INamedTables named)
        {
            object? inner = named.Tables.FirstOrDefault(entry => entry.Name == path[0]).Table;
            return inner is not null && path.Count > 1 && Changed(inner, path[1..], valueFor) is { } entry
                ? named.Replaced(path[0], entry)
                : null;
        }

        foreach (PropertyInfo property in table.GetType().GetProperties(Members).Where(property => property.CanWrite))
        {
            if (NewValue(table, property, path, valueFor) is { } value)
            {
                object? copy = Clone.Invoke(table, null);
                property.SetValue(copy, value);
                return copy;
            }
        }

        return null;
    }

    private static object? NewValue(object table, PropertyInfo property, ArraySegment<string> path, Func<PropertyInfo, object?> valueFor)
    {
        if (property.IsDefined(typeof(InlineAttribute)))
        {
            return property.GetValue(table) is { } inline ? Changed(inline, path, valueFor) : null;
        }

        if (!property.Name.Equals(path[0].Replace("_", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        Type type = TypeOf(property);
        if (path.Count == 1)
        {
            return type == typeof(double) || type == typeof(int) ? valueFor(property) : null;
        }

        // A table that was left out has its defaults, unless it has keys with none.
        bool hasDefaults = type.GetConstructor([]) is not null && !type.IsDefined(typeof(RequiredMemberAttribute));
        object? inner = property.GetValue(table) ?? (hasDefaults ? Activator.CreateInstance(type) : null);
        return inner is null ? null : Changed(inner, path[1..], valueFor);
    }

    private static Type TypeOf(PropertyInfo property) => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
}
