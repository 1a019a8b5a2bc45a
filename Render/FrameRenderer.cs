using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Render;

/// <summary>What a frame really shows. It travels beside the frame, and never to the flight side.</summary>
/// <param name="Planets">Those whose centre, or a part of whose disc, is in the image.</param>
internal sealed record FrameTruth(Pose Pose, IReadOnlyList<PlanetTruth> Planets, IReadOnlyList<Pixel> CosmicRays)
{
    /// <summary>Null unless the exposure was shortened for a resolved body.</summary>
    public double? ShortExposureMs { get; init; }

    public PlanetTruth? Of(Body body) => Planets.Cast<PlanetTruth?>().FirstOrDefault(planet => planet?.Body == body);

    public Pixel? PositionOf(Body body) => Of(body)?.Position;
}

/// <summary>Pose to sky frame. One instance serves one thread.</summary>
internal sealed class FrameRenderer(RenderSettings settings, SkyScene scene)
{
    /// <summary>The exposure is halved until a resolved body's brightest parts are under this share of saturation.</summary>
    private const double MeteredShare = 0.8;

    /// <summary>Any body within this share of the image's width from its centre may be the one that the camera is aimed at.</summary>
    private const double AimedWithinShare = 0.1;

    /// <summary>A pixel holds a little more charge than the converter can count.</summary>
    private const double FullWellShare = 1.1;

    private readonly CameraModel usualCamera = settings.Camera.ToModel();
    private readonly LightMap light = new(settings.Camera.Width, settings.Camera.Height);
    private readonly int saturationDn = settings.Camera.Saturation ?? ushort.MaxValue;
    private readonly Dictionary<double, Detector> detectors = [];
    private View? last;
    private Frame? longFrame;

    /// <summary>The last frame rendered. The next overwrites it.</summary>
    public Frame Frame { get; } = new(settings.Camera.Width, settings.Camera.Height);

    private double SaturationElectrons => (saturationDn - settings.Detector.BiasDn) * settings.Detector.GainEPerDn;

    /// <param name="trueCamera">Takes the place of the calibrated camera for this frame. It must be of the same size.</param>
    /// <param name="fullExposureMs">Takes the place of the optics' own for this frame.</param>
    public FrameTruth Render(in Pose pose, RandomKey key, CameraModel? trueCamera = null, double? fullExposureMs = null)
    {
        CameraModel camera = trueCamera ?? usualCamera;
        OpticsSettings optics = settings.Optics with { ExposureMs = fullExposureMs ?? settings.Optics.ExposureMs };
        List<PlanetTruth> planets = [.. scene.Planets(camera, pose, key)];
        last = new(pose, key, camera, planets, Traced(planets, camera)) { Optics = optics };
        double exposureMs = MeteredExposureMs(last);
        Pixel[] cosmicRays = Expose(last, exposureMs, key, Frame);
        bool Shows(PlanetTruth planet) => planet.Globe is null
            ? camera.Contains(planet.Position) && !last.Hides(planet.Position, planet.RangeKm)
            : last.Rasters.Exists(traced => traced.Planet.Body == planet.Body && traced.Raster.Peak > 0);
        return new(pose, planets.FindAll(Shows), cosmicRays)
        {
            ShortExposureMs = exposureMs < optics.ExposureMs ? exposureMs : null,
        };
    }

    /// <summary>The last pose again at the full exposure, for its stars. The next such frame overwrites it.</summary>
    public Frame RenderLong()
    {
        View view = last ?? throw new InvalidOperationException("No frame has been rendered.");
        longFrame ??= new(Frame.Width, Frame.Height);

        // The pixels' own faults are those of the sample, and the noise is this frame's own.
        Expose(view, view.Optics.ExposureMs, view.Key with { Frame = ~view.Key.Frame }, longFrame);
        return longFrame;
    }

    private static List<(PlanetTruth Planet, GlobeRaster Raster)> Traced(List<PlanetTruth> planets, CameraModel camera)
    {
        List<(PlanetTruth, GlobeRaster)> rasters = [];
        List<Globe> nearer = [];
        foreach (PlanetTruth planet in planets.OrderBy(planet => planet.RangeKm))
        {
            if (planet.Globe is { } globe)
            {
                if (GlobeRaster.Of(globe, nearer, camera) is { } raster)
                {
                    rasters.Add((planet, raster));
                }

                nearer.Add(globe);
            }
        }

        return rasters;
    }

    /// <summary>The camera meters on the body nearest to its boresight, if that is a globe.</summary>
    private double MeteredExposureMs(View view)
    {
        double exposureMs = view.Optics.ExposureMs;
        if (settings.Optics.AutoExposure == false || view.Rasters.Count == 0)
        {
            return exposureMs;
        }

        // The planet is preferred to a moon beside it, which the pointing error may have put nearer to the middle.
        double OffCentrePx(PlanetTruth planet) =>
            Math.Max(AimedWithinShare * Frame.Width, (planet.Position - view.Camera.Centre).Length - planet.RadiusPx);
        Body metered = view.Planets.OrderBy(OffCentrePx).ThenBy(planet => planet.Magnitude).First().Body;
        double peakElectrons = view.Rasters.Where(traced => traced.Planet.Body == metered)
            .Sum(traced => traced.Raster.Peak * traced.Planet.Radiance * view.Optics.Electrons(0));
        double halvings = Math.Ceiling(Math.Log2(peakElectrons / (MeteredShare * SaturationElectrons)));
        return halvings > 0 ? exposureMs / Math.Pow(2, halvings) : exposureMs;
    }

