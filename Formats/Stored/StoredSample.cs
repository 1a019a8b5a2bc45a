using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.Formats.Stored;

// A line of samples.journal. Each name here is a JSON key in users' folders: never rename one, and give a new one a default.

/// <param name="Release">That which flew the sample. Version 0.1.0 wrote none.</param>
internal sealed record StoredSample(int Sample, int Frames, StoredCase[] Cases, string? Release = null);

/// <param name="FrameChecksums">Of each frame's pixels and outcome, in base 64. Version 0.1.0 wrote none.</param>
/// <param name="FrameLog">A row for each frame, in packed blocks. Releases before 0.3.0 wrote none.</param>
internal sealed record StoredCase(
    StoredImageTally Images,
    StoredErrorPoint[] History,
    Body[][] Pairs,
    StoredFailure[] Failures,
    StoredTracePoint[] Trace,
    StoredExhibit[] Exhibits,
    StoredMeasurementTally? Measurements = null,
    double? ConditionNumber = null,
    StoredCurve[]? Curves = null,
    string? FrameChecksums = null,
    StoredArrival? Arrival = null,
    StoredWholeArc? WholeArc = null,
    StoredTrack[]? Tracking = null,
    StoredProtection? Protection = null,
    byte[][]? FrameLog = null,
    StoredRendezvous? Rendezvous = null);

internal sealed record StoredProtection(double PositionKm, double VelocityKmS, StoredUnchecked[] Unchecked);

internal sealed record StoredUnchecked(string Input, string Cause, double ShiftKm, string Message);

internal sealed record StoredTrack(
    string Phase, string Body, long AskedLegs, long SkippedLegs, long Readings, long Misses, string? WhySkipped = null,
    string? WhyMissed = null);

internal sealed record StoredWholeArc(string Verdict, bool IsMisleading, StoredErrorPoint? End = null, string? Cause = null);

internal sealed record StoredImageTally(
    long Frames,
    long Tracked,
    OrderedDictionary<string, long> Failures,
    long BeaconCorrect,
    long LostWindows,
    long Recoveries,
    Pixel ErrorSum,
    PixelCovariance ErrorProductSum,
    double CrossBoresightSquareSum,
    double AttitudeSquareSum,
    double WorstAttitudeArcsec);

internal sealed record StoredMeasurementTally(long Used, long Lost, double NisSum, long NisCount);

internal sealed record StoredErrorPoint(double Days, StateVector Error, StateVector Sigma, double Nees);

internal sealed record StoredFailure(int Frame, Epoch Epoch, StoredFault Fault);

internal sealed record StoredTracePoint(int Frame, Body Body, Pixel Innovation, Pixel? Error);

internal sealed record StoredCurve(string Plot, string Series, double[][] Points);

internal sealed record StoredExhibit(int Frame, string Cause, StoredPose Pose, StoredAccount Account, double? ExposureMs = null);

internal sealed record StoredPose(Epoch Epoch, StateVector State, Rotation Attitude, Vec3 RateRadS);

/// <param name="Claim">The three rows of a covariance.</param>
internal sealed record StoredArrival(
    Vec3 Miss,
    Vec3[] Claim,
    double PeriapsisKm,
    double ExcessSpeedKmS,
    double[] DeltaVMS,
    StoredTargetError[] Errors);

/// <param name="ClaimKm2">The three rows of a covariance.</param>
internal sealed record StoredRendezvous(
    Vec3 MissKm,
    Vec3[] ClaimKm2,
    double Nees,
    double StrayKm,
    StoredNearestGround Nearest,
    double[] DeltaVMS,
    StoredTargetError[] Errors,
    Vec3[] PathKm);

internal sealed record StoredNearestGround(double HoursToGo, Vec3 PlaceKm, double HeightKm, double SpeedMS);

internal sealed record StoredTargetError(
    double HoursToGo,
    double RangeKm,
    double AlongKm,
    double AcrossKm,
    double SigmaAlongKm,
    double SigmaAcrossKm);
