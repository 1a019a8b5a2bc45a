using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[orbit]</c> table: spacecraft 1 about the Moon at time 0.</summary>
internal sealed record LunarOrbitSettings : ICheckedSettings
{
    [Within(1750, 60_000)]
    public double AKm { get; init; } = 8634.751;

    [Within(0, 0.95)]
    public double E { get; init; }

    [Within(0, 180)]
    public double IDeg { get; init; } = 90;

    public double NodeDeg { get; init; } = 180;

    public double PeriapsisDeg { get; init; }

    public double TrueAnomalyDeg { get; init; } = -90;

    /// <summary>From the barycentre.</summary>
    public StateVector State
    {
        get
        {
            (double sin, double cos) = Math.SinCos(double.DegreesToRadians(TrueAnomalyDeg));
            double semiLatusRectumKm = AKm * (1 - E * E);
            var perifocal = new StateVector(
                semiLatusRectumKm / (1 + E * cos) * new Vec3(cos, sin, 0),
                Math.Sqrt(EarthMoonSystem.MoonGmKm3S2 / semiLatusRectumKm) * new Vec3(-sin, E + cos, 0));
            return EarthMoonSystem.Moon(0) + OrbitalElements.FromPerifocal(NodeDeg, IDeg, PeriapsisDeg) * perifocal;
        }
    }

    public IEnumerable<SettingProblem> Problems() =>
        AKm * (1 - E) <= Body.Moon.RadiusKm ? [new(nameof(E), "takes the orbit into the Moon; lower it, or raise a_km")] : [];
}
