using BenchmarkDotNet.Attributes;
using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Render;
using Vbn.Render.Settings;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Benchmarks;

/// <summary>The work on one frame of the bundled scenarios, on one thread.</summary>
[MemoryDiagnoser]
public class FrameBenchmarks
{
    private const int CruiseFrames = 740, WindowFrames = 37, Poses = 41;

    private readonly Simulator paper = Load("earth-mars"), precise = Load("earth-mars-precise"), fiveCases = Load("light-effects");
    private readonly (Frame Frame, Pose Pose, Body Target)[] window, poses;
    private readonly FrameRenderer renderer;
    private readonly StarTracker tracker, loser;
    private readonly FrameFrontEnd frontEnd;
    private readonly int? saturationDn;

    public FrameBenchmarks()
    {
        static (Frame, Pose, Body) Kept(FrameProcessed frame) => (frame.Frame.Copy(), frame.Truth.Pose, frame.Target);

        var scenario = (CruiseScenario)paper.Campaign.Base;
        Simulator random = Load("image-robustness");
        window = [.. paper.Frames(0, 0).Take(WindowFrames).Select(Kept)];
        poses = [.. Enumerable.Range(0, Poses).Select(sample => Kept(random.Frames(0, sample).First()))];
        FlightSettings flight = scenario.Flight;
        RenderSettings rendering = scenario.AimedCamera.Rendering;
        CameraModel camera = rendering.Camera.ToModel();
        saturationDn = rendering.Camera.Saturation;
        renderer = new(rendering, new(rendering.Sky, Ephemeris.Bundled));
        tracker = new(flight.Preset.Frames, new(camera, flight.StarId, scenario.Start), flight.Detection, new());
        loser =
            new(flight.Preset.Frames, new(camera, flight.StarId with { TrackingRadiusPx = 0 }, scenario.Start), flight.Detection, new());
        frontEnd = scenario.FlightSide(Ephemeris.Bundled).Cameras.First().FrontEnd;
    }

    [Benchmark(OperationsPerInvoke = WindowFrames)]
    public int Tracking() => window.Sum(taken => Beacons(tracker, taken));

    /// <summary>The mean over random poses, which a few slow ones put above the median.</summary>
    [Benchmark(OperationsPerInvoke = Poses)]
    public int LostInSpace() => poses.Sum(taken => Beacons(loser, taken));

    [Benchmark(OperationsPerInvoke = WindowFrames)]
    public int Render() => window.Select((taken, frame) => renderer.Render(taken.Pose, new(1, 0, frame))).Sum(truth => truth.Planets.Count);

    [Benchmark(OperationsPerInvoke = CruiseFrames)]
    public int EarthMars() => paper.Run(0).Frames;

    [Benchmark(OperationsPerInvoke = CruiseFrames)]
    public int LightEffects() => fiveCases.Run(0).Frames;

    [Benchmark(OperationsPerInvoke = CruiseFrames)]
    public int EarthMarsPrecise() => precise.Run(0).Frames;

    private static Simulator Load(string name) => new(ScenarioFile.Load(name, Overrides.None, Ephemeris.Bundled));

    private int Beacons(StarTracker by, (Frame Frame, Pose Pose, Body Target) taken) => frontEnd.About(
        new(taken.Pose.Epoch, by.Next(taken.Frame, saturationDn, taken.Pose.Epoch)) { Only = taken.Target },
        StateEstimate.Round(taken.Pose.Epoch, taken.Pose.State, 1e4, 0)).Sightings.Count;
}
