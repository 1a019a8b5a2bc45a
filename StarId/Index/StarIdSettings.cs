using Vbn.Core.Settings;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

/// <summary>The <c>[star_id]</c> table. A key left out is chosen to suit the camera.</summary>
internal sealed record StarIdSettings : ICheckedSettings
{
    /// <summary>The faintest stars in the pair index. The default puts as many in the field as V 5.5 does in 20° × 20°.</summary>
    [Within(2, StarCatalog.FaintestAddedMagnitude)]
    public double? IndexMagnitude { get; init; }

    /// <summary>The faintest stars that confirm a match and are told from spikes. The default is 2.5 below the index.</summary>
    [Within(2, StarCatalog.FaintestAddedMagnitude)]
    public double? FieldMagnitude { get; init; }

    [Within(1, 90)]
    public double MaxPairAngleDeg { get; init; } = 35;

    /// <summary>How far a star may lie from its place. The default is 1.41 px, and more in images above 1024² px.</summary>
    [Within(0.1, 3600)]
    public double? ToleranceArcsec { get; init; }

    [Within(1, 10_000)]
    public int RansacSamples { get; init; } = 30;

    /// <summary>How far a star may move between frames and still be tracked. 0 solves every frame lost in space.</summary>
    [Within(0, 1000)]
    public double TrackingRadiusPx { get; init; } = 20;

    /// <summary>Stars beside the bundled ones: <c>--stars</c>.</summary>
    public StarFileSettings? Catalog { get; init; }

    /// <summary>The bundled stars, with those of <see cref="Catalog"/>.</summary>
    public StarTable Stars => Catalog?.Stars ?? StarCatalog.Bundled;

    public IEnumerable<SettingProblem> Problems()
    {
        if (Catalog is null && Math.Max(IndexMagnitude ?? 0, FieldMagnitude ?? 0) > StarCatalog.FaintestMagnitude)
        {
            yield return new(
                IndexMagnitude > StarCatalog.FaintestMagnitude ? nameof(IndexMagnitude) : nameof(FieldMagnitude),
                $"is beyond the bundled stars; give {StarCatalog.FaintestMagnitude} or less, or add fainter stars with --stars");
        }

        if (FieldMagnitude < IndexMagnitude)
        {
            yield return new(nameof(FieldMagnitude), $"leaves out stars of the index; give {IndexMagnitude} or more");
        }
    }
}
