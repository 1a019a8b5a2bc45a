using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Camera;
using Vbn.Core.Settings;
using Vbn.Core.Time;
using Vbn.Formats.Files;

namespace Vbn.Formats.Toml;

/// <summary>A settings record as TOML nodes, which <see cref="SettingsReader"/> reads back to an equal record.</summary>
internal static class SettingsWriter
{
    /// <summary>Every key that has a value.</summary>
    public static TomlTable All(object settings) => Changes(null, settings);

    /// <summary>The keys whose values differ from those of <paramref name="before"/>.</summary>
    public static TomlTable Changes(object? before, object settings)
    {
        TomlTable table = [];
        foreach ((string name, object named) in (settings as INamedTables)?.Tables ?? [])
        {
            table.Add(name, new(All(named), ""));
        }

        if (InstrumentKinds.NameOf(settings) is { } kind)
        {
            table.Add(InstrumentKinds.Key, new(kind, ""));
        }

        Dictionary<SettingKey, object> olds = before is null ? [] : SettingKey.ValuesOf(before).ToDictionary();
        foreach ((SettingKey key, object value) in SettingKey.ValuesOf(settings))
        {
            object? old = olds.GetValueOrDefault(key);
            bool isEmpty = value is INamedTables tables && !tables.Tables.Any();
            if (!value.Equals(old) && !isEmpty)
            {
                table[key.Name] = key.IsTable ? new(Changes(old, value), "") : Node(value);
            }
        }

        return table;
    }

    public static TomlNode Node(object value) => new(
        value switch
        {
            int whole => (long)whole,
            Enum choice => StoredJson.Name(choice),
            Epoch epoch => IsoTime.FormatExact(epoch),
            Vec3(var x, var y, var z) => List(x, y, z),
            Distortion(var k1, var k2, var p1, var p2, var k3) => List(k1, k2, p1, p2, k3),
            BodyList { IsAuto: true } => BodyList.AutoWord,
            BodyList list => List([.. list.Bodies.Select(body => body.Name)]),
            NameList list => List([.. list.Names]),
            NumberList list => List([.. list.Values.Cast<object>()]),
            _ => value,
        },
        "");

    private static List<TomlNode> List(params object[] items) => [.. items.Select(Node)];
}
