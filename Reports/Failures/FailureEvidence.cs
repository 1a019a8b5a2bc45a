using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Techniques;
using Vbn.Simulation.Events;
using static Vbn.Reports.Failures.FailureReason;

namespace Vbn.Reports.Failures;

/// <summary>Gives each failure the one reason that its row is evidence for. The earlier of two reasons explains the later.</summary>
/// <param name="usual">The solved frames of the same case and camera.</param>
internal sealed class FailureEvidence(UsualFrames usual, bool isSimulated)
{
    /// <summary>
    /// A frame is unlike the solved ones if it differs from their median by this factor, or its sky by so many deviations.
    /// </summary>
    private const double UnlikeFactor = 2, UnlikeSkySigmas = 10;

    /// <summary>Stars come unevenly: the Milky Way has three times as many as the mean sky.</summary>
    private const double CrowdedFactor = 3;

    /// <summary>So many hot pixels and cosmic rays do no harm, however few the solved frames have.</summary>
    private const int HarmlessSpecks = 10;

    /// <summary>Stars that are longer or wider than this defeat the usual detectors, whatever the solved frames show.</summary>
    private const double LongTrailPx = 8, WideSpotPx = 8;

    /// <summary>Stars as narrow as this defeat none.</summary>
    private const double HarmlessSpotPx = 3;

    /// <summary>A body as wide as this covers many stars, and its light swamps more.</summary>
    private const double LargeBodyPx = 300;

    /// <summary>A pattern takes four stars of the index. With one more, a close pair or a cut star may still spoil it.</summary>
    private const int FewestIndexStars = 6;

    /// <summary>Noise passes a 3σ gate once in 200 sightings, and goes beyond this once in 70,000.</summary>
    private const double NoiseSigmas = 4.5, NoiseShare = 1 / 200.0;

    /// <summary>With less of its search ellipse in the image, a body that is absent may just be outside.</summary>
    private const double NearEdgeSemiAxes = 0.5;

    /// <summary>The messages that say all there is to say.</summary>
    private static readonly (string Start, FailureReason Reason)[] Messages =
    [
        (BeaconFinder.FaintMiss, MagnitudeLimit), (FrameResult.Covered, Hidden), (FrameResult.InPlanetsGlare, Hidden),
        (BeaconFinder.CutMiss, CutByEdge), (BeaconFinder.BlendMiss, Blended), (BeaconFinder.RivalMiss, Ambiguous),
        (LimbSighting.Declined, Declined), (LimbSighting.NotFitted, LimbNotFitted), (LimbSighting.ShapeNotFitted, ShapeNotFitted),
    ];

    public FailureReason Of(FrameRow frame, Fault fault) => (fault.Cause, frame.Of(fault.Body)) switch
    {
        (FailureCause.TooFewStars or FailureCause.NoMatch, _) => OfStars(frame, fault.Cause),
        (FailureCause.BeaconMissed, { } body) => OfMiss(fault.Reason, body),
        (FailureCause.BeaconRejected, { } body) => OfRejection(body),
        (FailureCause.BeaconWrong, { } body) => OfMistake(body),
        _ => Other,
    };

    /// <summary>For a body in a simulation that gave no spike of its own. Null if it did.</summary>
    private static FailureReason? WhyNoSpike(BodyRow body) => body switch
    {
        { EdgePx: > -1 and < 1, Spot: not Spot.Spike } => CutByEdge,
        { EdgePx: < 0 } or { EdgePx: null, SunDeg: not null } => OutsideImage,
        { Spot: Spot.Cut } => CutByEdge,
        { Spot: Spot.Star } => TakenForStar,
        { Spot: Spot.BelowLimit } => TooFaint,
        { Spot: Spot.Nothing } => NotDetected,
        { Truth: null, SunDeg: not null } => NotShown,
        _ => null,
    };

    /// <summary>For a body in a simulation that gave a spike, and was missed all the same.</summary>
    private static FailureReason OfFound(string message, BodyRow body) => body switch
    {
        { Spot: Spot.Unknown } => Other,
        { Ellipse: null } => PredictedOutside,
        { Ellipse: { } ellipse, Truth: { } truth } when ellipse.Contains(truth) && message != BeaconFinder.EmptyMiss =>
            message == BeaconFinder.CutMiss ? OtherSpike : UnlikeBody,
        _ => OutsideEllipse,
    };

