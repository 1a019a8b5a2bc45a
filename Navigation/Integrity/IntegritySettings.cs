using Vbn.Core.Settings;

namespace Vbn.Navigation.Integrity;

/// <summary>An input that may be wrong. The names are those of <c>integrity.checked</c>.</summary>
internal enum Input
{
    Aberration,
    LightTime,
    Axes,
    TimeScale,
    ClockDrift,
    Bias,
    Noise,
    Tracker,
    Radius,
    Ephemeris,
    Thrust,
    Burns,
    Start,
    Spin,
    Shape,
    Gm,
}

/// <summary>The <c>[integrity]</c> table: the largest faults that the protection level allows for, if the data hide them.</summary>
internal sealed record IntegritySettings : ICheckedSettings
{
    /// <summary>The inputs that the user knows to be right.</summary>
    public NameList Checked { get; init; } = new();

    /// <summary>In seconds a second. A plain crystal is this good.</summary>
    [Within(0, 1e-2)]
    public double ClockDrift { get; init; } = 5e-5;

    /// <summary>Of the sightings of one beacon, or of all, in their own deviations.</summary>
    [Within(0, 1e4)]
    public double BiasSigmas { get; init; } = 10;

    [Within(0, 36_000)]
    public double TrackerArcsec { get; init; } = 600;

    /// <summary>Of a body's radius.</summary>
    [Within(0, 1)]
    public double RadiusShare { get; init; } = 0.1;

    /// <summary>Of the pole or the meridian of a body with a shape, and of the turn that a wrong rate adds over the flight.</summary>
    [Within(0, 90)]
    public double SpinDeg { get; init; } = 10;

    /// <summary>Of its radius: by how much the shape is off centre, or bulges.</summary>
    [Within(0, 1)]
    public double ShapeShare { get; init; } = 0.03;

    /// <summary>Of the place of an asteroid or a moon, in its own deviations.</summary>
    [Within(0, 1e4)]
    public double EphemerisSigmas { get; init; } = 30;

    [Within(0, 1e-3)]
    public double ThrustKmS2 { get; init; } = 1e-8;

    [Within(0, 1e4)]
    public double BurnMS { get; init; } = 10;

    /// <summary>In the start's own deviations.</summary>
    [Within(0, 1e6)]
    public double StartSigmas { get; init; } = 100;

    public static string NameOf(Input input) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName($"{input}");

    public bool Doubts(Input input) => !Checked.Names.Contains(NameOf(input));

    public IEnumerable<SettingProblem> Problems()
    {
        string[] names = Array.ConvertAll(Enum.GetValues<Input>(), NameOf);
        return Checked.Names.Except(names)
            .Select(name => new SettingProblem(nameof(Checked), $"cannot hold {name}; name some of {string.Join(", ", names)}"));
    }
}
