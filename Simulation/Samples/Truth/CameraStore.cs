using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Render;
using Vbn.StarId;

namespace Vbn.Simulation;

/// <summary>Keeps what is costly to make for a camera, so that samples share it. Safe to share between threads.</summary>
internal sealed class CameraStore(Ephemeris ephemeris)
{
    private readonly ConcurrentDictionary<(SkySettings, StarFileSettings?), Lazy<SkyScene>> scenes = new();
    private readonly ConcurrentDictionary<(CameraSettings, StarIdSettings, Epoch), Lazy<StarIndex>> indexes = new();
    private readonly ConcurrentDictionary<RenderSettings, ConcurrentBag<FrameRenderer>> idleRenderers = new();

    /// <summary>For cases that see the same frames.</summary>
    public CameraRig Lend(ImageScenario[] cases, SampleContext context)
    {
        Dictionary<object, StarTracker> trackers = cases.DistinctBy(one => one.TrackerKey())
            .ToDictionary(one => one.TrackerKey(), one => new StarTracker(IndexFor(one), one.Detection, one.PreciseSteps, context.Times));
        RenderSettings rendering = cases[0].Rendering;
        return new(
            idleRenderers.GetOrAdd(rendering, _ => []).TryTake(out FrameRenderer? used) ? used : NewRenderer(rendering),
            Array.ConvertAll(cases, one => trackers[one.TrackerKey()]), cases[0], context.Key, context.Times);
    }

    public void TakeBack(RenderSettings rendering, CameraRig rig) => idleRenderers[rendering].Add(rig.Renderer);

    public FrameRenderer NewRenderer(RenderSettings settings) => new(
        settings,
        scenes.GetOrAdd((settings.Sky, settings.Catalog), _ => new(() => new(settings.Sky, ephemeris, settings.Catalog?.Stars))).Value);

    private StarIndex IndexFor(ImageScenario scenario) => indexes.GetOrAdd(
        (scenario.Camera, scenario.StarIdForProfile, scenario.Start),
        _ => new(() => new(scenario.Camera.ToModel(), scenario.StarIdForProfile, scenario.Start))).Value;
}
