using Vbn.Formats.Stored;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;

namespace Vbn.Api.Runs.Storing;

/// <summary>A frame's account to its stored form, and back. A new field is added as in <see cref="SampleMapping"/>.</summary>
internal static class AccountMapping
{
    public static StoredAccount Store(FrameAccount account) => new(
        Outcome: StoredNames.Outcomes[account.Outcome],
        ThresholdKind: StoredNames.Thresholds[account.ThresholdKind],
        Threshold: account.Threshold,
        Objects: account.Objects,
        Stars: [.. account.Stars.Select(star => new StoredStarMark(star.Position, star.Magnitude, star.Hip))],
        Spikes: [.. account.Spikes],
        Rejected: [.. account.Rejected],
        Attitude: account.Attitude is null ? null : Store(account.Attitude),
        Compass: account.Compass is { } compass ? new StoredCompass(compass.North, compass.East) : null,
        Beacons: [.. account.Beacons.Select(Store)],
        Faults: [.. account.Faults.Select(Store)],
        IsPaired: account.IsPaired);

    public static FrameAccount Restore(StoredAccount stored) => new(
        Outcome: StoredNames.Outcomes.Parse(stored.Outcome),
        ThresholdKind: StoredNames.Thresholds.Parse(stored.ThresholdKind),
        Threshold: stored.Threshold,
        Objects: stored.Objects,
        Stars: [.. stored.Stars.Select(star => new StarMark(star.Position, star.Magnitude, star.Hip))],
        Spikes: stored.Spikes,
        Rejected: stored.Rejected,
        Attitude: stored.Attitude is null ? null : Restore(stored.Attitude),
        Compass: stored.Compass is { } compass ? new Compass(compass.North, compass.East) : null,
        Beacons: [.. stored.Beacons.Select(Restore)],
        Faults: [.. stored.Faults.Select(Restore)])
    {
        IsPaired = stored.IsPaired,
    };

    public static StoredFault Store(Fault fault) => new(StoredNames.Causes[fault.Cause], fault.Reason, fault.Body);

    public static Fault Restore(StoredFault stored) => new(StoredNames.Causes.Parse(stored.Cause), stored.Reason, stored.Body);

    private static StoredAttitudeAccount Store(AttitudeAccount attitude) =>
        new(attitude.RaDeg, attitude.DecDeg, attitude.UpPaDeg, attitude.Stars, attitude.RmsArcsec, attitude.ErrorArcsec);

    private static AttitudeAccount Restore(StoredAttitudeAccount stored) =>
        new(stored.RaDeg, stored.DecDeg, stored.UpPaDeg, stored.Stars, stored.RmsArcsec, stored.ErrorArcsec);

    private static StoredBeaconAccount Store(BeaconAccount beacon) => new(
        Body: beacon.Body,
        Status: StoredNames.Statuses[beacon.Status],
        Reason: beacon.Reason,
        Ellipse: beacon.Ellipse is { } ellipse ? new StoredEllipse(ellipse.Centre, ellipse.Covariance) : null,
        Measured: beacon.Measured,
        InnovationSigmas: beacon.InnovationSigmas,
        CausedRecovery: beacon.CausedRecovery,
        Truth: beacon.Truth,
        Limb: DiscMapping.Store(beacon.Limb),
        Tracks: DiscMapping.Store(beacon.Tracks));

    private static BeaconAccount Restore(StoredBeaconAccount stored) => new(
        Body: stored.Body,
        Status: StoredNames.Statuses.Parse(stored.Status),
        Reason: stored.Reason,
        Ellipse: stored.Ellipse is { } ellipse ? new SearchEllipse(ellipse.Centre, ellipse.Covariance) : null,
        Measured: stored.Measured,
        InnovationSigmas: stored.InnovationSigmas,
        CausedRecovery: stored.CausedRecovery,
        Truth: stored.Truth,
        Limb: DiscMapping.Restore(stored.Limb))
    {
        Tracks = DiscMapping.Restore(stored.Tracks),
    };
}
