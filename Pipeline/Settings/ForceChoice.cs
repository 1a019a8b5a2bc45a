using Vbn.Core;

namespace Vbn.Pipeline;

/// <summary>Turns <c>filter.third_bodies</c> and the profile into the forces of the flight side.</summary>
internal static class ForceChoice
{
    /// <summary>
    /// The three of Andreis et al. (2024), and Venus. Its pull on the Sun is a steady 2.5e-11 km/s² in this frame wherever the spacecraft
    /// is, more than the residual process can absorb, so without it the filter grows overconfident.
    /// </summary>
    public static BodyList PaperBodies { get; } = new(Body.Venus, Body.EarthMoon, Body.Mars, Body.Jupiter);

    public static ForceSelection Everything(SpacecraftSettings? spacecraft) =>
        new(ForceSelection.AllBodies, spacecraft?.RadiationGmKm3S2 ?? 0, Relativity: true, Oblateness: true);

    /// <param name="startKm">From the Sun.</param>
    public static ForceSelection For(NavigationSettings settings, Ephemeris ephemeris, Epoch start, Vec3 startKm)
    {
        BodyList given = settings.Filter.ThirdBodies;
        bool isPrecise = settings.Profile == Profile.Precise;
        bool wantsAll = isPrecise && (settings as FlightSettings)?.Precise.AllPlanets != false;

        // Files of format 1 spell out the paper's list as their default, beside precise.all_planets, which then overrode it.
        bool isOldDefault = settings is FlightSettings && given == PaperBodies;
        bool isNearPlanet = SphereOfInfluence.Holding(ephemeris, start, startKm) != Body.Sun;
        if ((wantsAll && (given.IsAuto || isOldDefault)) || (given.IsAuto && isNearPlanet))
        {
            return Everything(settings.Spacecraft);
        }

        return new((given.IsAuto ? PaperBodies : given).Bodies, settings.Spacecraft?.RadiationGmKm3S2 ?? 0, Oblateness: isPrecise);
    }
}
