using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Vbn.Core.Bodies;
using Vbn.Core.Settings;

namespace Vbn.Formats.Toml;

/// <summary>One key of a settings record.</summary>
internal sealed partial record SettingKey(PropertyInfo Property)
{
    private static readonly Type[] ValueClasses = [typeof(string), typeof(BodyList), typeof(NameList), typeof(NumberList)];

    public string Name { get; } = NameOf(Property.Name);

    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsTable => Type.IsClass && !ValueClasses.Contains(Type);

    public WithinAttribute? Range => Property.GetCustomAttribute<WithinAttribute>();

    public bool IsInline => Property.IsDefined(typeof(InlineAttribute));

    /// <summary>The keys of a table, with those of the records that are inline in it.</summary>
    public static IReadOnlyList<SettingKey> Of(Type settings) =>
        [.. Own(settings).SelectMany(key => key.IsInline ? Of(key.Type) : [key]).DistinctBy(key => key.Name)];

    /// <summary>The settable properties in the order written, a base record's first.</summary>
    public static IReadOnlyList<SettingKey> Own(Type settings) =>
    [
        .. settings.GetProperties().Where(property => property.CanWrite)
            .OrderBy(property => property.DeclaringType == settings).ThenBy(property => property.MetadataToken)
            .Select(property => new SettingKey(property)),
    ];

    /// <summary>The keys of a table that have a value and a use.</summary>
    public static IEnumerable<(SettingKey Key, object Value)> ValuesOf(object settings) =>
        from key in Own(settings.GetType())
        let value = key.Property.GetValue(settings)
        where value is not null
        from entry in key.IsInline ? ValuesOf(value) : [(key, value)]
        where settings is not ICameraTables { HasCameras: false } unused || !unused.CameraTables.Contains(entry.Key.Property.Name)
        select entry;

    /// <summary>Each capital starts a word, so that units keep their parts: SolarFluxWM2 is solar_flux_w_m2.</summary>
    public static string NameOf(string property) => WordStart().Replace(property, "_").ToLowerInvariant();

    [GeneratedRegex("(?<=[^.])(?=[A-Z]|3sigma)")]
    private static partial Regex WordStart();
}
