using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Settings;
using Vbn.Formats.Csv;
using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Inputs;

/// <summary>The ephemerides of a campaign's cases. Cases with the same asteroids share one, as each integrates their orbits.</summary>
internal sealed class AsteroidWorlds(Ephemeris planets)
{
    private readonly Dictionary<Named<AsteroidSettings>, Ephemeris> made = [];

    /// <inheritdoc cref="AsteroidInput.AddTo"/>
    public Ephemeris Of(IScenario scenario, TomlNode file) => scenario is IHeliocentricScenario { Asteroids: var asteroids }
        ? made.GetValueOrDefault(asteroids) ?? (made[asteroids] = AsteroidInput.AddTo(planets, asteroids, file))
        : planets;
}

/// <summary>Turns the <c>[asteroids.NAME]</c> tables into beacons. What a table leaves out comes from the bundled catalogue.</summary>
internal static class AsteroidInput
{
    private const int MaxAsteroids = 20;

    /// <summary>Numbers that no kernel uses, for bodies that have only elements.</summary>
    private const int FirstOwnId = 2_000_000_000;

    /// <summary>Gravity rounds a body of this radius, to about this share of it.</summary>
    private const double RoundedRadiusKm = 200, UsualReliefShare = 0.01;

    /// <summary>With more relief than this share of its radius, a body has no limb to fit.</summary>
    private const double MaxReliefShare = 0.03;

    /// <param name="file">The settings as written, for the places of errors.</param>
    public static Ephemeris AddTo(Ephemeris ephemeris, Named<AsteroidSettings> tables, TomlNode file)
    {
        List<Segment> orbits = [];
        List<Body> asteroids = [];
        foreach ((string name, AsteroidSettings given) in tables.Entries)
        {
            string place = $"{file.Find("asteroids")?.Find(name)?.Place}: asteroids.{name}";
            AsteroidSettings? bundled = BundledAsteroids.Find(name);
            OrbitalElements? elements = ElementsOf(name, given);
            if ((given.H ?? bundled?.H) is not { } magnitude || (given.NaifId is null && elements is null))
            {
                throw new InputException($"{place} is not in the bundled catalogue. Give its h, and its naif_id or its elements.");
            }

            var row = new BodyProperties(given.NaifId ?? FirstOwnId + asteroids.Count, name)
            {
                Photometry = PhaseLaws.Bowell(magnitude, given.G ?? bundled?.G ?? PhaseLaws.UsualSlope),
                EphemerisSigmaKm = given.SigmaKm,
                GmKm3S2 = given.GmKm3S2 ?? 0,
                GmSigmaKm3S2 = given.GmSigmaKm3S2 ?? 0,
                Shape = given.Figure,
                Spin = given.Spin is { } spin ? new(spin.PoleRaDeg, spin.PoleDecDeg, spin.MeridianDeg, spin.RateDegDay) : null,
                Surface = new(given.ReliefKm ?? UsualReliefShare * given.Figure.MeanRadiusKm),
                Outline = IsSmooth(given) ? Outline.Smooth : Outline.Irregular,
            };
            var body = Body.Of(given.HasMesh ? ShapeInput.WithMesh(row, given, place) : row);
            if (asteroids.Count == MaxAsteroids || asteroids.Contains(body)
                || Body.Planets.Any(planet => planet.Name == name))
            {
                throw new InputException($"{place} repeats another body, or is beyond the limit of {MaxAsteroids} asteroids. Remove it.");
            }

            asteroids.Add(body);
            if (elements is not null)
            {
                ephemeris.RequireBeacons(elements.Epoch, place);
                orbits.Add(new(
                    place, body, Body.Sun, Epoch.FromTdbSeconds(double.MinValue),
                    Epoch.FromTdbSeconds(double.MaxValue), new(new PerturbedOrbit(elements, ephemeris, place))));
            }
        }

        return ephemeris.With(orbits, asteroids);
    }

    /// <summary>Its own, or else the bundled ones. Null for a body from a kernel.</summary>
    public static OrbitalElements? ElementsOf(string name, AsteroidSettings given) =>
        given.NaifId is null ? given.Elements ?? BundledAsteroids.Find(name)?.Elements : null;

    private static bool IsSmooth(AsteroidSettings given) => given.ReliefKm is { } reliefKm
        ? reliefKm <= MaxReliefShare * given.Figure.MeanRadiusKm
        : given.Figure.MeanRadiusKm >= RoundedRadiusKm;
}
