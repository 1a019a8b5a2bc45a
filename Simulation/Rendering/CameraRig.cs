using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Random;
using Vbn.Pipeline.Cameras;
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
    private readonly SensorErrors errors;
    private readonly Dictionary<string, (TrueCamera Camera, FrameRenderer Renderer)> lent = [];

    /// <summary>For each case. Cases may share one, which then sees each frame once.</summary>
    private readonly CameraTrackers[] trackers;
    private int frameCount;

    /// <param name="cases">They see the same frames.</param>
    public CameraRig(IReadOnlyList<CruiseScenario> cases, SampleContext context, CameraStore store)
    {
        this.store = store;
        this.context = context;
        scenario = cases[0];
        errors = new(scenario.World.Truth, scenario.Start);
        Dictionary<object, CameraTrackers> shared = cases.DistinctBy(one => CameraTrackers.KeyOf(one.Flight)).ToDictionary(
            one => CameraTrackers.KeyOf(one.Flight), one => new CameraTrackers(one.Flight, store.IndexesAt(one.Start), context.Times));
        trackers = [.. cases.Select(one => shared[CameraTrackers.KeyOf(one.Flight)])];
    }

    public RandomKey NextFrameKey => context.Key with { Frame = frameCount };

    /// <summary>The next frame, which no case has seen yet.</summary>
    /// <param name="spacecraft">With the attitude of the spacecraft's axes.</param>
    /// <param name="exposureMs">Null for the camera's own.</param>
    public FrameProcessed Expose(TrueCamera camera, Pose spacecraft, Body target, double? exposureMs = null)
    {
        SuppliedAttitude? supplied = errors.Supplied(spacecraft.Attitude, NextFrameKey);
        var label = new FrameLabel(camera.Name, errors.Stamp(spacecraft.Epoch), supplied, errors.CameraAt(camera, spacecraft.Epoch));
        return Rendered(camera, frameCount++, camera.PoseFor(spacecraft), target, label, exposureMs);
    }

    /// <summary>A frame of this sample with the pixels that it had.</summary>
    public FrameProcessed Again(TrueCamera camera, FrameProcessed frame) =>
        Rendered(camera, frame.Index, frame.Truth.Pose, frame.Target, frame.Label, frame.PlannedExposureMs);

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
            cases[place] = new(fix, navigate(place, new(frame.Label.Stamp, fix) { Instrument = frame.Label.Camera }));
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

    private FrameProcessed Rendered(TrueCamera camera, int index, Pose pose, Body target, FrameLabel label, double? exposureMs)
    {
        if (!lent.TryGetValue(camera.Name, out (TrueCamera Camera, FrameRenderer Renderer) loan))
        {
            loan = (camera, store.Lend(camera, scenario));
            lent.Add(camera.Name, loan);
        }

        FrameRenderer renderer = loan.Renderer;
        RandomKey key = context.Key with { Frame = index };
        FrameTruth truth = context.Times.Measure(Stage.Render, () => renderer.Render(pose, key, label.TrueCamera, exposureMs));
        bool needsStars = truth.ShortExposureMs is not null && label.Supplied is null;
        Frame? longFrame = needsStars ? context.Times.Measure(Stage.Render, renderer.RenderLong) : null;
        return new(index, target, renderer.Frame, truth, [], label) { LongFrame = longFrame, PlannedExposureMs = exposureMs };
    }

    private static StarFix Identify(CameraTrackers tracker, FrameProcessed frame, Vec3? aim)
    {
        FrameClues clues = FrameClues.None with { Hints = new() { Pointing = aim } };
        return tracker.Next(frame.Label.Camera, frame.Frame, frame.Label.Stamp, frame.Companions, clues);
    }
}
