using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using static Vbn.Reports.Failures.FailureReason;
using M = Vbn.Reports.Failures.FrameMeasure;

namespace Vbn.Reports.Failures;

/// <summary>A group of failures in plain words.</summary>
/// <param name="isSimulated">The cure may then be a setting of the true camera.</param>
/// <param name="namesCamera">The run has several.</param>
internal sealed class FailureWords(FailureGroup group, bool isSimulated, bool namesCamera)
{
    /// <summary>Fewer frames than this may follow one another by chance.</summary>
    private const int FewestInRun = 3;

    private const string Deeper = "Lower detection.threshold_sigma or detection.local_threshold_sigma, or set detection.method = \"deep\"";
    private const string Precise = "profile = \"precise\"";

    /// <summary>What happened, and the figures that its frames share.</summary>
    public string Description
    {
        get
        {
            (string what, FrameMeasure[] shared) = Wording;
            string figures = string.Join("; ", shared.Select(Range).OfType<string>());
            string run = group is { IsUnbroken: true, Count: >= FewestInRun } ? " The frames follow one another." : "";
            string sentence = Words.Capitalised($"{(namesCamera ? $"in the camera '{Camera}', " : "")}{what.TrimEnd('.')}.");
            return $"{sentence}{(figures == "" ? "" : $" {Words.Capitalised(figures)}.")}{run}";
        }
    }

    /// <summary>The setting that would help, or what else to do.</summary>
    public string Cure => Camera == CameraInstrument.UsualName
        ? UsualCure
        : $"{UsualCure} This camera's own keys are in [instruments.{Camera}]{(isSimulated ? $" and [sensors.{Camera}]" : "")}.";

    private string Camera => group.Example.Frame.Camera;

    private string UsualCure => group.Reason switch
    {
        LargeBody => "Widen camera.fov_deg, or have a star tracker give the attitude, with truth.tracker_sigma_arcsec.",
        DarkFrame => Either("Lengthen optics.exposure_ms", "Check the exposure, the shutter and the download of these frames"),
        BrightSky => Either(
            "Raise beacons.sun_exclusion_deg, or shorten optics.exposure_ms", "Shorten the exposure, or keep stray light out of the lens"),
        NoisyFrame => Either(
            "Lower detector.read_noise_e, or lengthen optics.exposure_ms", "Check the gain, or take off a dark frame with --dark"),
        TrailedStars => Either(
            "Shorten optics.exposure_ms, or lower pointing.slew_rate_deg_s",
            $"Shorten the exposure or hold the camera still, and use {Precise}"),
        BlurredStars => Either("Lower optics.defocus_px or pointing.vibration_arcsec", $"Focus the camera, and use {Precise}"),
        Specks => Either(
            "Lower detector.cosmic_rays or detector.hot_pixels", "Take off a dark frame with --dark, or hide them with --mask"),
        Clutter => $"Raise detection.local_threshold_sigma{(isSimulated ? "" : ", or hide what is not sky with --mask")}.",
        FewStars => Either(
            "Lengthen optics.exposure_ms, or widen camera.fov_deg", "Lengthen the exposure, or lower detection.local_threshold_sigma"),
        FewIndexStars => "Raise star_id.index_magnitude, add fainter stars with --stars, or widen camera.fov_deg.",
        Unrecognised => Either(
            "Raise star_id.index_magnitude or star_id.tolerance_arcsec, or add fainter stars with --stars",
            "Check that the frames are not mirrored or rescaled against [camera], or raise star_id.tolerance_arcsec"),
        OutsideImage => "Widen camera.fov_deg, or lower pointing.bias_sigma_deg.",
        PredictedOutside => "Lower the error of the position that the flight side is given, or widen camera.fov_deg.",
        MagnitudeLimit => "Raise beacons.magnitude_limit.",
        Hidden => Either("Leave it out of beacons.candidates, or choose other times with vbn plan", "Nothing: it cannot be seen then"),
        NotShown => "Check that sky.planets is on, and whether a nearer body covers it.",
        CutByEdge => $"Keep the body away from the edge, or set {Precise}, which fits a spot that is partly cut.",
        NearEdge => "Keep the body away from the edge.",
        Blended => "Choose other times, or a narrower field, which parts them.",
        Ambiguous => "Lower the error of the position, or set beacons.wait_if_ambiguous = false.",
        Declined => $"Use it only from further away. A round body's limb is fitted by {Precise}.",
        ShapeNotFitted => "Check its shape and its spin, and the exposure. Where it overfills the frame, take frames closer in time.",
        LimbNotFitted => Either(
            "Give it a shorter exposure in [optics.bodies], or a wider camera.fov_deg",
            "Expose for the body, and keep its lit limb in the field"),
        TakenForStar => "Lower star_id.tolerance_arcsec, or wait until it has moved off the star.",
        TooFaint => isSimulated
            ? $"{Deeper}, or lengthen the exposure. A lower beacons.magnitude_limit avoids the body."
            : $"{Deeper}, or lengthen the exposure.",
        NotDetected => Either(
            Deeper, "Check these frames' times and the position. If the body is plain to the eye, lower detection.local_threshold_sigma"),
        UnlikeBody => "Set beacons.check_appearance = false, or check the body's magnitude.",
        OutsideEllipse => $"Chance does this to up to 1% of frames, and {Precise} looks further out. "
            + "If there are more, the position is worse than the flight side believes: "
            + "list any burn under [manoeuvres], or raise its sigmas.",
        PredictionOff => "List any burn under [manoeuvres], or raise filter.residual_sigma_km_s2 or the sigmas of the start.",
        SeenElsewhere or FarFromPrediction => "Check these frames' times and the position, and list any burn under [manoeuvres].",
        OtherSpike => $"Lower the error of the position, or set {Precise}, which weighs each spike's brightness.",
        CentroidOff => $"Raise measurement.sigma_px, or set {Precise}, which allows for moons, stars and phase.",
        GateNoise => "Nothing. A higher filter.gate_sigma would keep them.",
        _ => group.Cause switch
        {
            FailureCause.Unreadable => "Restore the files, or leave them out.",
            FailureCause.DetectorFailed => "Mend the detector, or raise --detector-timeout.",
            FailureCause.WrongAttitude => "Lower star_id.tolerance_arcsec.",
            _ => "Open the example to see more.",
        },
    };

