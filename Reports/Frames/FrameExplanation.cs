using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.StarId.Search;

namespace Vbn.Reports.Frames;

/// <summary>A frame's way through the stages, in words.</summary>
internal static class FrameExplanation
{
    private const double SameSpotPx = 3;

    public static IEnumerable<(string Stage, string Text)> Of(FrameAccount account)
    {
        string threshold = account.ThresholdKind switch
        {
            ThresholdKind.Niblack => $"Niblack's threshold of {account.Threshold:F0} DN",
            ThresholdKind.Raised => $"a raised threshold of {account.Threshold:F0} DN",
            ThresholdKind.Deep => $"the level sky's threshold of {account.Threshold:F0} DN",
            ThresholdKind.Sliding => $"the sliding Niblack threshold of {account.Threshold}σ",
            ThresholdKind.Levelled => $"{account.Threshold}σ of the local noise, with hot pixels levelled",
            ThresholdKind.Cleaned => $"{account.Threshold}σ of the local noise, with stripes, hot pixels and clutter taken off",
            ThresholdKind.Broad => $"{account.Threshold}σ through a filter matched to wide or trailed stars",
            _ => $"{account.Threshold}σ of the local noise",
        };
        if (account.IsPaired)
        {
            yield return ("Exposure", "Short, for a resolved body. The stars and the spikes are those of the long frame beside it.");
        }

        string source = account.ThresholdKind == ThresholdKind.Own ? "from your own detector" : $"above {threshold}";
        yield return ("Detection", $"{Words.Count(account.Objects, "object")} {source}.");
        yield return ("Star identification", account.Outcome switch
        {
            AttitudeOutcome.TooFewStars =>
                $"Fewer than {FieldConfirmer.FewestStars} of them look like stars. Lengthen the exposure, or check the focus.",
            AttitudeOutcome.DetectorFailed => "Not tried, as the detector failed.",
            AttitudeOutcome.NoMatch => "No attitude was confirmed by the rest of the field, at any threshold.",
            AttitudeOutcome.Supplied =>
                $"Not needed, as the spacecraft gave the attitude. {Words.Count(account.Stars.Count, "star")} agreed.",
            _ => $"{(account.Outcome == AttitudeOutcome.Tracked ? "Tracked from the last frame" : "Lost in space")}: "
                + $"{Words.Count(account.Stars.Count, "star")}, {Words.Count(account.Spikes.Count, "spike")}, "
                + $"{account.Rejected.Count} rejected.",
        });
        yield return ("Attitude", account.Attitude is not { } attitude
            ? "None."
            : $"RA {attitude.RaDeg:F4}°, Dec {attitude.DecDeg:F4}°, up {attitude.UpPaDeg:F3}°"
                + (attitude.Stars > 0 ? $", from {attitude.Stars} stars with {attitude.RmsArcsec:F1}″ RMS." : ".")
                + (attitude.ErrorArcsec is { } error ? $" It is {error:F1}″ from the truth, roll included." : ""));
        foreach (BeaconAccount beacon in account.Beacons)
        {
            yield return (Words.Title(beacon.Body), string.Join(' ', Sentences(beacon, account)));
        }

        yield return ("Verdict", account.Faults.Count == 0 ? "No stage failed." : string.Join(' ', account.Faults.Select(Verdict)));
    }

    public static string Verdict(Fault fault) =>
        $"{Words.Title(fault.Cause)}{(fault.Body is { } body ? $" ({Words.Title(body)})" : "")}: {fault.Reason.TrimEnd('.')}.";

    private static string WhyUnused(Pixel planet, FrameAccount account)
    {
        bool IsOnPlanet(Pixel detection) => (detection - planet).Length < SameSpotPx;
        return account.Stars.Any(star => IsOnPlanet(star.Position)) ? "it was taken for a star that it lies on"
            : account.Spikes.Concat(account.Rejected).Any(IsOnPlanet) ? "it was detected, but could not be used"
            : "it was not detected, as no pixel of it is above the threshold";
    }

    private static IEnumerable<string> Sentences(BeaconAccount beacon, FrameAccount account)
    {
        if (beacon.Limb is { } limb)
        {
            int used = limb.Points.Count(point => point.IsUsed);
            string fitted = limb.IsOfShape ? "shape" : "limb";
            yield return $"Its {fitted} fits at {used} of {limb.Points.Count} places, with {limb.RmsPx:F2} px RMS, "
                + $"a blur of {limb.BlurPx:F2} px and a phase of {limb.PhaseDeg:F0}°. Its radius of {limb.RadiusPx:F2} px "
                + $"gives a range of {Words.Number(limb.RangeKm)} ± {Words.Number(limb.SigmaRangeKm)} km.";
        }

        if (beacon.Tracks is { } tracks)
        {
            int kept = tracks.Features.Count(feature => feature.IsUsed);
            string ofGate = tracks.IsRejected ? " The gate stopped them." : "";
            yield return $"{kept} of {tracks.Features.Count} features were followed from the frame {Words.Number(tracks.GapS)} s before, "
                + $"with {tracks.RmsPx:F2} px RMS.{ofGate}";
        }

        if (beacon.Ellipse is not { } ellipse)
        {
            yield return beacon.Measured is { } centre
                ? $"Its centre is at ({centre.X:F2}, {centre.Y:F2})."
                : $"{(beacon.Truth is null ? "Not measured" : "Not looked for")}: {beacon.Reason}.";
            yield break;
        }

        yield return $"Predicted at ({ellipse.Centre.X:F2}, {ellipse.Centre.Y:F2}), in a 3σ ellipse with semi-axes "
            + $"{ellipse.SemiMajorPx:F1} and {ellipse.SemiMinorPx:F1} px.";
        if (beacon.Measured is { } measured)
        {
            yield return $"{(beacon.Limb is null ? "The nearest spike" : "Its centre")} is at ({measured.X:F2}, {measured.Y:F2}), "
                + $"{(measured - ellipse.Centre).Length:F2} px from there"
                + (beacon.Truth is { } truth ? $" and {(measured - truth).Length:F2} px from the truth." : ".");
        }
        else
        {
            yield return beacon.Tracks is null ? $"Missed: {beacon.Reason}." : "Its centre was not measured.";
            if (beacon.Truth is { } truth && !beacon.IsResolved)
            {
                yield return $"The planet is {(truth - ellipse.Centre).Length:F2} px from the prediction, "
                    + (ellipse.Contains(truth)
                        ? $"inside the ellipse: {WhyUnused(truth, account)}."
                        : "outside the ellipse: the prediction was off.");
            }
        }

        if (beacon.InnovationSigmas is { } sigmas)
        {
            string outcome = beacon.Status == BeaconStatus.Ok ? "the filter used it" : "the gate rejected it";
            yield return $"The innovation is {sigmas:F1}σ, so {outcome}.";
        }

        if (beacon.CausedRecovery)
        {
            yield return "The filter had lost this planet several times in a row, and widened its covariance to recover.";
        }
    }
}
