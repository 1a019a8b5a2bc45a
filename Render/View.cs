using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Bodies;
using Vbn.Render.Motion;
using Vbn.Render.Settings;
using Vbn.Render.Stars;

namespace Vbn.Render;

/// <summary>A body that is drawn ray by ray, and its light before the optics blur it.</summary>
internal readonly record struct TracedGlobe(PlanetTruth Planet, Globe Globe, GlobeRaster Raster);

/// <summary>What a still camera sees from one pose, whatever the exposure.</summary>
internal sealed class View
{
    /// <summary>The exposure is halved until a resolved body's brightest parts are under this share of saturation.</summary>
    private const double MeteredShare = 0.8;

    /// <summary>Any body within this share of the image's width from its centre may be the one that the camera is aimed at.</summary>
    private const double AimedWithinShare = 0.1;

    /// <param name="settings">With the full exposure.</param>
    public View(RenderSettings settings, SkyScene scene, CameraModel lens, in Pose pose, RandomKey key)
    {
        Settings = settings;
        Scene = scene;
        Lens = lens;
        Pose = pose;
        Key = key;
        Stars = scene.Stars(lens, pose);
        Planets = [.. scene.Planets(lens, pose, key)];
        Globes = Traced(MovingCamera.Still(lens));
    }

    public RenderSettings Settings { get; }

    public SkyScene Scene { get; }

    public CameraModel Lens { get; }

    public Pose Pose { get; }

    public RandomKey Key { get; }

    public List<SkyStar> Stars { get; }

    public List<PlanetTruth> Planets { get; }

    /// <summary>Those in the image, the nearest first.</summary>
    public List<TracedGlobe> Globes { get; }

    /// <summary>Of a camera that does not move, as that is the same for each exposure.</summary>
    public Dictionary<GlobeRaster, BlurredGlobe> Blurred { get; } = [];

    public List<TracedGlobe> Traced(MovingCamera camera)
    {
        List<TracedGlobe> traced = [];
        List<Globe> nearer = [];
        foreach (PlanetTruth planet in Planets.OrderBy(planet => planet.RangeKm))
        {
            if (planet.Globe is { } globe)
            {
                if (GlobeRaster.Of(globe, nearer, camera) is { } raster)
                {
                    traced.Add(new(planet, globe, raster));
                }

                nearer.Add(globe);
            }
        }

        return traced;
    }

    /// <summary>The camera meters on the body nearest to its boresight, if that is a globe.</summary>
    public double MeteredExposureMs()
    {
        OpticsSettings optics = Settings.Optics;
        if (optics.AutoExposure == false || Globes.Count == 0)
        {
            return optics.ExposureMs;
        }

        // The planet is preferred to a moon beside it, which the pointing error may have put nearer to the middle.
        double OffCentrePx(PlanetTruth planet) =>
            Math.Max(AimedWithinShare * Lens.Width, (planet.Position - Lens.Centre).Length - planet.RadiusPx);
        PlanetTruth metered = Planets.OrderBy(OffCentrePx).ThenBy(planet => planet.Magnitude).First();
        double electrons = new Photometry(Settings, Lens).Electrons(0, metered.Body.Properties.ColourBv, metered.Position);
        double peakElectrons = Globes.Where(traced => traced.Planet.Body == metered.Body)
            .Sum(traced => traced.Raster.Peak * traced.Planet.Radiance * electrons);
        double halvings = Math.Ceiling(Math.Log2(peakElectrons / (MeteredShare * Settings.SaturationElectrons)));
        return halvings > 0 ? optics.ExposureMs / Math.Pow(2, halvings) : optics.ExposureMs;
    }
}