    private FailureReason OfStars(FrameRow frame, FailureCause cause)
    {
        if (frame.StarsFound is null)
        {
            return cause == FailureCause.TooFewStars ? FewStars : Other;
        }

        bool IsMore(FrameMeasure measure, double factor) => usual.IsAbove(frame, measure, factor * usual.Median(measure));
        bool IsLess(FrameMeasure measure) => usual.IsBelow(frame, measure, usual.Median(measure) / UnlikeFactor);
        double? skyDn = usual.Median(FrameMeasure.Sky);
        double? skyMarginDn = UnlikeSkySigmas * usual.Median(FrameMeasure.Noise) + frame.Look?.NoiseDn;
        bool isElongated = frame.Look?.LengthPx > UnlikeFactor * frame.Look?.WidthPx;
        (bool Holds, FailureReason Reason)[] signs =
        [
            (frame.Lead is { SizePx: > LargeBodyPx } body && body.EdgePx > -body.SizePx / 2, LargeBody),
            (usual.IsAbove(frame, FrameMeasure.Sky, skyDn + skyMarginDn), BrightSky),
            (usual.IsBelow(frame, FrameMeasure.Sky, skyDn - skyMarginDn), DarkFrame),
            (IsMore(FrameMeasure.Noise, UnlikeFactor), NoisyFrame),
            (isElongated && (IsMore(FrameMeasure.SpotLength, UnlikeFactor) || frame.Look?.LengthPx > LongTrailPx), TrailedStars),
            (frame.Look?.WidthPx > (IsMore(FrameMeasure.SpotWidth, UnlikeFactor) ? HarmlessSpotPx : WideSpotPx), BlurredStars),
            (IsMore(FrameMeasure.Specks, CrowdedFactor) && frame.Objects - frame.StarsFound > HarmlessSpecks, Specks),
            (cause == FailureCause.TooFewStars, FewStars),
            (frame.IndexStars < FewestIndexStars, FewIndexStars),
            (IsMore(FrameMeasure.StarsFound, CrowdedFactor), Clutter),
            (IsLess(FrameMeasure.StarsFound) || frame.StarsFound < 2 * FewestIndexStars, FewStars),
        ];
        return signs.Where(sign => sign.Holds).Select(sign => sign.Reason).FirstOrDefault(Unrecognised);
    }

    private FailureReason OfMiss(string message, BodyRow body)
    {
        if (Array.Find(Messages, known => message.StartsWith(known.Start, StringComparison.Ordinal)) is { Start: not null } said)
        {
            if (said.Reason is LimbNotFitted or ShapeNotFitted && isSimulated && body.EdgePx < -body.SizePx / 2)
            {
                return OutsideImage;
            }

            // The flight side blames the edge for any cut spike in the ellipse. A simulation knows whether that was the body.
            return said.Reason == CutByEdge && isSimulated ? WhyNoSpike(body) ?? OfFound(message, body) : said.Reason;
        }

        if (isSimulated)
        {
            return WhyNoSpike(body) ?? OfFound(message, body);
        }

        return body.Spot switch
        {
            Spot.Elsewhere => SeenElsewhere,
            Spot.Star => TakenForStar,
            Spot.BelowLimit => TooFaint,
            _ when body.EdgePx < 1 + NearEdgeSemiAxes * body.Ellipse?.SemiMinorPx => NearEdge,
            _ when message.StartsWith(BeaconFinder.UnlikeMiss, StringComparison.Ordinal) => UnlikeBody,
            Spot.Nothing => NotDetected,
            Spot.Spike or Spot.Cut => SeenElsewhere,
            _ => Other,
        };
    }

    private FailureReason OfRejection(BodyRow body)
    {
        // Their count is Poisson's, and may be three deviations above its mean.
        double expected = NoiseShare * usual.Sightings;
        if (body.InnovationSigmas < NoiseSigmas && usual.Rejections <= 1 + expected + 3 * Math.Sqrt(expected))
        {
            return GateNoise;
        }

        if (body is { Truth: { } truth, Ellipse: { } ellipse })
        {
            return (ellipse.Centre - truth).Length > body.ErrorPx ? PredictionOff
                : body.ErrorPx > FrameJudge.WrongBeaconPx + body.SizePx.GetValueOrDefault() / 2 ? OfMistake(body)
                : CentroidOff;
        }

        return body.InnovationSigmas is null ? Other : isSimulated ? OfMistake(body) : FarFromPrediction;
    }

    private static FailureReason OfMistake(BodyRow body) => WhyNoSpike(body) ?? body switch
    {
        { ErrorPx: { } errorPx } => errorPx < body.OwnLightPx ? CentroidOff : OtherSpike,
        _ => Other,
    };
}
