using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Random;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Rendering;

/// <summary>
/// A spacecraft's simulated cameras wired to the flight side's star trackers, for one sample. Only pixels pass between them.
/// </summary>
internal sealed class CameraRig : IDisposable
{
    private readonly CameraStore store;
    private readonly SampleContext context;
    private readonly CruiseScenario scenario;
    private readonly Dictionary<string, (TrueCamera Camera, FrameRenderer Renderer)> lent = [];

    /// <summary>For each case. Cases may share one, which then sees each frame once.</summary>
    private readonly CameraTrackers[] trackers;

    /// <param name="cases">They see the same frames.</param>
    public CameraRig(IReadOnlyList<CruiseScenario> cases, SampleContext context, CameraStore store)
    {
        this.store = store;
        this.context = context;
        scenario = cases[0];
        Dictionary<object, CameraTrackers> shared = cases.DistinctBy(one => CameraTrackers.KeyOf(one.Flight)).ToDictionary(
            one => CameraTrackers.KeyOf(one.Flight),
            one => new CameraTrackers(one.Flight, store.IndexesAt(one.Start), context.Times) { Own = context.Own });
        trackers = [.. cases.Select(one => shared[CameraTrackers.KeyOf(one.Flight)])];
    }

    /// <summary>The number that the next frame will get.</summary>
    public int NextFrame { get; set; }

    public RandomKey NextFrameKey => context.Key with { Frame = NextFrame };

    /// <summary>Those of the first case.</summary>
    public CameraTrackers Trackers => trackers[0];

    /// <summary>The scenario with the next frame's own numbers.</summary>
    public CruiseScenario NextDrawn => scenario.DrawnFor(NextFrameKey).Scenario;

    /// <summary>The next frame, which no case has seen yet.</summary>
    /// <param name="spacecraft">With the attitude of the spacecraft's axes.</param>
    /// <param name="exposureMs">Null for the camera's own, which may depend on the target.</param>
    public FrameProcessed Expose(TrueCamera camera, Pose spacecraft, Body target, double? exposureMs = null)
    {
        CruiseScenario drawn = NextDrawn;
        SuppliedAttitude? supplied = new SensorErrors(drawn.World.Truth, scenario.Start).Supplied(spacecraft.Attitude, NextFrameKey);
        TrueCamera twin = TwinIn(drawn, camera);
        exposureMs ??= twin.Rendering.Optics.ExposureMsFor(target);
        FrameProcessed taken = Rendered(camera, NextFrame++, twin.PoseFor(spacecraft), exposureMs, supplied);
        return taken with { Target = target };
    }

    /// <summary>A frame of this sample with the pixels that it had.</summary>
    public FrameProcessed Again(TrueCamera camera, FrameProcessed frame) =>
        Rendered(camera, frame.Index, frame.Truth.Pose, frame.PlannedExposureMs, frame.Label.Supplied) with { Target = frame.Target };

    /// <summary>Any frame of this sample, from that camera's own pose. It has no target.</summary>
    /// <param name="exposureMs">Null for the camera's own.</param>
    public FrameProcessed Rendered(TrueCamera camera, int index, Pose pose, double? exposureMs, SuppliedAttitude? supplied)
    {
        RandomKey key = context.Key with { Frame = index };
        (CruiseScenario drawn, IReadOnlyList<double> draws) = scenario.DrawnFor(key);
        var errors = new SensorErrors(drawn.World.Truth, scenario.Start);
        TrueCamera twin = TwinIn(drawn, camera);
        CameraModel lens = errors.CameraAt(twin, pose.Epoch);
        double fullMs = exposureMs ?? twin.Rendering.Optics.ExposureMs;
        FrameRenderer renderer = RendererOf(camera);
        FrameTruth truth = context.Times.Measure(Stage.Render, () => renderer.Render(pose, key, lens, twin.Rendering.ExposedFor(fullMs)));

        LongFrame? forStars = null;
        if (truth.ShortExposureMs is not null && supplied is null)
        {
            (Frame pixels, FrameTruth ofLong) = context.Times.Measure(Stage.Render, renderer.RenderLong);
            forStars = new(pixels, ofLong, fullMs);
        }

        var label = new FrameLabel(camera.Name, errors.Stamp(pose.Epoch), supplied, lens)
        {
            ExposureMs = truth.ShortExposureMs ?? fullMs,
            Draws = draws,
        };
        return new(index, default, renderer.Frame, truth, [], label) { LongFrame = forStars, PlannedExposureMs = exposureMs };
    }

    /// <summary>Gives a frame to each case.</summary>
    /// <param name="aim">Where the flight side told the camera to point, if it did. A narrow camera's stars are sought there.</param>
    /// <param name="navigate">Gives a case's result from its place in the group and its identified stars.</param>
    public FrameProcessed Process(FrameProcessed frame, Vec3? aim, Func<int, FrameReading, FrameResult> navigate)
    {
        var cases = new CaseStep[trackers.Length];
        for (int place = 0; place < cases.Length; place++)
        {
            int first = Array.IndexOf(trackers, trackers[place]);
            StarFix fix = first < place ? cases[first].Fix : Identify(trackers[place], frame, aim);
            FrameLook look = first < place ? cases[first].Look : FrameLook.Of(frame.LongFrame?.Frame ?? frame.Frame, fix.Comparable);
            cases[place] = new(fix, navigate(place, new(frame.Label.Stamp, fix) { Instrument = frame.Label.Camera }), look)
            {
                IndexMagnitude = fix.Outcome == AttitudeOutcome.NoMatch ? trackers[place].IndexMagnitudeOf(frame.Label.Camera) : null,
            };
        }

        context.Times.CountFrame();
        return frame with { Cases = cases };
    }

    /// <summary>Gives the renderers back.</summary>
    public void Dispose()
    {
        foreach ((TrueCamera camera, FrameRenderer renderer) in lent.Values)
        {
            store.TakeBack(camera, scenario, renderer);
        }

        lent.Clear();
    }

    /// <summary>The same camera, with one frame's own numbers.</summary>
    private TrueCamera TwinIn(CruiseScenario drawn, TrueCamera camera) =>
        ReferenceEquals(drawn, scenario) ? camera : drawn.Cameras.First(one => one.Name == camera.Name);

    private FrameRenderer RendererOf(TrueCamera camera)
    {
        if (!lent.TryGetValue(camera.Name, out (TrueCamera Camera, FrameRenderer Renderer) loan))
        {
            loan = (camera, store.Lend(camera, scenario));
            lent.Add(camera.Name, loan);
        }

        return loan.Renderer;
    }

    private static StarFix Identify(CameraTrackers tracker, FrameProcessed frame, Vec3? aim)
    {
        FrameClues clues = FrameClues.None with { Hints = new() { Pointing = aim }, ArePixelsKept = true };
        return tracker.Next(frame.Label.Camera, frame.Frame, frame.Label.Stamp, frame.Companions, clues);
    }
}
