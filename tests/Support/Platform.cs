using Vbn.Core.Ephemerides;
using Vbn.Core.Stars;
using Vbn.Render;
using Vbn.Render.Labels;
using Vbn.Render.Settings;

namespace Vbn.Tests;

/// <summary>The paper's camera with no noise, no bias and one count for each electron, aimed at Sirius.</summary>
internal sealed record Platform
{
    public static readonly Vec3 Sirius = StarCatalog.All[0].DirectionAt(Paper.Start);

    public RenderSettings Settings { get; init; } = new(
        Paper.Scenario.Flight.Camera! with { Saturation = null }, new() { ExposureMs = 20 },
        new() { GainEPerDn = 1, BiasDn = 0, DarkEPerS = 0, ReadNoiseE = 0, ResponseSpread = 0, ShotNoise = false, CosmicRays = 0 },
        new() { StarMagnitudeLimit = -1, Planets = false, Aberration = false });

    public Pose Pose { get; init; } = new(Paper.Start, Paper.StartState, Rotation.LookingAt(Sirius, default));

    public int FrameIndex { get; init; }

    public Platform Optics(Func<OpticsSettings, OpticsSettings> change) =>
        this with { Settings = Settings with { Optics = change(Settings.Optics) } };

    public Platform Detector(Func<DetectorSettings, DetectorSettings> change) =>
        this with { Settings = Settings with { Detector = change(Settings.Detector) } };

    public Platform Sky(Func<SkySettings, SkySettings> change) => this with { Settings = Settings with { Sky = change(Settings.Sky) } };

    public Platform Toward(Vec3 direction) => this with { Pose = Pose with { Attitude = Rotation.LookingAt(direction, default) } };

    public Platform Toward(double raDeg, double decDeg) =>
        Toward(Core.Geometry.Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg)));

    public (Frame Frame, FrameTruth Truth) Render()
    {
        var renderer = new FrameRenderer(Settings, new(Settings.Sky, Ephemeris.Bundled));
        return (renderer.Frame, renderer.Render(Pose, new(1, 0, FrameIndex)));
    }

    public static List<FrameObject> Objects(FrameTruth truth)
    {
        List<FrameObject> objects = [];
        new FrameLabels(truth.Exposure!).VisitObjects(objects.Add);
        return objects;
    }

    /// <summary>The sum, the mean place and the variance on each axis of the counts within some way of a place.</summary>
    public static (double Sum, Pixel Mean, Pixel Variance) Moments(Frame frame, Pixel about, int reachPx)
    {
        (double Count, int X, int Y)[] pixels =
        [
            .. from y in Enumerable.Range((int)about.Y - reachPx, 2 * reachPx + 2)
               from x in Enumerable.Range((int)about.X - reachPx, 2 * reachPx + 2)
               select ((double)frame[x, y], x, y),
        ];
        double sum = pixels.Sum(one => one.Count);
        double Mean(Func<(double Count, int X, int Y), double> value) => pixels.Sum(one => one.Count * value(one)) / sum;
        var mean = new Pixel(Mean(one => one.X), Mean(one => one.Y));
        return (sum, mean, new(Mean(one => Math.Pow(one.X - mean.X, 2)), Mean(one => Math.Pow(one.Y - mean.Y, 2))));
    }
}
