using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.Formats.Stored;

// A frame that samples.journal keeps for the report. Each name here is a JSON key: never rename one, and give a new one a default.

internal sealed record StoredAccount(
    string Outcome,
    string ThresholdKind,
    double Threshold,
    int Objects,
    StoredStarMark[] Stars,
    Pixel[] Spikes,
    Pixel[] Rejected,
    StoredAttitudeAccount? Attitude,
    StoredCompass? Compass,
    StoredBeaconAccount[] Beacons,
    StoredFault[] Faults,
    bool IsPaired = false);

internal sealed record StoredStarMark(Pixel Position, double Magnitude, int Hip);

internal sealed record StoredAttitudeAccount(double RaDeg, double DecDeg, double UpPaDeg, int Stars, double RmsArcsec, double? ErrorArcsec);

internal sealed record StoredCompass(Pixel North, Pixel East);

internal sealed record StoredBeaconAccount(
    Body Body,
    string Status,
    string Reason,
    StoredEllipse? Ellipse,
    Pixel? Measured,
    double? InnovationSigmas,
    bool CausedRecovery,
    Pixel? Truth,
    StoredLimb? Limb = null,
    StoredTracks? Tracks = null);

internal sealed record StoredEllipse(Pixel Centre, PixelCovariance Covariance);

internal sealed record StoredFault(string Cause, string Reason, Body? Body);
