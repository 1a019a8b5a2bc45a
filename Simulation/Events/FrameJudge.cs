using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Simulation.Events;

/// <summary>Holds one frame's results against its truth.</summary>
internal static class FrameJudge
{
    /// <summary>The limit of Andreis et al. (2024) on the principal angle of the error.</summary>
    public const double WrongAttitudeDeg = 1;

    /// <summary>Ten times the centroid's error: a sighting this far off is of something else.</summary>
    public const double WrongBeaconPx = 1;

    /// <summary>Why the target of a frame whose stars were not identified was not looked for.</summary>
    public const string NoAttitude = "no attitude";

    /// <summary>A sighting within this share of a body's radius is of that body, however poorly it was measured.</summary>
    private const double WrongBeaconRadii = 0.5;

    public static IEnumerable<Fault> Faults(FrameProcessed frame, CaseStep ofCase)
    {
        (StarFix fix, FrameResult step, _) = ofCase;
        foreach (Fault fault in FrameAccount.FaultsOf(fix, step))
        {
            yield return fault;
        }

        if (step.Attitude?.Rotation.AngleTo(frame.Truth.Pose.Attitude).Degrees is > WrongAttitudeDeg and double errorDeg)
        {
            yield return new(FailureCause.WrongAttitude, $"{errorDeg:F2} degrees from the true attitude");
        }

        if (WasNotExpected(frame, step))
        {
            yield return new(FailureCause.BeaconMissed, step.WhyUnsought(frame.Target), frame.Target);
        }

        foreach (Sighting sighting in step.Sightings.Where(sighting => sighting.Status == BeaconStatus.Ok && !IsCorrect(frame, sighting)))
        {
            string reason = ErrorPx(frame, sighting) is { } error
                ? $"the chosen spike is {error.Length:F1} px from the planet"
                : "a spike was chosen, but the planet is not in the image";
            yield return new(FailureCause.BeaconWrong, reason, sighting.Body);
        }
    }

    public static Pixel? ErrorPx(FrameProcessed frame, Sighting sighting) => sighting.Measured - frame.Truth.PositionOf(sighting.Body);

    /// <summary>Features that were followed with no centre to measure are right if the frame shows their body.</summary>
    public static bool IsCorrect(FrameProcessed frame, Sighting sighting) => sighting.Status == BeaconStatus.Ok
        && (sighting is { Measured: null, Tracks: not null }
            ? frame.Truth.Of(sighting.Body) is not null
            : ErrorPx(frame, sighting)?.Length <= WrongBeaconPx + WrongBeaconRadii * frame.Truth.Of(sighting.Body)?.RadiusPx);

    /// <summary>Why a frame gave no true sighting of its target. Null if it did.</summary>
    public static Fault? TargetFault(FrameProcessed frame, CaseStep ofCase) =>
        ofCase.Step.Sightings.Any(sighting => sighting.Body == frame.Target && IsCorrect(frame, sighting))
            ? null
            : Faults(frame, ofCase).Where(fault => (fault.Body ?? frame.Target) == frame.Target).Cast<Fault?>().FirstOrDefault();

    /// <summary>Those of a frame's observations that are of what the flight side took them for.</summary>
    public static IEnumerable<IObservation> TrueOf(IEnumerable<IObservation> observations, FrameProcessed frame, FrameResult step)
    {
        // A faint or trailed body's own light may be a pixel or two off, and still tells the filter much.
        bool IsOwnLight(Sighting sighting) =>
            IsCorrect(frame, sighting) || (sighting.Measured - frame.Truth.Of(sighting.Body)?.Position)?.Length < BodyRow.SameSpotPx;
        return observations.Where(observation => step.Sightings.Where(sighting => sighting.Body == observation.Body).All(IsOwnLight));
    }

    /// <summary>The flight side's account, with the truth beside it.</summary>
    public static FrameAccount Account(FrameProcessed frame, CaseStep ofCase)
    {
        (StarFix fix, FrameResult step, _) = ofCase;
        string whyUnsought = step.Attitude is null ? NoAttitude : step.WhyUnsought(frame.Target);
        var account = FrameAccount.Of(fix, step);
        IEnumerable<BeaconAccount> beacons = !frame.FacesTarget || account.Beacons.Any(beacon => beacon.Body == frame.Target)
            ? account.Beacons
            : account.Beacons.Append(new(frame.Target, BeaconStatus.Missed, whyUnsought, null, null, null, false));
        return account with
        {
            Attitude = account.Attitude is null
                ? null
                : account.Attitude with { ErrorArcsec = step.Attitude?.Rotation.AngleTo(frame.Truth.Pose.Attitude).Arcseconds },
            Compass = Compass.Of(frame.Label.TrueCamera, frame.Truth.Pose.Attitude),
            Beacons = [.. beacons.Select(beacon => beacon with { Truth = frame.Truth.PositionOf(beacon.Body) })],
            Faults = [.. Faults(frame, ofCase)],
        };
    }

    private static bool WasNotExpected(FrameProcessed frame, FrameResult step) =>
        frame.FacesTarget && step.Attitude is not null && step.Sightings.All(sighting => sighting.Body != frame.Target);
}
