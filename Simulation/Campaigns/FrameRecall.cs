using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Render;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Cruise;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Samples;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Statistics;

namespace Vbn.Simulation.Campaigns;

/// <summary>One frame, made again.</summary>
/// <param name="Frame">Its pixels are its own to keep.</param>
/// <param name="Logged">As the run had it.</param>
internal sealed record RecalledFrame(FrameProcessed Frame, FrameAccount Account, LoggedFrame Logged)
{
    public Frame Pixels => Frame.Frame;
}

/// <summary>
/// Makes any frame of one case's sample again from the sample's log, in the time of one frame. The pixels are drawn as they were, and
/// the stars are sought in them again. The filter is not run: what it made of the bodies is in the log.
/// </summary>
internal sealed class FrameRecall(Campaign campaign, int caseIndex, SampleContext context, CameraStore store)
{
    private readonly CruiseScenario scenario = (CruiseScenario)campaign.Cases[caseIndex].Scenario;

    private Ephemeris World => field ??= scenario.DrawsIn(context.Ephemeris).WorldOf(context.Key);

    private SavedFrames Saved => field ??= new(scenario, context.Ephemeris);

    /// <summary>The frame as it was scored. Null if the log lacks it, or if its pixels or its stars now come out otherwise.</summary>
    /// <param name="cases">The sample's results.</param>
    public RecalledFrame? AsScored(IReadOnlyList<CaseResult?> cases, int index)
    {
        if (cases[caseIndex]?.FrameChecksums is not { } checksums || Solved(cases, index, scenario.Flight) is not { } again)
        {
            return null;
        }

        FrameRow row = again.Logged.Row;
        StarFix fix = again.Frame.Cases[0].Fix;
        bool isSame = FrameChecksum.Of(again.Pixels, again.Logged) == FrameChecksum.Unpack(checksums).ElementAtOrDefault(index)
            && (fix.Outcome, fix.Comparable.Centroids.Count, fix.Field?.Stars.Count ?? 0) == (row.Outcome, row.Objects, row.StarsMatched);
        return isSame ? again with { Account = WithLogged(again) } : null;
    }

    /// <summary>
    /// The frame as other settings solve it, from the orbit that the filter then had. No gate judges its sightings. Null if the log
    /// lacks it.
    /// </summary>
    public RecalledFrame? Solved(IReadOnlyList<CaseResult?> cases, int index, FlightSettings flight)
    {
        if (cases[caseIndex] is not { } own || cases[campaign.PointerOf(caseIndex)] is not { } pointing
            || Saved.At(own, index) is not { } logged)
        {
            return null;
        }

        CruiseScenario changed = scenario with { Flight = flight };

        // A random pose is drawn among the beacons that the scenario allows, whatever the settings look for.
        using var rig = new CameraRig([changed with { Flight = flight with { Beacons = scenario.Beacons } }], context, store);
        FrameProcessed? frame = scenario.Poses is { } poses ? PoseSample.Take([changed], poses, context, rig)
            : Saved.At(pointing, index)?.Aim is { } aim
                ? InCruise(rig, changed, own, logged, aim, Earlier(changed, own, pointing, logged, aim.Target))
            : null;
        if (frame is null)
        {
            return null;
        }

        // The account may yet ask for the pixels, which the rig is about to give back.
        FrameAccount account = FrameJudge.Account(frame, frame.Cases[0]);
        return new(frame with { Frame = frame.Frame.Copy(), LongFrame = null }, account, logged);
    }

    private static FrameAccount WithLogged(RecalledFrame again)
    {
        LoggedFrame logged = again.Logged;
        FrameRow row = logged.Row;
        BeaconAccount Beacon(BodyRow body)
        {
            BeaconAccount? redone = again.Account.Beacons.FirstOrDefault(one => one.Body == body.Body);
            Fault? fault =
                row.Faults.Cast<Fault?>().FirstOrDefault(one => one?.Body == body.Body && one?.Cause != FailureCause.BeaconWrong);
            BeaconStatus status = fault?.Cause == FailureCause.BeaconRejected ? BeaconStatus.Rejected
                : body.Measured is null && (fault is not null || redone?.Tracks is null) ? BeaconStatus.Missed
                : BeaconStatus.Ok;
            string reason = fault?.PlainReason ?? (logged.Attitude is null ? FrameJudge.NoAttitude : "");
            LimbSighting? limb = body.Measured is null ? null : redone?.Limb;
            return new(
                body.Body, status, reason, body.Ellipse, body.Measured, body.InnovationSigmas, body.CausedRecovery,
                again.Frame.Truth.PositionOf(body.Body), limb)
            {
                Tracks = redone?.Tracks,
            };
        }

        AttitudeAccount? attitude = null;
        if (logged.Attitude is { } found && again.Frame.Cases[0].Fix.Field is { } field)
        {
            (Angle ra, Angle dec, Angle up) = ImagePointing.Of(field.Camera, found.Rotation);
            attitude = new(ra.Degrees, dec.Degrees, up.Degrees, found.Stars, row.StarResidualArcsec ?? 0, row.AttitudeErrorArcsec);
        }

        return again.Account with { Attitude = attitude, Beacons = [.. row.Bodies.Select(Beacon)], Faults = row.Faults };
    }

