using Vbn.Formats.Stored;
using Vbn.Navigation.Integrity;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Storing;

/// <summary>
/// A sample to its line of the journal, and back. To store a new field, add an optional one to the stored record, and a line to each
/// of its two methods here. <c>StoringTests</c> fails until then.
/// </summary>
internal static class SampleMapping
{
    public static StoredSample Store(SampleResult result) => new(result.Sample, result.Frames, [.. result.Cases.Select(Store)]);

    public static SampleResult Restore(StoredSample stored) => new(stored.Sample, stored.Frames, [.. stored.Cases.Select(Restore)]);

    private static StoredCase Store(CaseResult result) => new(
        Images: Store(result.Images),
        History: [.. result.History.Select(Store)],
        Pairs: [.. result.Pairs.Select(pair => pair.ToArray())],
        Failures: [.. result.Failures.Select(Store)],
        Trace: [.. result.Trace.Select(Store)],
        Exhibits: [.. result.Exhibits.Select(Store)])
    {
        Measurements = result.Measurements is null ? null : Store(result.Measurements),
        ConditionNumber = result.ConditionNumber,
        Curves = result.Curves?.Select(Store).ToArray(),
        Arrival = result.Arrival is null ? null : Store(result.Arrival),
        Rendezvous = result.Rendezvous is null ? null : Store(result.Rendezvous),
        FrameChecksums = result.FrameChecksums,
        FrameLog = result.FrameLog,
        WholeArc = result.WholeArc is null ? null : Store(result.WholeArc),
        Tracking = result.Tracking?.Select(Store).ToArray(),
        Protection = result.Protection is null ? null : Store(result.Protection),
    };

    private static CaseResult Restore(StoredCase stored) => new(
        Images: Restore(stored.Images),
        History: [.. stored.History.Select(Restore)],
        Pairs: [.. stored.Pairs],
        Failures: [.. stored.Failures.Select(Restore)],
        Trace: [.. stored.Trace.Select(Restore)],
        Exhibits: [.. stored.Exhibits.Select(Restore)])
    {
        Measurements = stored.Measurements is null ? null : Restore(stored.Measurements),
        ConditionNumber = stored.ConditionNumber,
        Curves = stored.Curves?.Select(Restore).ToList(),
        Arrival = stored.Arrival is null ? null : Restore(stored.Arrival),
        Rendezvous = stored.Rendezvous is null ? null : Restore(stored.Rendezvous),
        FrameChecksums = stored.FrameChecksums,
        FrameLog = stored.FrameLog,
        WholeArc = stored.WholeArc is null ? null : Restore(stored.WholeArc),
        Tracking = stored.Tracking?.Select(Restore).ToList(),
        Protection = stored.Protection is null ? null : Restore(stored.Protection),
    };

    private static StoredProtection Store(EndProtection protection) =>
        new(protection.Level.PositionKm, protection.Level.VelocityKmS, [.. protection.Unchecked.Select(Store)]);

    private static EndProtection Restore(StoredProtection stored) =>
        new(new(stored.PositionKm, stored.VelocityKmS), [.. stored.Unchecked.Select(Restore)]);

    private static StoredUnchecked Store(UncheckedInput input) => new(input.Input, input.Cause, input.ShiftKm, input.Message);

    private static UncheckedInput Restore(StoredUnchecked stored) => new(stored.Input, stored.Cause, stored.ShiftKm, stored.Message);

    private static StoredTrack Store(TrackTally tally) => new(
        tally.Phase, tally.Body, tally.AskedLegs, tally.SkippedLegs, tally.Readings, tally.Misses, tally.WhySkipped, tally.WhyMissed);

    private static TrackTally Restore(StoredTrack stored) => new(stored.Phase, stored.Body)
    {
        AskedLegs = stored.AskedLegs,
        SkippedLegs = stored.SkippedLegs,
        Readings = stored.Readings,
        Misses = stored.Misses,
        WhySkipped = stored.WhySkipped,
        WhyMissed = stored.WhyMissed,
    };

    private static StoredWholeArc Store(WholeArcResult solved) => new(StoredNames.Verdicts[solved.Verdict], solved.IsMisleading)
    {
        End = solved.End is null ? null : Store(solved.End),
        Cause = solved.Cause,
    };

    private static WholeArcResult Restore(StoredWholeArc stored) => new(
        StoredNames.Verdicts.Parse(stored.Verdict), stored.End is null ? null : Restore(stored.End), stored.IsMisleading, stored.Cause);

    private static StoredArrival Store(ArrivalResult arrival) => new(
        arrival.Miss, [arrival.Claim.Row0, arrival.Claim.Row1, arrival.Claim.Row2], arrival.PeriapsisKm, arrival.ExcessSpeedKmS,
        [.. arrival.DeltaVMS], [.. arrival.Errors.Select(Store)]);

    private static ArrivalResult Restore(StoredArrival stored) => new(
        stored.Miss, new(stored.Claim[0], stored.Claim[1], stored.Claim[2]), stored.PeriapsisKm, stored.ExcessSpeedKmS,
        stored.DeltaVMS, [.. stored.Errors.Select(Restore)]);

