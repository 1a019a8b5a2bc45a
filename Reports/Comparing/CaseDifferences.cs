using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios;

namespace Vbn.Reports.Comparing;

/// <summary>How a case differs from its scenario, in words.</summary>
internal static class CaseDifferences
{
    private const int MostNamed = 8;

    /// <summary>A key ends in its unit. The longer endings come first.</summary>
    private static readonly (string Ending, string Unit)[] Units =
    [
        ("_km3_s2", "km³/s²"), ("_km_s2", "km/s²"), ("_e_per_dn", "e⁻/DN"), ("_e_per_s", "e⁻/s"), ("_deg_s", "°/s"), ("_km_s", "km/s"),
        ("_m_s", "m/s"), ("_arcsec", "″"), ("_days", "days"), ("_deg", "°"), ("_rad", "rad"), ("_ghz", "GHz"), ("_km", "km"),
        ("_ms", "ms"), ("_mm", "mm"), ("_us", "µs"), ("_px", "px"), ("_dn", "DN"), ("_hz", "Hz"), ("_kg", "kg"), ("_m2", "m²"),
        ("_au", "au"), ("_s", "s"), ("_m", "m"), ("_e", "e⁻"),
    ];

    /// <summary>The keys whose own words would not do, or would mislead.</summary>
    private static readonly Dictionary<string, string> Subjects = new()
    {
        ["measurement.light_time"] = "the correction for light time",
        ["directions.light_time"] = "the correction for light time",
        ["measurement.aberration"] = "the correction for the beacon's aberration",
        ["directions.aberration"] = "the correction for aberration",
        ["measurement.stellar_aberration"] = "the correction for the stars' aberration",
        ["measurement.sigma_px"] = "the assumed noise of a centroid",
        ["directions.sigma_arcsec"] = "the noise of a direction",
        ["poses.sigma_position_km"] = "the error of the given position",
        ["optics.exposure_ms"] = "the exposure",
        ["optics.defocus_px"] = "the spot's deviation",
        ["profile"] = "the profile",
        [FieldOfView] = "the field of view",
    };

    private const string FieldOfView = "camera.fov_deg";

    /// <summary>Whole sentences. Those of a case that changes nothing say so.</summary>
    public static string Of(IScenario one, IScenario usual)
    {
        Dictionary<string, TomlNode> own = Flattened(one), others = Flattened(usual);
        string[] changed =
            [.. own.Keys.Union(others.Keys).Where(key => Text(own.GetValueOrDefault(key)) != Text(others.GetValueOrDefault(key)))];
        IEnumerable<string> sentences =
            changed.Take(MostNamed).Select(key => Sentence(key, own.GetValueOrDefault(key), others.GetValueOrDefault(key)));
        string stated = one.Description != usual.Description ? $"{one.Description.TrimEnd('.')}. " : "";
        string more = changed.Length > MostNamed
            ? $" {Words.Count(changed.Length - MostNamed, "more setting")} differ: see scenario.toml."
            : "";
        return stated + (changed.Length == 0 ? "Just as the scenario states." : string.Join(' ', sentences) + more);
    }

    /// <summary>Such as "Exposure (ms)", for an axis.</summary>
    public static string LabelOf(string key)
    {
        (string subject, string unit) = Subject(key);
        string noun = subject.StartsWith("the ", StringComparison.Ordinal) ? subject[4..] : subject;
        return Words.Capitalised(noun) + (unit == "" ? "" : $" ({unit})");
    }

    private static (string Subject, string Unit) Subject(string key)
    {
        (string? ending, string? unit) = Array.Find(Units, known => key.EndsWith(known.Ending, StringComparison.Ordinal));
        string[] parts = key[..^(ending?.Length ?? 0)].Replace('_', ' ').Split('.');
        string generic = parts.Length == 1 ? $"the {parts[0]}" : $"{parts[^1]} in [{key[..key.LastIndexOf('.')]}]";
        return (Subjects.GetValueOrDefault(key, generic), unit ?? "");
    }

    private static string Sentence(string key, TomlNode? value, TomlNode? usual)
    {
        (string subject, string unit) = Subject(key);
        string spaced = unit is "" or "°" or "″" ? unit : " " + unit;
        string state = (value?.Value, usual) switch
        {
            (null, _) => "not given",
            (bool isOn, _) => isOn ? "on" : "off",
            (_, null) => Shown(value) + spaced,
            _ => $"{Shown(value)}{spaced}, not {Shown(usual)}{spaced}",
        };
        return $"{Words.Capitalised(subject)} is {state}.";
    }

    private static string? Text(TomlNode? node) => node is null ? null : TomlWriter.Value(node);

    private static string Shown(TomlNode? node) => node?.Value switch
    {
        double number => Words.Setting(number),
        string text => text,
        List<TomlNode> items => $"[{string.Join(", ", items.Select(Shown))}]",
        _ => Text(node) ?? "",
    };

    /// <summary>By dotted key, without what only labels a case or follows from its other keys.</summary>
    private static Dictionary<string, TomlNode> Flattened(IScenario scenario)
    {
        static IEnumerable<(string Key, TomlNode Node)> Leaves(string prefix, TomlTable table) =>
            table.SelectMany(
                entry => entry.Value.Table is { } inner ? Leaves($"{prefix}{entry.Key}.", inner) : [(prefix + entry.Key, entry.Value)]);
        Dictionary<string, TomlNode> keys = Leaves("", SettingsWriter.All(scenario))
            .Where(leaf => leaf.Key != "description" && !leaf.Key.StartsWith("paper.", StringComparison.Ordinal)).ToDictionary();
        if (scenario is CruiseScenario { Flight.Camera: { } camera })
        {
            keys[FieldOfView] = new(Math.Round(camera.ToModel().FieldOfViewX.Degrees, 3), "");
            keys.Remove("camera.fx");
            keys.Remove(camera.Fy is null || Math.Abs(camera.Fy.Value / camera.Fx - 1) < 1e-9 ? "camera.fy" : "");
        }

        if (scenario is CruiseScenario { Transfer.From: not null })
        {
            keys.Remove("initial_state.position_km");
            keys.Remove("initial_state.velocity_km_s");
        }

        return keys;
    }
}
