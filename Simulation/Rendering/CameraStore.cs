using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Core.Stars;
using Vbn.Pipeline.Sets;
using Vbn.Render;
using Vbn.Render.Settings;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Rendering;

/// <summary>Keeps what is costly to make for a camera, so that samples share it. Safe to share between threads.</summary>
/// <param name="known">The flight side's ephemeris.</param>
/// <param name="cache">For the stars' indexes.</param>
internal sealed class CameraStore(Ephemeris known, IByteCache? cache = null)
{
    private readonly ConcurrentDictionary<SceneKey, Lazy<SkyScene>> scenes = new();

    private ConcurrentDictionary<Epoch, StarIndexes> Indexes { get; init; } = new();

    /// <summary>The latest last.</summary>
    private List<(RendererKey Key, FrameRenderer Renderer)> Idle { get; init; } = [];

    /// <summary>Each holds several copies of a frame, and a grid may have hundreds of cameras.</summary>
    private static int MostIdle => 2 * Environment.ProcessorCount + 4;

    public Ephemeris Known => known;

    /// <summary>For a case with its own asteroids. It shares the stars' indexes.</summary>
    public CameraStore With(Ephemeris other) => new(other, cache) { Indexes = Indexes, Idle = Idle };

    public StarIndexes IndexesAt(Epoch start) => Indexes.GetOrAdd(start, _ => new(start, cache));

    public FrameRenderer Lend(TrueCamera camera, CruiseScenario scenario)
    {
        var key = new RendererKey(camera.Rendering, KeyOf(scenario), known);
        lock (Idle)
        {
            if (Idle.FindLastIndex(idle => idle.Key == key) is >= 0 and int place)
            {
                FrameRenderer used = Idle[place].Renderer;
                Idle.RemoveAt(place);
                return used;
            }
        }

        SkyScene NewScene() =>
            new(scenario.World.Sky, scenario.World.Truth.WorldOf(known, scenario.Start), camera.Rendering.Catalog?.Stars)
            {
                Draws = scenario.DrawsIn(known),
            };
        return new(camera.Rendering, scenes.GetOrAdd(KeyOf(scenario), _ => new(NewScene)).Value);
    }

    public void TakeBack(TrueCamera camera, CruiseScenario scenario, FrameRenderer renderer)
    {
        lock (Idle)
        {
            Idle.Add((new(camera.Rendering, KeyOf(scenario), known), renderer));
            Idle.RemoveRange(0, Math.Max(0, Idle.Count - MostIdle));
        }
    }

    private static SceneKey KeyOf(CruiseScenario scenario) =>
        new(scenario.World.Sky, scenario.Flight.StarId.Catalog, scenario.World.Truth.Bodies, scenario.Start, scenario.End);

    private sealed record RendererKey(RenderSettings Settings, SceneKey Scene, Ephemeris Known);

    private sealed record SceneKey(SkySettings Sky, StarFileSettings? Catalog, Named<BodyErrors> Bodies, Epoch Start, Epoch End);
}
