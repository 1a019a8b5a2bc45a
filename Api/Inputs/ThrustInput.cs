using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Formats.Csv;
using Vbn.Formats.Toml;

namespace Vbn.Api.Inputs;

/// <summary>Turns <c>thrust.file</c> into the arcs that it lists, so that stored settings hold them and need the file no more.</summary>
internal static class ThrustInput
{
    private const string BundledName = "m-argo";

    /// <summary>More would not fit in the stored settings.</summary>
    private const int MaxArcs = 2500;

    /// <param name="settingsPath">Of the file that the settings are from, if they are.</param>
    public static TomlNode Expanded(TomlNode settings, string? settingsPath)
    {
        if (settings.Find("thrust") is not { } thrust || thrust.Find("file") is not { } file)
        {
            return settings;
        }

        IReadOnlyList<SettingKey> keys = SettingKey.Of(typeof(ThrustArc));
        string[] required = [.. keys.Where(key => key.IsRequired).Select(key => key.Name)];
        string name = file.Value as string ?? throw new InputException($"{file.Place}: thrust.file must be text in quotes.");
        string path = file.AsPath(name, settingsPath);
        TomlTable arcs = [];
        foreach (TableRow row in name == BundledName && !File.Exists(path)
            ? CsvInput.ReadBundled(BundledData.MArgoThrust, required)
            : CsvInput.Read(path, required))
        {
            row.RefuseMisspelt([.. keys.Select(key => key.Name)]);
            arcs[$"{arcs.Count + 1}"] = arcs.Count < MaxArcs
                ? new(
                    new TomlTable(keys.Where(key => row.Has(key.Name))
                        .Select(key => KeyValuePair.Create(key.Name, new TomlNode(row.Number(key.Name), row.Place)))),
                    row.Place)
                : throw new InputException(
                    $"{row.Place}: there are more than {MaxArcs} arcs. Join some, or give only those of this cruise.");
        }

        return arcs.Count == 0
            ? throw new InputException($"{path}: no arcs are listed. Add a row for each firing.")
            : settings.Where(key => key != "thrust")
                .Overlaid(thrust.Where(key => key is not ("file" or "arcs"))
                    .Overlaid(new TomlNode(arcs, path).NestedAt(["arcs"])).NestedAt(["thrust"]));
    }
}
