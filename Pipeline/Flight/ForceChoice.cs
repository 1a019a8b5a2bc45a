using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Flight;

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
    public static ForceSelection For(FlightSettings settings, Ephemeris ephemeris, Epoch start, Vec3 startKm)
    {
        BodyList given = settings.Filter.ThirdBodies;
        Preset preset = settings.Preset;

        // Files of format 1 spell out the paper's list as their default, beside precise.all_planets, which then overrode it.
        bool isOldDefault = settings.HasCameras && given == PaperBodies;
        bool isNearPlanet = SphereOfInfluence.Holding(ephemeris, start, startKm) != Body.Sun;
        if ((preset.AllPlanets && (given.IsAuto || isOldDefault)) || (given.IsAuto && isNearPlanet))
        {
            return Everything(settings.Spacecraft);
        }

        BodyList bodies = given.IsAuto ? PaperBodies : given;
        return new(bodies.Bodies, settings.Spacecraft?.RadiationGmKm3S2 ?? 0, Oblateness: preset.Oblateness);
    }
}
