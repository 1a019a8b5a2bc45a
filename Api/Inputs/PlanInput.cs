using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Csv;
using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Api.Inputs;

/// <summary>Turns <c>plan.file</c> into the rows that it lists, so that stored settings hold them and need the file no more.</summary>
internal static class PlanInput
{
    private const string BundledName = "earth-mars";
    private static readonly string[] Required = ["time", "body"], Optional = ["exposure_ms", "roll_deg"];

    /// <param name="settingsPath">Of the file that the settings are from, if they are.</param>
    public static TomlNode Expanded(TomlNode settings, string? settingsPath)
    {
        if (settings.At(["plan", "file"]) is not { } file)
        {
            return settings;
        }

        string name = file.Value as string ?? throw new InputException($"{file.Place}: plan.file must be text in quotes.");
        TomlNode withoutPlan = settings.Without(["plan", "file"]).Without(["plan", "rows"]);
        if (name == "")
        {
            return withoutPlan.Find("plan") is { Table.Count: 0 } ? withoutPlan.Without(["plan"]) : withoutPlan;
        }

        string path = file.AsPath(name, settingsPath);
        bool isBundled = name == BundledName && !File.Exists(path);
        IEnumerable<TableRow> rows = isBundled ? CsvInput.ReadBundled(BundledData.EarthMarsPlan, Required) : CsvInput.Read(path, Required);
        TomlTable inOrder = [];
        foreach (TableRow row in rows.Take(PlanSettings.MaxFrames + 1).OrderBy(row => row.Time("time")))
        {
            inOrder[$"{inOrder.Count + 1}"] = NodeOf(row);
        }

        return inOrder.Count switch
        {
            0 => throw new InputException($"{path}: no frames are listed. Add a row for each, or make a plan with vbn plan."),
            > PlanSettings.MaxFrames =>
                throw new InputException($"{path}: there are more than {PlanSettings.MaxFrames} frames. Remove some."),
            _ => withoutPlan.Overlaid(new TomlNode(inOrder, path).NestedAt(["plan", "rows"])),
        };
    }

    private static TomlNode NodeOf(TableRow row)
    {
        row.RefuseMisspelt(Optional);
        if (row.Has("roll") && !row.Has("roll_deg"))
        {
            throw new InputException($"{row.Place}: the column roll is not known, and would be ignored. Name it roll_deg.");
        }

        TomlTable cells = new()
        {
            ["time"] = new(IsoTime.FormatExact(row.Time("time")), row.Place),
            ["body"] = new(row.Required("body").ToLowerInvariant(), row.Place),
        };
        foreach (string column in Optional.Where(column => row[column] != ""))
        {
            cells[column] = new(row.Number(column), row.Place);
        }

        return new(cells, row.Place);
    }
}
