using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;
using Vbn.Render.Stars;

namespace Vbn.Render;

/// <summary>What a frame really shows. It travels beside the frame, and never to the flight side.</summary>
/// <param name="Planets">Those whose centre, or a part of whose disc, is in the image.</param>
internal sealed record FrameTruth(Pose Pose, IReadOnlyList<PlanetTruth> Planets)
{
    /// <summary>Null unless the exposure was shortened for a resolved body.</summary>
    public double? ShortExposureMs { get; init; }

    /// <summary>All that the frame was drawn from, for its labels. Null once the frame is only remembered.</summary>
    public Exposure? Exposure { get; init; }

    public PlanetTruth? Of(Body body) => Planets.Cast<PlanetTruth?>().FirstOrDefault(planet => planet?.Body == body);

    public Pixel? PositionOf(Body body) => Of(body)?.Position;
}

/// <summary>Pose to sky frame. One instance serves one thread.</summary>
internal sealed class FrameRenderer(RenderSettings settings, SkyScene scene)
{
    /// <summary>A pixel holds a little more charge than the converter can count.</summary>
    private const double FullWellShare = 1.1;

    /// <summary>Enough for every halving of an exposure. Settings that are drawn at random would otherwise pile them up.</summary>
    private const int MaxKeptDetectors = 32;

    private readonly CameraModel usualCamera = settings.Camera.ToModel();
    private readonly LightMap light = new(settings.Camera.Width, settings.Camera.Height);
    private readonly FloodedDetector flooded = new(settings.Camera.Width, settings.Camera.Height);
    private readonly Dictionary<(DetectorSettings Settings, double ExposureMs, int SaturationDn), Detector> detectors = [];
    private View? last;
    private Frame? longFrame;

    /// <summary>The last frame rendered. The next overwrites it.</summary>
    public Frame Frame { get; } = new(settings.Camera.Width, settings.Camera.Height);

    /// <param name="trueCamera">Takes the place of the calibrated camera for this frame. It must be of the same size.</param>
    /// <param name="changed">Take the place of the renderer's own for this frame, with the same size and catalogue.</param>
    public FrameTruth Render(in Pose pose, RandomKey key, CameraModel? trueCamera = null, RenderSettings? changed = null)
    {
        SkyScene sky = changed is null ? scene : scene.With(changed.Sky);
        last = new(changed ?? settings, sky, trueCamera ?? usualCamera, pose, key);
        return Draw(new(last, last.MeteredExposureMs(), key), Frame);
    }

    /// <summary>The last pose again at the full exposure, for its stars. The next such frame overwrites it.</summary>
    public (Frame Frame, FrameTruth Truth) RenderLong()
    {
        View view = last ?? throw new InvalidOperationException("No frame has been rendered.");
        longFrame ??= new(Frame.Width, Frame.Height);

        // The pixels' own faults are those of the sample, and the noise is this frame's own.
        return (longFrame, Draw(new(view, view.Settings.Optics.ExposureMs, view.Key with { Frame = ~view.Key.Frame }), longFrame));
    }

    private FrameTruth Draw(Exposure exposure, Frame frame)
    {
        if (SkyGlow.Floods(exposure))
        {
            SkyGlow.Flood(exposure, light);
        }
        else
        {
            light.Clear();
        }

        AddSources(exposure);
        foreach (HotPixel hot in exposure.HotPixels)
        {
            light.Add(hot.Pixel, hot.Electrons);
        }

        if (exposure.Settings.Optics.StrayLightEPerS > 0)
        {
            SkyGlow.AddFixedGlare(exposure, light);
        }

        Read(exposure, frame);
        double exposureMs = exposure.Settings.Optics.ExposureMs;
        return new(exposure.View.Pose, exposure.Planets.FindAll(exposure.Shows))
        {
            ShortExposureMs = exposureMs < exposure.View.Settings.Optics.ExposureMs ? exposureMs : null,
            Exposure = exposure,
        };
    }

    private void AddSources(Exposure exposure)
    {
        var painter = new SpotPainter(exposure, light);
        painter.AddStars();
        exposure.Planets.ForEach(planet => painter.AddPoints(planet));
        Photometry photometry = exposure.Photometry;
        foreach (TracedGlobe traced in exposure.Globes)
        {
            if (!exposure.Camera.History.IsStill || !exposure.View.Blurred.TryGetValue(traced.Raster, out BlurredGlobe? blurred))
            {
                blurred =
                    exposure.View.Blurred[traced.Raster] = new(traced.Raster, painter.BlurAt(traced.Raster.Centre), exposure.View.Lens);
            }

            blurred.AddTo(light, Frame.Width, exposure.ElectronsOf(traced), photometry.Vignettes ? photometry.Transmission : null);
        }
    }

    private void Read(Exposure exposure, Frame frame)
    {
        RenderSettings exposed = exposure.Settings;
        if (exposed.Detector.Bleed is { } bleed and not BleedDirection.None)
        {
            ChargeBleed.Spill(light, frame.Width, frame.Height, bleed, FullWellShare * exposed.SaturationElectrons);
        }

        if (light.IsFlooded)
        {
            flooded.Read(light, exposed, exposure.Key, frame);
        }
        else
        {
            DetectorFor(exposed).Read(light, exposure.Key, frame);
        }

        foreach ((int x, int y) in exposure.CosmicRays.SelectMany(ray => ray.Pixels(frame.Width, frame.Height)))
        {
            frame[x, y] = (ushort)exposed.SaturationDn;
        }
    }

    private Detector DetectorFor(RenderSettings exposed)
    {
        (DetectorSettings Settings, double ExposureMs, int SaturationDn) key =
            (exposed.Detector, exposed.Optics.ExposureMs, exposed.SaturationDn);
        if (!detectors.TryGetValue(key, out Detector? detector))
        {
            if (detectors.Count == MaxKeptDetectors)
            {
                detectors.Clear();
            }

            detector = detectors[key] = new(key.Settings, key.ExposureMs, key.SaturationDn);
        }

        return detector;
    }
}
