using Vbn.Core;
using Vbn.Navigation.Estimators;

namespace Vbn.Pipeline.Instruments;

internal enum FailureCause
{
    Unreadable,
    TooFewStars,
    NoMatch,
    WrongAttitude,
    BeaconMissed,
    BeaconRejected,
    BeaconWrong,
    DetectorFailed,
}

internal readonly record struct Fault(FailureCause Cause, string Reason, Body? Body = null)
{
    private const string OfRecovery = "; the filter widened its covariance to recover";

    /// <summary>Without what the filter did about it.</summary>
    public string PlainReason => Reason.EndsWith(OfRecovery, StringComparison.Ordinal) ? Reason[..^OfRecovery.Length] : Reason;

    public static Fault OfRejection(InnovationCheck check, Body body, bool causedRecovery) =>
        OfSighting(FailureCause.BeaconRejected, check.Account, body, causedRecovery);

    public static Fault OfSighting(FailureCause cause, string reason, Body body, bool causedRecovery) =>
        new(cause, reason + (causedRecovery ? OfRecovery : ""), body);
}
