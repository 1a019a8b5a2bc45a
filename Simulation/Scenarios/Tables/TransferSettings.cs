using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[transfer]</c> table: half an ellipse from a low orbit, aimed at the Moon as it crosses the x axis.</summary>
internal sealed record TransferSettings
{
    [Within(100, 30_000)]
    public double PerigeeAltitudeKm { get; init; } = 300;

    /// <summary>From the Earth's centre. The paper begins at the geostationary distance.</summary>
    [Within(10_000, 300_000)]
    public double FirstFixKm { get; init; } = 42_164;

    /// <summary>From the Moon's centre.</summary>
    [Within(5000, 60_000)]
    public double LastFixKm { get; init; } = 20_000;

    [Within(600, 86_400)]
    public double FixIntervalS { get; init; } = 3600;

    /// <summary>The last point is also solved over a grid of pointing and timing errors.</summary>
    public bool Sensitivity { get; init; } = true;

    /// <summary>At perigee. Without the Moon's pull it would reach the Moon's place at time 0.</summary>
    public (double TimeS, StateVector State) Departure()
    {
        double perigeeKm = Body.Earth.RadiusKm + PerigeeAltitudeKm;
        double semiMajorAxisKm = (perigeeKm + EarthMoonSystem.DistanceKm) / 2;
        double halfPeriodS = Math.PI * Math.Sqrt(Math.Pow(semiMajorAxisKm, 3) / EarthMoonSystem.EarthGmKm3S2);
        double speedKmS = Math.Sqrt(EarthMoonSystem.EarthGmKm3S2 * (2 / perigeeKm - 1 / semiMajorAxisKm));
        var fromEarth = new StateVector(-perigeeKm * Vec3.UnitX, -speedKmS * Vec3.UnitY);
        return (-halfPeriodS, EarthMoonSystem.Earth(-halfPeriodS) + fromEarth);
    }
}
