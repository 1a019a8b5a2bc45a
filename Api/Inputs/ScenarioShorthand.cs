using Vbn.Core;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Directions;

namespace Vbn.Api.Inputs;

/// <summary>Spells out what a cruise's file leaves unsaid, so that its world and its flight side can each be read alone.</summary>
internal static class ScenarioShorthand
{
    public static TomlNode Expanded(TomlNode scenario) => WithDottedDraws(WithSensors(WithMoons(scenario)));

    /// <summary>TOML nests a dotted key of <c>[random]</c> unless it is in quotes. Both mean the one name.</summary>
    private static TomlNode WithDottedDraws(TomlNode scenario)
    {
        const string Key = "random";
        static IEnumerable<(string Name, TomlNode Draw)> Draws(string name, TomlNode node) =>
            node.Table is { Count: > 0 } table && table.Values.Any(inner => inner.Table is not null)
                ? table.SelectMany(entry => Draws($"{name}.{entry.Key}", entry.Value))
                : [(name, node)];

        if (scenario.Find(Key) is not { Table: { } given } random)
        {
            return scenario;
        }

        TomlTable draws = [];
        foreach ((string name, TomlNode draw) in given.SelectMany(entry => Draws(entry.Key, entry.Value)))
        {
            draws[name] = draw;
        }

        return scenario.Without([Key]).Overlaid((random with { Value = draws }).NestedAt([Key]));
    }

    /// <summary>In format 1, a sky that draws no moons also stands for <c>beacons.moons = false</c>.</summary>
    private static TomlNode WithMoons(TomlNode scenario)
    {
        bool hasSky = !"directions".Equals((scenario.Find("kind")?.Value as string)?.Trim(), StringComparison.OrdinalIgnoreCase);
        bool isAsked = scenario.Find("beacons") is null or { Table: not null } && scenario.At(["beacons", "moons"])?.Value is null or true;
        return hasSky && isAsked && scenario.At(["sky", "moon"])?.Value is not true
            ? scenario.Overlaid(new TomlNode(false, scenario.Place).NestedAt(["beacons", "moons"]))
            : scenario;
    }

    /// <summary>Every named instrument has a true sensor, of its own kind.</summary>
    private static TomlNode WithSensors(TomlNode scenario)
    {
        Dictionary<string, TomlNode?> kinds = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, TomlNode instrument) in scenario.Find("instruments")?.Table ?? [])
        {
            kinds[name] = instrument.Find(InstrumentKinds.Key);
        }

        foreach ((string name, TomlNode sensor) in scenario.Find("sensors")?.Table ?? [])
        {
            if (name.Equals(DirectionInstrument.UsualName, StringComparison.OrdinalIgnoreCase))
            {
                kinds[name] = sensor with { Value = DirectionInstrument.UsualName };
            }
            else if (!kinds.ContainsKey(name))
            {
                throw new InputException(
                    $"{sensor.Place}: sensors.{name} is of no instrument. Add [instruments.{name}], or check the name.");
            }
        }

        foreach ((string name, TomlNode? kind) in kinds)
        {
            bool isTable =
                scenario.Find("sensors") is null or { Table: not null } && scenario.At(["sensors", name]) is null or { Table: not null };
            scenario = kind is not null && isTable ? scenario.Overlaid(kind.NestedAt(["sensors", name, InstrumentKinds.Key])) : scenario;
        }

        return scenario;
    }
}
