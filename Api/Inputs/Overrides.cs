using Vbn.Core;
using Vbn.Formats.Toml;

namespace Vbn.Api.Inputs;

/// <summary>Settings from the command line, as TOML to lay over a file's. They meet the same checks as the file's own.</summary>
internal sealed record Overrides(TomlNode Root)
{
    public static Overrides None => new(new TomlNode(new TomlTable(), "the command line"));

    public static Overrides Of(IEnumerable<string>? assignments) =>
        (assignments ?? []).Aggregate(None, (overrides, assignment) => overrides.WithAssignment(assignment));

    /// <summary>Unchanged if the option was not given.</summary>
    public Overrides With(string key, string? value, string option) =>
        value is null ? this : With(key, TomlReader.ReadValue(value, option));

    public Overrides WithText(string key, string? text, string option) => text is null ? this : With(key, new TomlNode(text, option));

    public Overrides WithList(string key, string? values, string option) => values is null ? this : With(key, List(values, option));

    public Overrides WithFieldOfView(Angle? fieldOfView) =>
        fieldOfView is { } angle ? With("fov_deg", new TomlNode(angle.Degrees, nameof(fieldOfView))) : this;

    public Overrides WithAssignment(string assignment)
    {
        (string key, string value) = Split(assignment, "--set", "optics.exposure_ms=200");
        return With(key, value, "--set");
    }

    /// <summary>Any after the first go into tables of their own.</summary>
    public Overrides WithSweep(params IEnumerable<string> sweeps) => sweeps.Index().Aggregate(this, (overrides, sweep) =>
    {
        (string key, string values) = Split(sweep.Item, "--sweep", "optics.exposure_ms=100,200,400");
        string table = sweep.Index == 0 ? "sweep" : $"sweep.{sweep.Index + 1}";
        return overrides.WithText($"{table}.key", key, "--sweep").WithList($"{table}.values", values, "--sweep");
    });

    public TomlNode Over(TomlNode file) => file.Overlaid(Root);

    private static (string Key, string Value) Split(string text, string option, string example) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, { Length: > 0 } value]
            ? (key, value)
            : throw new InputException($"{option}: '{text}' has no key or no value. Write it like {option} {example}.");

    /// <summary>Items between commas. They may be TOML values, lists too, or bare words.</summary>
    private static TomlNode List(string values, string option) =>
        TomlReader.ReadValue($"[{values}]", option) is { Value: List<TomlNode> } list
        ? list
        : new(values.Split(',', StringSplitOptions.TrimEntries).Select(value => TomlReader.ReadValue(value, option)).ToList(), option);

    private Overrides With(string key, TomlNode value) => new(Root.Overlaid(value.NestedAt(key.Split('.'))));
}
