using Vbn.Core;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>One <c>[members.NAME]</c> table: a spacecraft's state less that of spacecraft 1.</summary>
internal sealed record MemberSettings : ICheckedSettings
{
    public required Vec3 OffsetKm { get; init; }

    public Vec3 OffsetMS { get; init; }

    public IEnumerable<SettingProblem> Problems() =>
        OffsetKm.Length is < 0.1 or > 10_000
            ? [new(nameof(OffsetKm), "must be from 0.1 to 10,000 km long; give it in km, from spacecraft 1")]
        : OffsetMS.Length > 1000 ? [new(nameof(OffsetMS), "is above 1000 m/s; give it in m/s, from spacecraft 1")]
        : [];
}
