using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

/// <summary>Scores the frames of one case of one sample, into its result.</summary>
internal sealed class FrameScorer(CruiseScenario scenario, Ephemeris ephemeris, int sample, CaseResult result)
{
    /// <summary>Single sightings are kept for about this many frames of a campaign.</summary>
    private const int TracedFrames = 2000;

    private readonly long framesPerSample = scenario.FramesPerSample;
    private readonly FrameLog log = new();
    private int framesForecast;
    private bool windowHasSighting;

    /// <summary>The case points the camera, so its log says where.</summary>
    public bool LogsAims { get; init; }

    /// <summary>A user's own stages may not be at hand when a frame is to be shown.</summary>
    public bool KeepsExhibits { get; init; }

    public byte[][]? Log => log.Blocks;

    public void Score(FrameProcessed frame, CaseStep step)
    {
        FrameRow row = TrueRows.Of(frame, step, ephemeris);
        var logged = new LoggedFrame(row)
        {
            Aim = LogsAims ? frame.Aim : null,
            Attitude = step.Step.Attitude is { } attitude
                ? LoggedAttitude.Of(attitude.Rotation, attitude.Pairs.Count, step.Fix.Field?.Camera.Shutter.RateRadS ?? default)
                : null,
            Prediction = step.Prediction is { } prediction ? LoggedPrediction.Of(prediction, frame.Truth.Pose) : null,
        };
        log.Add(logged, result.Failures.Count);
        ScoreSuccesses(frame, step.Fix, step.Step);
        ScoreFailures(frame, step, row.Faults);
    }

    /// <summary>Only the target's failure counts in a covariance analysis.</summary>
    public void Score(FrameForecast frame, CaseForecast forecast)
    {
        Fault[] faults = forecast.Miss is { } miss ? [miss with { Body = frame.Target }] : [];
        FrameRow row = forecast.Row ?? new(0, null) { Bodies = [new(frame.Target)] };
        log.Add(new(row with { Time = frame.Epoch, Target = frame.Target, Faults = faults }), result.Failures.Count);
        result.Failures.AddRange(faults.Select(fault => new FrameFailure(framesForecast, frame.Epoch, fault)));
        framesForecast++;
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
            bool isCorrect = FrameJudge.IsCorrect(frame, sighting);
            Pixel? errorPx = isCorrect ? FrameJudge.ErrorPx(frame, sighting) : null;
            if (isCorrect)
            {
                // Tracks give no centre, so the prediction that they leave standing is scored in its place.
                tally.AddCorrectBeacon(errorPx ?? sighting.Predicted - frame.Truth.PositionOf(sighting.Body) ?? default);
            }

            if (sighting.Measured is { } measured && sample * framesPerSample + frame.Index < TracedFrames)
            {
                result.Trace.Add(new(frame.Index, sighting.Body, measured - sighting.Search.Ellipse.Centre, errorPx));
            }
        }
    }

    private void ScoreFailures(FrameProcessed frame, CaseStep step, IReadOnlyList<Fault> faults)
    {
        foreach (Fault fault in faults)
        {
            if (KeepsExhibits && result.Images.Count(fault.Cause) == 0)
            {
                result.Exhibits.Add(
                    new(frame.Index, fault.Cause, frame.Truth.Pose, FrameJudge.Account(frame, step), frame.PlannedExposureMs));
            }

            result.Images.AddFailures(fault.Cause);
            result.Failures.Add(new(frame.Index, frame.Truth.Pose.Epoch, fault));
        }
    }
}