    /// <returns>Where each cosmic ray entered.</returns>
    private Pixel[] Expose(View view, double exposureMs, RandomKey key, Frame frame)
    {
        OpticsSettings optics = settings.Optics with { ExposureMs = exposureMs };
        var spread = new PointSpread(optics, view.Camera);
        Vec3 turnRad = exposureMs / 1000 * view.Pose.RateRadS;
        light.Clear();
        foreach ((Pixel position, double magnitude) in scene.Stars(view.Camera, view.Pose))
        {
            if (!view.Hides(position))
            {
                AddSource(spread, position, optics.Electrons(magnitude), view.Travel(position, turnRad));
            }
        }

        foreach (PlanetTruth planet in view.Planets.Where(planet => planet.Globe is null && !view.Hides(planet.Position, planet.RangeKm)))
        {
            foreach ((Pixel offset, double share) in planet.Light)
            {
                Pixel position = planet.Position + offset;
                AddSource(spread, position, share * optics.Electrons(planet.Magnitude), view.Travel(position, turnRad));
            }
        }

        foreach ((PlanetTruth planet, GlobeRaster raster) in view.Rasters)
        {
            // Only the smear of a turning camera depends on the exposure.
            if (turnRad != default || !view.Blurred.TryGetValue(raster, out BlurredGlobe? blurred))
            {
                List<BlurPart> blur = spread.PartsAt(raster.Centre, view.Travel(raster.Centre, turnRad));
                blurred = view.Blurred[raster] = new(raster, blur, view.Camera);
            }

            blurred.AddTo(light, frame.Width, planet.Radiance * optics.Electrons(0));
        }

        AddHotPixels(key, exposureMs / 1000);
        if (optics.StrayLightEPerS > 0)
        {
            AddStrayLight(view.Pose.Attitude * -view.Pose.State.PositionKm, exposureMs / 1000);
        }

        if (settings.Detector.Bleed is { } bleed and not BleedDirection.None)
        {
            ChargeBleed.Spill(light, frame.Width, frame.Height, bleed, FullWellShare * SaturationElectrons);
        }

        if (!detectors.TryGetValue(exposureMs, out Detector? detector))
        {
            detector = detectors[exposureMs] = new(settings.Detector, exposureMs, saturationDn);
        }

        return detector.Read(light, key, frame);
    }

    /// <summary>A turning camera spreads the source evenly along its path.</summary>
    private void AddSource(PointSpread spread, Pixel position, double electrons, Pixel travel)
    {
        double stepPx = Math.Max(0.25, settings.Optics.DefocusPx / 2);
        int steps = (int)Math.Min(1 + travel.Length / stepPx, 4.0 * (Frame.Width + Frame.Height));
        for (int step = 0; step < steps; step++)
        {
            spread.Draw(light, position + ((step + 0.5) / steps - 0.5) * travel, electrons / steps);
        }
    }

    private void AddHotPixels(RandomKey key, double exposureS)
    {
        RandomStream random = (key with { Frame = 0 }).Stream(RandomPurpose.HotPixels);
        for (int hot = 0; hot < settings.Detector.HotPixels; hot++)
        {
            light.Add(random.NextBelow(Frame.Pixels.Length), -settings.Detector.HotPixelEPerS * exposureS * Math.Log(random.NextUniform()));
        }
    }

    /// <param name="sun">Its direction in the camera frame. The glare is brightest on that side.</param>
    private void AddStrayLight(Vec3 sun, double exposureS)
    {
        CameraModel camera = usualCamera;
        (double down, double right) = Math.SinCos(Math.Atan2(sun.Y, sun.X * Math.Sign(camera.FocalLengthPx.X)));
        double scalePx = settings.Optics.StrayLightScale * camera.Width;
        double Fading(int place, int size, double toSun) => Math.Exp(toSun * (place - (toSun > 0 ? size - 1 : 0)) / scalePx);
        double[] columns = [.. Enumerable.Range(0, camera.Width).Select(x => Fading(x, camera.Width, right))];
        for (int y = 0; y < camera.Height; y++)
        {
            double brightest = settings.Optics.StrayLightEPerS * exposureS * Fading(y, camera.Height, down);
            for (int x = 0; x < camera.Width; x++)
            {
                light.Add(y * camera.Width + x, brightest * columns[x]);
            }
        }
    }

    /// <summary>What one pose shows, whatever the exposure.</summary>
    private sealed record View(
        Pose Pose, RandomKey Key, CameraModel Camera, List<PlanetTruth> Planets, List<(PlanetTruth Planet, GlobeRaster Raster)> Rasters)
    {
        /// <summary>With the full exposure of this view.</summary>
        public required OpticsSettings Optics { get; init; }

        public Dictionary<GlobeRaster, BlurredGlobe> Blurred { get; } = [];

        public bool Hides(Pixel position, double rangeKm = double.PositiveInfinity)
        {
            foreach ((PlanetTruth planet, _) in Rasters)
            {
                if (planet.RangeKm < rangeKm && planet.Globe?.ClearancePx(Camera.Direction(position)) < 0)
                {
                    return true;
                }
            }

            return false;
        }

        public Pixel Travel(Pixel position, Vec3 turnRad)
        {
            if (turnRad == default)
            {
                return default;
            }

            Vec3 direction = Camera.Direction(position);
            return Camera.ProjectionJacobian(direction) * direction.Cross(turnRad);
        }
    }
}
