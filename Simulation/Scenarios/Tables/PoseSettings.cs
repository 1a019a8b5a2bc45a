using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[poses]</c> table: Andreis et al. (2024), section V.A, on ecliptic axes.</summary>
internal sealed record PoseSettings : ICheckedSettings
{
    public required Epoch Epoch { get; init; }

    /// <summary>Each pose's time is uniform over this span.</summary>
    [Within(0, 36_500)]
    public double SpanDays { get; init; }

    /// <summary>The error of the position that the flight side is given, on each axis.</summary>
    [Within(1e-3, 1e9)]
    public required double SigmaPositionKm { get; init; }

    /// <summary>x and y are uniform within this of the Sun.</summary>
    [Within(0.2, 100)]
    public double HalfWidthAu { get; init; } = 3;

    [Within(0, 100)]
    public double HalfHeightAu { get; init; } = 0.07;

    /// <summary>The boresight's latitude is uniform within this of the ecliptic.</summary>
    [Within(0, 90)]
    public double MaxLatitudeDeg { get; init; } = 34.4;

    /// <summary>With the next, where the boresight points, in place of a random field that holds a planet.</summary>
    [Within(-180, 360)]
    public double? RaDeg { get; init; }

    [Within(-90, 90)]
    public double? DecDeg { get; init; }

    /// <summary>Of such a pointing. Without it the roll is random.</summary>
    [Within(-360, 360)]
    public double? UpPaDeg { get; init; }

    /// <summary>Null unless it is given.</summary>
    public Vec3? Boresight =>
        RaDeg is { } raDeg && DecDeg is { } decDeg ? Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg)) : null;

    public IEnumerable<SettingProblem> Problems() => Boresight is null && (RaDeg ?? DecDeg ?? UpPaDeg) is not null
        ? [new(RaDeg is null ? nameof(RaDeg) : nameof(DecDeg), "is missing; a given pointing needs both ra_deg and dec_deg")]
        : [];
}