    /// <summary>With the moons that the frame was searched for. The prediction already holds the error of the target's ephemeris.</summary>
    private Ephemeris BeaconsOf(FrameRow row, Body target)
    {
        Ephemeris known = context.Ephemeris;
        Body own = known.Own(target);
        return known.WithBeacons([.. row.Bodies.Select(body => known.Own(body.Body)).Except(known.Beacons)])
            .Describing([own.With(own.Properties with { EphemerisSigmaKm = 0 })]);
    }

    /// <summary>The same camera's frame before, if features could have been followed from it.</summary>
    private Reading? Earlier(CruiseScenario changed, CaseResult own, CaseResult pointing, LoggedFrame logged, Body target)
    {
        int index = logged.Row.Frame - scenario.Cameras.Count;
        if (context.Ephemeris.Own(target).Properties.Priors is null || !(logged.Row.Of(target)?.SizePx > DiscSizes.SmallestTrackedPx)
            || Saved.At(own, index) is not { } before || Saved.At(pointing, index)?.Aim is not { } aim
            || Burns().Any(burn => burn > before.Row.Time && burn <= logged.Row.Time))
        {
            return null;
        }

        Reading? taken = null;
        using var rig = new CameraRig([changed], context, store);
        InCruise(rig, changed, own, before, aim, earlier: null, reading => taken = reading);
        return taken?.IsWorthRemembering == true ? taken : null;
    }

    private IEnumerable<Epoch> Burns()
    {
        IEnumerable<Epoch> steered = scenario.Transfer switch
        {
            { Rendezvous: { } stop } transfer =>
                new RendezvousPlan(transfer, stop, context.Ephemeris).Waypoints(scenario.Start).Select(one => one.Epoch),
            { } transfer => transfer.CorrectionsFrom(scenario.Start).Select(one => one.Epoch),
            _ => [],
        };
        return steered.Concat(scenario.Flight.Manoeuvres.Entries.Select(entry => entry.Table.Epoch));
    }

    /// <param name="onRead">Is given the frame as the flight side reads it.</param>
    private FrameProcessed InCruise(
        CameraRig rig, CruiseScenario changed, CaseResult own, LoggedFrame logged, FrameAim aim, Reading? earlier,
        Action<Reading>? onRead = null)
    {
        IReadOnlyList<TrueCamera> cameras = scenario.Cameras;
        int index = logged.Row.Frame;
        for (int previous = index - cameras.Count; previous < index; previous++)
        {
            if (Saved.At(own, previous) is { Row.Time: { } time } before)
            {
                rig.Trackers.Remember(before.Row.Camera, time, before.Attitude?.Rotation, before.Attitude?.RateRadS ?? default);
            }
        }

        // The cameras of one visit share its pointing, which is drawn for the first of their frames.
        TrueCamera camera = cameras[index % cameras.Count];
        PlanRow? PlanRowOf(int frame) => scenario.PlanRows.ElementAtOrDefault(frame / cameras.Count);
        rig.NextFrame = index - index % cameras.Count;
        var window = new WindowPointing(rig, aim.WindowStart, PlanRowOf(aim.WindowStart)?.RollDeg);
        Pose spacecraft =
            scenario.AimedCamera.SpacecraftFor(window.PoseAt(logged.Row.Time.GetValueOrDefault(), aim.FromSun, aim.Direction));
        rig.NextFrame = index;
        bool isAimed = camera.Name == scenario.AimedCamera.Name;
        FrameProcessed taken = rig.Expose(camera, spacecraft, aim.Target, isAimed ? PlanRowOf(index)?.ExposureMs : null);
        taken = taken with { FacesTarget = logged.Row.Target is not null };

        StateEstimate prediction = logged.Prediction?.Restored(taken.Label.Stamp, taken.Truth.Pose)
            ?? throw new InvalidDataException("A frame of a cruise has no prediction in its log.");
        StateVector offset = LoggedPrediction.OffsetOf(aim.Target, prediction.Epoch, context.Ephemeris, () => World);
        prediction = prediction with { State = prediction.State - offset };
        InitialStateSettings start = InitialStateSettings.Of(prediction.Epoch, prediction.State, 1, 0);
        var model = FlightModel.Of(changed.Flight, start, BeaconsOf(logged.Row, aim.Target), end: null);
        Body? only = taken.FacesTarget && !scenario.Schedule.EveryPlanetInField ? aim.Target : null;
        FrameResult Measure(int place, FrameReading frame)
        {
            onRead?.Invoke(frame);
            frame = earlier is null ? frame : (FrameReading)frame.Following(earlier);
            return model.CameraNamed(frame.Instrument).FrontEnd.About(frame with { Only = only }, prediction);
        }

        return rig.Process(taken, isAimed ? aim.Direction : null, Measure);
    }
}