    private string Subject => group.Body is { } body ? Words.WithArticle(body) : "the body";

    private (string What, FrameMeasure[] Shared) Wording => group.Reason switch
    {
        LargeBody => ("a large body was in the field, and the stars beside it were not identified", [M.Size, M.StarsFound]),
        DarkFrame => ("the frame is blank, or much darker than the solved ones", [M.Sky, M.StarsFound]),
        BrightSky => ("the sky is much brighter than in the solved frames", [M.Sky, M.StarsFound]),
        NoisyFrame => ("the frame is much noisier than the solved ones", [M.Noise, M.StarsFound]),
        TrailedStars => ("the stars are trailed", [M.SpotLength, M.SpotWidth]),
        BlurredStars => ("the stars are blurred", [M.SpotWidth, M.StarsFound]),
        Specks => ("the frame is full of hot pixels or cosmic rays", [M.Specks, M.StarsFound]),
        Clutter => ("the frame has far more objects than the solved ones", [M.StarsFound]),
        FewStars => ("too few stars stand out of the noise", [M.StarsFound]),
        FewIndexStars => ("the field has too few stars that are bright enough for the index", [M.IndexStars, M.StarsFound]),
        Unrecognised => ("the frame has stars enough, but no pattern of them matched the sky", [M.StarsFound, M.IndexStars]),
        OutsideImage => ($"{Subject} was outside the image{Instead}", []),
        PredictedOutside => ($"{Subject} was in the image, but was predicted outside it", [M.Edge]),
        MagnitudeLimit => ($"{Subject} was predicted too faint to look for", [M.Magnitude]),
        NotShown => ($"the frame does not show {Subject}, although its place is in the image{Instead}", []),
        CutByEdge => ($"{Subject} was cut by the edge of the image{Instead}", [M.Edge]),
        NearEdge => ($"{Subject} was predicted at the edge, and may have been outside the image", [M.Edge, M.Search]),
        Hidden or Blended or Ambiguous or Declined or LimbNotFitted or ShapeNotFitted => ($"{Subject} was not used: {Example}", [M.Size]),
        TakenForStar => ($"{Subject} lay on a star, and was taken for it{Instead}", [M.Magnitude]),
        TooFaint => ($"{Subject} was too faint for the detector's threshold{Instead}", [M.Magnitude, M.Snr]),
        NotDetected => (
            $"nothing was detected where {Subject} {(isSimulated ? "was" : "should be")}, though it is bright enough{Instead}",
            [M.Magnitude, M.Snr]),
        UnlikeBody => ($"what was found in the ellipse did not look like {Subject}", [M.Magnitude, M.Snr]),
        OutsideEllipse => ($"{Subject} was detected, but outside the ellipse in which it was sought", [M.Search]),
        PredictionOff => (
            $"{Subject} was found in the right place, but the prediction was further off than the filter allows for",
            [M.Innovation, M.Search]),
        SeenElsewhere => ($"a spike like {Subject} lay outside the ellipse in which it was sought", [M.Search]),
        OtherSpike => ($"another object in the ellipse was taken for {Subject}", [M.Error, M.Search]),
        CentroidOff => ($"the centroid of {Subject} was further from its centre than is allowed for", [M.Error, M.Size]),
        GateNoise => ("a sighting was just past the gate, as noise makes about one in 200", [M.Innovation]),
        FarFromPrediction => ($"{Subject} was found, but too far from the orbit's prediction", [M.Innovation, M.Residual]),
        _ => ($"{Words.Title(group.Cause)}{(group.Body is { } body ? $" ({Words.Title(body)})" : "")}: {Example}", []),
    };

    /// <summary>Messages of one group differ only in their numbers.</summary>
    private string Example => group.Count > 1 && group.Message.Any(char.IsAsciiDigit) ? $"in the first, {group.Message}" : group.Message;

    private string Instead => group.Cause == FailureCause.BeaconMissed ? "" : ", and another object was taken for it";

    private string Either(string simulated, string real) => $"{(isSimulated ? simulated : real)}.";

    private string? Range(FrameMeasure measure)
    {
        if (group.RangeOf(measure) is not (double least, double most))
        {
            return null;
        }

        string Figure(double value) => $"{measure.Rounded(value)}";
        string unit = measure.Unit switch { "" or "V" => "", "°" or "″" or "σ" => measure.Unit, _ => " " + measure.Unit };
        string range = Figure(least) == Figure(most) ? Figure(least) : $"{Figure(least)} to {Figure(most)}";
        string solved = group.Usual.Median(measure) is { } usual ? $" ({Figure(usual)} in solved frames)" : "";
        return $"{measure.Subject} {range}{unit}{solved}";
    }
}
