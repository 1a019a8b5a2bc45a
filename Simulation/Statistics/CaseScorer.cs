using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

/// <summary>Scores one case of one sample as it flies.</summary>
internal sealed class CaseScorer
{
    private readonly CaseResult result = new(new(), [], [], [], [], []);
    private readonly CurvePool curves = new();
    private readonly TrackPool tracking = new();
    private readonly List<FrameChecksum> checksums = [];
    private readonly FrameScorer? frames;
    private readonly IScenario scenario;
    private readonly int place;
    private MeasurementTally? measurements;
    private double? conditionNumber;
    private ArrivalResult? arrival;
    private RendezvousResult? rendezvous;
    private EndProtection? protection;
    private string phase = "";

    /// <param name="place">The case's place in its group.</param>
    public CaseScorer(IScenario scenario, int place, SampleContext context)
    {
        this.scenario = scenario;
        this.place = place;
        frames = scenario is CruiseScenario { HasCameras: true } imaging
            ? new(imaging, context.Ephemeris, context.Key.Sample, result)
            {
                LogsAims = place == 0,
                KeepsExhibits = context.Own.Name is not null,
            }
            : null;
    }

    public CaseResult Result() => result with
    {
        Measurements = measurements,
        ConditionNumber = conditionNumber,
        Curves = curves.Curves is [_, ..] all ? all : null,
        FrameChecksums = FrameChecksum.Pack(checksums),
        FrameLog = frames?.Log,
        Arrival = arrival,
        Rendezvous = rendezvous,
        Protection = protection,
        Tracking = tracking.Tallies is [_, ..] tallies ? tallies : null,
    };

    /// <param name="first">The scorer of the group's first case, if it has seen the event. It has the checksum of a frame's pixels.</param>
    public void Observe(SampleEvent happened, CaseScorer? first = null)
    {
        switch (happened)
        {
            case LegStarted leg:
                Score(leg);
                break;
            case FrameForecast forecast:
                frames?.Score(forecast, forecast.Cases[place]);
                tracking.AddReading(phase, forecast.Target, forecast.Cases[place].Miss?.Reason);
                break;
            case FrameProcessed frame:
                frames?.Score(frame, frame.Cases[place]);
                if (frame.FacesTarget && scenario is CruiseScenario { Poses: null })
                {
                    tracking.AddReading(phase, frame.Target, FrameJudge.TargetFault(frame, frame.Cases[place])?.Reason);
                }

                FrameResult step = frame.Cases[place].Step;
                checksums.Add(first?.checksums[^1].With(step) ?? FrameChecksum.Of(frame.Frame, step));
                break;
            case Stopped stopped:
                rendezvous = stopped.Result;
                break;
            case Arrived arrived:
                arrival = arrived.Result;
                break;
            case ProtectionForecasted forecasted:
                protection = forecasted.Cases[place];
                break;
            case WindowEnded:
                frames?.EndWindow();
                break;
            case RowProcessed seen:
                Score(seen, seen.Cases[place]);
                break;
            case MeasurementTaken taken:
                measurements = MeasurementTally.Of(taken.IsUsed, taken.Nis).Plus(measurements);
                break;
            case CurveScored point:
                curves.Add(point.Plot, point.Series, point.X, point.Value * point.Value);
                break;
            case Checkpoint checkpoint:
                result.History.Add(ErrorPoint.Of(scenario, checkpoint.Days, checkpoint.Estimates[place], checkpoint.Truth));
                if (checkpoint.ConditionNumbers?[place] is { } now)
                {
                    conditionNumber = Math.Max(now, conditionNumber ?? 0);
                }

                break;
        }
    }

    private void Score(LegStarted leg)
    {
        result.Pairs.Add(leg.Planets);
        phase = leg.Phase;
        foreach ((string body, string? whySkipped) in leg.Asked)
        {
            tracking.Add(new(phase, body) { AskedLegs = 1, SkippedLegs = whySkipped is null ? 0 : 1, WhySkipped = whySkipped });
        }
    }

    private void Score(RowProcessed row, ReadingStep step)
    {
        foreach ((_, InnovationCheck? judged, bool causedRecovery) in step.Outcomes)
        {
            result.Images.Recoveries += causedRecovery ? 1 : 0;
            if (judged is not { } check)
            {
                continue;
            }

            measurements = MeasurementTally.Of(check.IsAccepted, check.NormalisedSquare / check.Components).Plus(measurements);
            tracking.AddReading(phase, row.Reading.Body, check.IsAccepted ? null : check.Account);
            if (!check.IsAccepted)
            {
                result.Failures.Add(new(row.Index, row.Reading.Epoch, Fault.OfRejection(check, row.Reading.Body, causedRecovery)));
            }
        }
    }
}