    private static StoredRendezvous Store(RendezvousResult result) => new(
        result.MissKm, [result.ClaimKm2.Row0, result.ClaimKm2.Row1, result.ClaimKm2.Row2], result.Nees, result.StrayKm,
        Store(result.Nearest), [.. result.DeltaVMS], [.. result.Errors.Select(Store)], [.. result.PathKm]);

    private static RendezvousResult Restore(StoredRendezvous stored) => new(
        stored.MissKm, new(stored.ClaimKm2[0], stored.ClaimKm2[1], stored.ClaimKm2[2]), stored.Nees, stored.StrayKm,
        Restore(stored.Nearest), stored.DeltaVMS, [.. stored.Errors.Select(Restore)], stored.PathKm);

    private static StoredNearestGround Store(NearestGround nearest) =>
        new(nearest.HoursToGo, nearest.PlaceKm, nearest.HeightKm, nearest.SpeedMS);

    private static NearestGround Restore(StoredNearestGround stored) =>
        new(stored.HoursToGo, stored.PlaceKm, stored.HeightKm, stored.SpeedMS);

    private static StoredTargetError Store(TargetError error) =>
        new(error.HoursToGo, error.RangeKm, error.AlongKm, error.AcrossKm, error.SigmaAlongKm, error.SigmaAcrossKm);

    private static TargetError Restore(StoredTargetError stored) =>
        new(stored.HoursToGo, stored.RangeKm, stored.AlongKm, stored.AcrossKm, stored.SigmaAlongKm, stored.SigmaAcrossKm);

    private static StoredImageTally Store(ImageTally tally) => new(
        Frames: tally.Frames,
        Tracked: tally.Tracked,
        Failures: new(tally.Failures.Select(entry => KeyValuePair.Create(StoredNames.Causes[entry.Key], entry.Value))),
        BeaconCorrect: tally.BeaconCorrect,
        LostWindows: tally.LostWindows,
        Recoveries: tally.Recoveries,
        ErrorSum: tally.ErrorSum,
        ErrorProductSum: tally.ErrorProductSum,
        CrossBoresightSquareSum: tally.CrossBoresightSquareSum,
        AttitudeSquareSum: tally.AttitudeSquareSum,
        WorstAttitudeArcsec: tally.WorstAttitudeArcsec);

    private static ImageTally Restore(StoredImageTally stored) => new()
    {
        Frames = stored.Frames,
        Tracked = stored.Tracked,
        Failures = new(stored.Failures.ToDictionary(entry => StoredNames.Causes.Parse(entry.Key), entry => entry.Value)),
        BeaconCorrect = stored.BeaconCorrect,
        LostWindows = stored.LostWindows,
        Recoveries = stored.Recoveries,
        ErrorSum = stored.ErrorSum,
        ErrorProductSum = stored.ErrorProductSum,
        CrossBoresightSquareSum = stored.CrossBoresightSquareSum,
        AttitudeSquareSum = stored.AttitudeSquareSum,
        WorstAttitudeArcsec = stored.WorstAttitudeArcsec,
    };

    private static StoredMeasurementTally Store(MeasurementTally tally) => new(tally.Used, tally.Lost, tally.NisSum, tally.NisCount);

    private static MeasurementTally Restore(StoredMeasurementTally stored) => new(stored.Used, stored.Lost, stored.NisSum, stored.NisCount);

    private static StoredErrorPoint Store(ErrorPoint point) => new(point.Days, point.Error, point.Sigma, point.Nees);

    private static ErrorPoint Restore(StoredErrorPoint stored) => new(stored.Days, stored.Error, stored.Sigma, stored.Nees);

    private static StoredFailure Store(FrameFailure failure) => new(failure.Frame, failure.Epoch, AccountMapping.Store(failure.Fault));

    private static FrameFailure Restore(StoredFailure stored) => new(stored.Frame, stored.Epoch, AccountMapping.Restore(stored.Fault));

    private static StoredTracePoint Store(TracePoint point) => new(point.Frame, point.Body, point.Innovation, point.Error);

    private static TracePoint Restore(StoredTracePoint stored) => new(stored.Frame, stored.Body, stored.Innovation, stored.Error);

    private static StoredCurve Store(Curve curve) => new(StoredNames.Plots[curve.Plot], curve.Series, [.. curve.Points]);

    private static Curve Restore(StoredCurve stored) => new(StoredNames.Plots.Parse(stored.Plot), stored.Series, [.. stored.Points]);

    private static StoredExhibit Store(Exhibit exhibit) =>
        new(exhibit.Frame, StoredNames.Causes[exhibit.Cause], Store(exhibit.Pose), AccountMapping.Store(exhibit.Account),
            exhibit.ExposureMs);

    private static Exhibit Restore(StoredExhibit stored) =>
        new(stored.Frame, StoredNames.Causes.Parse(stored.Cause), Restore(stored.Pose), AccountMapping.Restore(stored.Account),
            stored.ExposureMs);

    private static StoredPose Store(Pose pose) => new(pose.Epoch, pose.State, pose.Attitude, pose.RateRadS);

    private static Pose Restore(StoredPose stored) => new(stored.Epoch, stored.State, stored.Attitude, stored.RateRadS);
}
