using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Motion;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;
using Vbn.Render.Stars;

namespace Vbn.Render;

/// <summary>All that goes into one frame. The renderer draws it, and its labels are read from it, on any thread.</summary>
internal sealed class Exposure
{
    /// <summary>A statistical star is part of an even glow if it gives less than this, or if there are more of them to a pixel.</summary>
    private const double FaintestElectrons = 1, MostStarsPerPixel = 0.5;

    /// <param name="key">Of this frame's own noise.</param>
    public Exposure(View view, double exposureMs, RandomKey key)
    {
        View = view;
        Key = key;
        Settings = view.Settings.ExposedFor(exposureMs);
        var history = new AttitudeHistory(view.Pose.RateRadS, Settings.Vibration, exposureMs / 1000, key);
        Camera = new(view.Lens, history, Settings.Camera.LineTimeUs.GetValueOrDefault() / 1e6);
        Photometry = new(Settings, view.Lens);
        Globes = Camera.Skews ? view.Traced(Camera) : view.Globes;
        Planets = view.Planets.ConvertAll(planet => planet with { Position = Camera.Moved(planet.Position) }).FindAll(IsUnhidden);
        DrawnMagnitude = FaintestDrawn();
    }

    public View View { get; }

    public RandomKey Key { get; }

    /// <summary>With this exposure's length.</summary>
    public RenderSettings Settings { get; }

    public MovingCamera Camera { get; }

    public Photometry Photometry { get; }

    /// <summary>The nearest first.</summary>
    public List<TracedGlobe> Globes { get; }

    /// <summary>The globes, and the points that no globe hides, where the shutter puts them. Some lie outside the image.</summary>
    public List<PlanetTruth> Planets { get; }

    /// <summary>Statistical stars are drawn one by one down to this, and as a glow from there to the sky's limit.</summary>
    public double DrawnMagnitude { get; }

    public bool HasFaintStars => View.Scene.CompleteMagnitude < Settings.Sky.StarMagnitudeLimit;

    public double NoiseElectrons => Settings.Detector.NoiseElectrons(Settings.Optics.ExposureMs);

    public CosmicRay[] CosmicRays => field ??= CosmicRay.Of(Settings.Detector, View.Lens.Width, View.Lens.Height, Key);

    public HotPixel[] HotPixels =>
        field ??= HotPixel.Of(Settings.Detector, View.Lens.Width * View.Lens.Height, Settings.Optics.ExposureMs / 1000, Key);

    /// <summary>Whether a body's centre, or a part of its disc, is in the image.</summary>
    public bool Shows(PlanetTruth planet) => planet.Globe is null
        ? View.Lens.Contains(planet.Position)
        : Globes.Exists(traced => traced.Planet.Body == planet.Body && traced.Raster.Peak > 0);

    public double ElectronsOf(in PlanetTruth planet) =>
        Photometry.Electrons(planet.Magnitude, planet.Body.Properties.ColourBv, planet.Position);

    /// <summary>For each unit of a globe's raster, before the vignetting.</summary>
    public double ElectronsOf(in TracedGlobe traced) =>
        traced.Planet.Radiance * Photometry.ZeroPointElectrons * Photometry.Gain(traced.Planet.Body.Properties.ColourBv);

    /// <summary>Hands over each catalogue star that no globe hides, with its place and its electrons.</summary>
    public void VisitStars(Action<SkyStar, Pixel, double> take)
    {
        foreach (SkyStar star in View.Stars)
        {
            Pixel place = Camera.Moved(star.Position);
            if (!Hides(place))
            {
                take(star, place, Photometry.Electrons(star.Magnitude, star.ColourBv, place));
            }
        }
    }

    /// <summary>The same for the statistical stars, many at a time.</summary>
    public void VisitFaintStars(Action<ReadOnlySpan<FaintStar>> take)
    {
        if (!HasFaintStars)
        {
            return;
        }

        SkyScene scene = View.Scene;
        var stars = new FaintStars(Camera, View.Pose.Attitude, scene.Beta(View.Pose), Photometry, scene.CompleteMagnitude, DrawnMagnitude)
        {
            UnseenElectrons = NoiseElectrons,
        };
        stars.Visit(Globes.Count == 0 ? take : ofCell => take(Array.FindAll(ofCell.ToArray(), star => !Hides(star.Position))));
    }

    /// <summary>Whether a nearer globe covers a place.</summary>
    public bool Hides(Pixel place, double rangeKm = double.PositiveInfinity)
    {
        foreach (TracedGlobe traced in Globes)
        {
            if (traced.Planet.RangeKm < rangeKm && traced.Globe.ClearancePx(Camera.Direction(place)) < 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsUnhidden(PlanetTruth planet) => planet.Globe is not null || !Hides(planet.Position, planet.RangeKm);

    private double FaintestDrawn()
    {
        const double Step = 0.25;
        double complete = View.Scene.CompleteMagnitude;
        double magnitude = Math.Min(Settings.Sky.StarMagnitudeLimit, 2.5 * Math.Log10(Photometry.ZeroPointElectrons / FaintestElectrons));
        double pixelSr = Math.Pow(View.Lens.PixelAngle.Radians, 2);
        double PerPixel() => pixelSr * StarCounts.Along(View.Pose.Attitude.Boresight, StarCounts.Between(complete, magnitude));
        while (magnitude > complete && PerPixel() > MostStarsPerPixel)
        {
            magnitude -= Step;
        }

        return Math.Max(complete, magnitude);
    }
}
