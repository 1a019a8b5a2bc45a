namespace Vbn.Reports.Failures;

/// <summary>What a failure has in common with others. Their names are those of the <c>reason</c> columns.</summary>
internal enum FailureReason
{
    /// <summary>Nothing more is known than its message.</summary>
    Other,

    // Of a frame that has no attitude, or a wrong one.
    LargeBody,
    DarkFrame,
    BrightSky,
    NoisyFrame,
    TrailedStars,
    BlurredStars,
    Specks,
    Clutter,
    FewStars,
    FewIndexStars,
    Unrecognised,

    // Of a body.
    OutsideImage,
    PredictedOutside,
    MagnitudeLimit,
    Hidden,
    NotShown,
    CutByEdge,
    NearEdge,
    Blended,
    Ambiguous,
    Declined,
    LimbNotFitted,
    ShapeNotFitted,
    TakenForStar,
    TooFaint,
    NotDetected,
    UnlikeBody,
    OutsideEllipse,
    PredictionOff,
    SeenElsewhere,
    OtherSpike,
    CentroidOff,
    GateNoise,
    FarFromPrediction,
}
