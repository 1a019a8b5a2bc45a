using Vbn.Core;

namespace Vbn.Simulation;

/// <summary>A cruise that takes the frames of a plan, in place of the legs of a schedule.</summary>
internal class PlannedCruise(IReadOnlyList<ImageScenario> cases, SampleContext context, Lazy<CameraRig> rig)
    : ImageCruise(cases, context, rig)
{
    /// <summary>Errors are recorded at this many even times, and after as many of the windows, which crowd near a target.</summary>
    private const int Checkpoints = 30;

    protected List<Shot> Shots { get; } = Shot.OfPlan(cases[0], context.Ephemeris);

    protected override IEnumerable<SampleEvent> Observe()
    {
        ImageScenario scenario = Cases[0];
        double spanS = scenario.End.SecondsSince(scenario.Start);
        var byClock = new Queue<Epoch>(
            Enumerable.Range(1, Checkpoints - 1).Select(at => scenario.Start.PlusSeconds(spanS * at / Checkpoints)));
        List<List<Shot>> windows = Windows();
        foreach ((int index, List<Shot> window) in windows.Index())
        {
            while (byClock.TryPeek(out Epoch due) && due <= window[^1].Epoch)
            {
                // The filter cannot be asked for a time within a window once that has been flown.
                if (byClock.Dequeue() < window[0].Epoch)
                {
                    yield return CheckpointAt(due);
                }
            }

            foreach (SampleEvent happened in Take(window))
            {
                yield return happened;
            }

            if (index % Math.Max(1, windows.Count / Checkpoints) == 0 && window[^1].Epoch < scenario.End)
            {
                yield return CheckpointAt(window[^1].Epoch);
            }
        }

        foreach (Epoch due in byClock)
        {
            yield return CheckpointAt(due);
        }

        yield return LastCheckpoint();
    }

    protected virtual IEnumerable<SampleEvent> Take(List<Shot> window)
    {
        Body target = window[0].Body;
        Angle? roll = window[0].RollDeg is { } degrees ? Angle.FromDegrees(degrees) : null;
        foreach ((Shot shot, Render.Pose pose) in window.Zip(Poses(target, [.. window.Select(shot => shot.Epoch)], roll)))
        {
            yield return Navigate(pose, target, shot.Epoch, shot.ExposureMs);
        }

        yield return new WindowEnded();
    }

    /// <summary>Frames that follow one another with no slew and no time for one share the window's pointing error.</summary>
    private List<List<Shot>> Windows()
    {
        List<List<Shot>> windows = [];
        foreach (Shot shot in Shots)
        {
            if (windows is [.., [.., Shot last]] && shot.SharesPointingWith(last) && shot.Epoch.SecondsSince(last.Epoch) < Schedule.SlewS)
            {
                windows[^1].Add(shot);
            }
            else
            {
                windows.Add([shot]);
            }
        }

        return windows;
    }
}
