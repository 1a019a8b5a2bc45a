using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

/// <summary>Scores the frames of one case of one sample, into its result.</summary>
internal sealed class FrameScorer(CruiseScenario scenario, int sample, CaseResult result)
{
    /// <summary>Single sightings are kept for about this many frames of a campaign.</summary>
    private const int TracedFrames = 2000;

    private readonly long framesPerSample = scenario.FramesPerSample;
    private bool windowHasSighting;

    public void Score(FrameProcessed frame, CaseStep step)
    {
        ScoreSuccesses(frame, step.Fix, step.Step);
        ScoreFailures(frame, step);
    }

    public void EndWindow()
    {
        result.Images.LostWindows += windowHasSighting ? 0 : 1;
        windowHasSighting = false;
    }

    private void ScoreSuccesses(FrameProcessed frame, StarFix fix, FrameResult step)
    {
        ImageTally tally = result.Images;
        tally.Frames++;
        tally.Tracked += fix.Outcome == AttitudeOutcome.Tracked ? 1 : 0;
        if (step.Attitude is { } attitude)
        {
            tally.AddAttitude(attitude.Rotation, frame.Truth.Pose.Attitude);
        }

        foreach (Sighting sighting in step.Sightings)
        {
            windowHasSighting |= sighting.Body == frame.Target && sighting.Status == BeaconStatus.Ok;
            tally.Recoveries += sighting.CausedRecovery ? 1 : 0;
            Pixel? errorPx = FrameJudge.IsCorrect(frame, sighting) ? FrameJudge.ErrorPx(frame, sighting) : null;
            if (errorPx is { } correct)
            {
                tally.AddCorrectBeacon(correct);
            }

            if (sighting.Measured is { } measured && sample * framesPerSample + frame.Index < TracedFrames)
            {
                result.Trace.Add(new(frame.Index, sighting.Body, measured - sighting.Search.Ellipse.Centre, errorPx));
            }
        }
    }

    private void ScoreFailures(FrameProcessed frame, CaseStep step)
    {
        foreach (Fault fault in FrameJudge.Faults(frame, step))
        {
            if (result.Images.Count(fault.Cause) == 0)
            {
                result.Exhibits.Add(new(frame.Index, fault.Cause, frame.Truth.Pose, FrameJudge.Account(frame, step)));
            }

            result.Images.AddFailures(fault.Cause);
            result.Failures.Add(new(frame.Index, frame.Truth.Pose.Epoch, fault));
        }
    }
}
