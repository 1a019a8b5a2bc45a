using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Formats.Files;
using Vbn.Formats.Images;
using Vbn.Formats.Toml;
using Vbn.Render.Settings;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Inputs;

/// <summary>A scenario's <c>[sky.albedo_maps.NAME]</c> tables: each file is read once, and its checksum kept with the settings.</summary>
internal sealed class AlbedoMapInput(string? scenarioPath)
{
    private readonly Dictionary<string, AlbedoMap> maps = [];

    /// <summary>The scenario with each map's full name and checksum.</summary>
    public TomlNode Completed(TomlNode scenario)
    {
        foreach ((string body, TomlNode table) in scenario.Find("sky")?.Find("albedo_maps")?.Table ?? [])
        {
            AlbedoMapSettings given = SettingsReader.Read<AlbedoMapSettings>(table, $"sky.albedo_maps.{body}.");
            if (BodyTable.Named(body) is not { Photometry: not null } && scenario.Find("asteroids")?.Find(body) is null)
            {
                throw new InputException($"{table.Place}: sky.albedo_maps.{body} is of no known body. Check its name.");
            }

            string path = Path.GetFullPath((table.Find("file") ?? table).AsPath(given.File, scenarioPath));
            string checksum = Checksum.OfFile(path);
            if (given.Sha256 is not null && given.Sha256 != checksum)
            {
                throw new InputException($"{table.Place}: {path} has changed since its checksum was taken. Restore it, or remove sha256.");
            }

            TomlTable resolved = SettingsWriter.All(given with { File = path, Sha256 = checksum });
            scenario = scenario.Overlaid(new TomlNode(resolved, table.Place).NestedAt(["sky", "albedo_maps", body]));
        }

        return scenario;
    }

    /// <summary>Gives a completed scenario its pictures.</summary>
    public void Load(IScenario scenario)
    {
        foreach ((_, AlbedoMapSettings table) in (scenario as CruiseScenario)?.World.Sky.AlbedoMaps?.Entries ?? [])
        {
            if (!maps.TryGetValue(table.File, out AlbedoMap? map))
            {
                Frame image = ImageReader.Read(table.File).Frame;
                if (image.Pixels.Max() == 0)
                {
                    throw new InputException($"{table.File}: the albedo map is all black. Give a picture of the surface.");
                }

                map = maps[table.File] = new(image);
            }

            table.Map = map;
        }
    }
}
