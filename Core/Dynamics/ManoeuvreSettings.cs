using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>One <c>[manoeuvres.NAME]</c> table: a known, instant change of velocity.</summary>
internal sealed record ManoeuvreSettings : ICheckedSettings
{
    private const double MaxDeltaVMS = 20_000, RoundingS = 1e-3;

    public required Epoch Epoch { get; init; }

    /// <summary>On ICRF axes.</summary>
    public required Vec3 DeltaVMS { get; init; }

    /// <summary>The error of its execution, on each axis.</summary>
    [Within(0, 1000)]
    public double SigmaMS { get; init; }

    /// <summary>With it, that is the error of its size, and this the one on each axis across it.</summary>
    [Within(0, 1000)]
    public double? SigmaAcrossMS { get; init; }

    /// <summary>Those at or after a start, in time order. A start that went through text may be a rounding error late.</summary>
    public static IEnumerable<(string Name, ManoeuvreSettings Table)> From(Named<ManoeuvreSettings> all, Epoch start) =>
        all.Entries.Where(entry => entry.Table.Epoch.SecondsSince(start) > -RoundingS).OrderBy(entry => entry.Table.Epoch);

    public IEnumerable<SettingProblem> Problems()
    {
        if (DeltaVMS.Length > MaxDeltaVMS)
        {
            yield return new(nameof(DeltaVMS), $"is above {MaxDeltaVMS} m/s; give it in m/s");
        }
    }
}
