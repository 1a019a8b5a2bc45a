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
    public static Fault OfRejection(InnovationCheck check, Body body, bool causedRecovery) =>
        OfSighting(FailureCause.BeaconRejected, check.Account, body, causedRecovery);

    public static Fault OfSighting(FailureCause cause, string reason, Body body, bool causedRecovery) =>
        new(cause, reason + (causedRecovery ? "; the filter widened its covariance to recover" : ""), body);
}
