using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Formats.Toml;
using Vbn.ImageProcessing;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.StarId.Index;

namespace Vbn.Api.Runs.Replaying;

/// <summary>A setting that one frame may be solved again with.</summary>
/// <param name="Value">As TOML, but with no quotes. Empty for one that is chosen to suit the camera.</param>
/// <param name="Choices">Empty for a number.</param>
internal sealed record SolvingKey(string Key, string Value, string[] Choices);

/// <summary>The settings of detection and identification, which can be tried on one frame. None of those on offer names a file.</summary>
internal sealed record SolvingSettings
{
    /// <summary>The others choose where the camera points, or add noise for a filter.</summary>
    private static readonly string[] BeaconKeys = ["magnitude_limit", "attitude_sigma_arcsec", "check_appearance", "wait_if_ambiguous"];

    public Profile Profile { get; init; }

    public DetectionSettings Detection { get; init; } = new();

    public StarIdSettings StarId { get; init; } = new();

    public BeaconSettings Beacons { get; init; } = new();

    public static SolvingSettings Of(SolveSettings settings) =>
        new() { Profile = settings.Profile, Detection = settings.Detection, StarId = settings.StarId, Beacons = settings.Beacons };

    public static SolvingSettings Of(FlightSettings settings, string camera) => new()
    {
        Profile = settings.Profile,
        Detection = settings.Cameras.First(one => one.Name == camera).Settings.Detection ?? settings.Detection,
        StarId = settings.StarId,
        Beacons = settings.Beacons,
    };

    public IEnumerable<SolvingKey> Keys()
    {
        static SolvingKey Offered(string prefix, SettingKey key, object table)
        {
            TomlNode? value = key.Property.GetValue(table) is { } given ? SettingsWriter.Node(given) : null;
            string[] choices = key.Type == typeof(bool) ? ["true", "false"]
                : key.Type.IsEnum ? [.. Enum.GetValues(key.Type).Cast<object>().Select(choice => (string)SettingsWriter.Node(choice).Value)]
                : [];
            return new(prefix + key.Name, value is null ? "" : TomlWriter.Value(value).Trim('"'), choices);
        }

        static IEnumerable<SolvingKey> Within(string prefix, object table) =>
            SettingKey.Own(table.GetType()).Where(key => !key.IsTable).Select(key => Offered(prefix, key, table));
        return
        [
            .. Within("", this), .. Within("detection.", Detection), .. Within("star_id.", StarId),
            .. Within("beacons.", Beacons).IntersectBy(BeaconKeys.Select(name => $"beacons.{name}"), key => key.Key),
        ];
    }

    /// <param name="assignments">Each like <c>detection.threshold_sigma=5</c>.</param>
    /// <exception cref="InputException">A key is not on offer, or its value will not do.</exception>
    public SolvingSettings Changed(IEnumerable<string> assignments)
    {
        const string Place = "the trial";
        string[] offered = [.. Keys().Select(key => key.Key)];
        var settings = new TomlNode(SettingsWriter.All(this), Place);
        foreach (string[] parts in assignments.Select(assignment => assignment.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            if (parts is not [string key, string value] || !offered.Contains(key))
            {
                throw new InputException(
                    $"{Place}: {parts[0]} cannot be tried on one frame. {Formats.Spelling.Suggest(parts[0], offered)}");
            }

            string[] path = key.Split('.');
            settings = value == "" ? settings.Without(path) : settings.Overlaid(TomlReader.ReadValue(value, Place).NestedAt(path));
        }

        // The catalogue that has been read already is kept.
        SolvingSettings changed = SettingsReader.Read<SolvingSettings>(settings);
        return changed with { StarId = changed.StarId with { Catalog = StarId.Catalog } };
    }

    public SolveSettings Over(SolveSettings settings) =>
        settings with { Profile = Profile, Detection = Detection, StarId = StarId, Beacons = Beacons };

    public FlightSettings Over(FlightSettings settings, string camera)
    {
        static InstrumentSettings WithNone(InstrumentSettings table) => (CameraInstrumentSettings)table with { Detection = null };
        Named<InstrumentSettings> instruments = settings.Instruments.Changed(camera, WithNone);
        return settings with { Profile = Profile, Detection = Detection, StarId = StarId, Beacons = Beacons, Instruments = instruments };
    }
}
