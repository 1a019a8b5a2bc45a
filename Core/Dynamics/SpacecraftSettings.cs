using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>The <c>[spacecraft]</c> table: a sphere in sunlight.</summary>
internal sealed record SpacecraftSettings
{
    [Within(1e-3, 1e7)]
    public required double MassKg { get; init; }

    [Within(0, 1e5)]
    public required double AreaM2 { get; init; }

    /// <summary>C_R: 1 absorbs all light, 2 mirrors it.</summary>
    [Within(0, 3)]
    public required double Reflectivity { get; init; }

    /// <summary>At 1 au.</summary>
    [Within(0, 2000)]
    public double SolarFluxWM2 { get; init; } = 1367;

    /// <summary>The acceleration from sunlight times the squared distance from the Sun.</summary>
    public double RadiationGmKm3S2
    {
        get
        {
            double pressurePa = SolarFluxWM2 / (1000 * Constants.LightSpeedKmS);
            double atOneAuKmS2 = Reflectivity * pressurePa * AreaM2 / MassKg / 1000;
            return atOneAuKmS2 * Constants.AstronomicalUnitKm * Constants.AstronomicalUnitKm;
        }
    }
}
