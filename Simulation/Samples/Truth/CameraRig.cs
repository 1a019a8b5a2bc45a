using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>A simulated camera wired to the flight side's star trackers, for one sample. Only pixels pass between them.</summary>
/// <param name="trackers">For each case. Cases may share one, which then sees each frame once.</param>
internal sealed class CameraRig(FrameRenderer renderer, StarTracker[] trackers, ImageScenario scenario, RandomKey key, StageTimes times)
{
    /// <summary>From the short frame of a pair to the long one.</summary>
    public const double LongFrameLagS = 0.5;

    private int frameCount;

    public FrameRenderer Renderer => renderer;

    /// <summary>Where the flight side has told the camera to point, if it has. A narrow camera's stars are sought near there.</summary>
    public Vec3? Aim { get; set; }

    public RandomKey NextFrameKey => key with { Frame = frameCount };

    /// <param name="navigate">Gives a case's step from its place in the group and its identified stars.</param>
    /// <param name="exposureMs">Null for the scenario's own.</param>
    public FrameProcessed Take(Pose pose, Body target, Func<int, StarFix, NavigationStep> navigate, double? exposureMs = null)
    {
        var errors = new SensorErrors(scenario.Truth, scenario.Start);
        var label = new FrameLabel(
            errors.Stamp(pose.Epoch), errors.Supplied(pose.Attitude, NextFrameKey), errors.TrueCamera(scenario.Camera, pose.Epoch));
        FrameTruth truth = times.Measure(Stage.Render, () => renderer.Render(pose, NextFrameKey, label.TrueCamera, exposureMs));
        bool needsStars = truth.ShortExposureMs is not null && label.Supplied is null;
        Frame? longFrame = needsStars ? times.Measure(Stage.Render, renderer.RenderLong) : null;
        var cases = new CaseStep[trackers.Length];
        for (int place = 0; place < cases.Length; place++)
        {
            StarFix fix = Array.IndexOf(trackers, trackers[place]) is var first && first < place
                ? cases[first].Fix
                : Identify(trackers[place], longFrame, label);
            cases[place] = new(fix, navigate(place, fix));
        }

        times.CountFrame();
        return new(frameCount++, target, renderer.Frame, truth, cases, label) { LongFrame = longFrame };
    }

    private StarFix Identify(StarTracker tracker, Frame? longFrame, FrameLabel label)
    {
        int? saturationDn = scenario.Camera.Saturation;
        FrameClues clues = FrameClues.None with { Hints = new() { Pointing = Aim } };
        StarFix fix = tracker.Next(longFrame ?? renderer.Frame, saturationDn, label.Stamp, label.Supplied, clues);
        if (longFrame is null)
        {
            return fix;
        }

        FrameDiscs? discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(new(renderer.Frame), saturationDn, field: null));
        return PairedExposures.Joined(fix, discs, LongFrameLagS);
    }
}
