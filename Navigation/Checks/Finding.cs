namespace Vbn.Navigation.Checks;

internal enum Verdict
{
    /// <summary>Use it.</summary>
    Good,

    /// <summary>The covariance may be too small.</summary>
    Suspect,

    /// <summary>Do not use it.</summary>
    Failed,
}

/// <summary>The names are written to <c>summary.json</c>.</summary>
internal enum Cause
{
    Camera,
    Clock,
    Alignment,
    QuaternionOrder,
    Start,
    Forces,
    Manoeuvre,
    Phase,
    WrongBeacon,
    ResolvedBody,
    Duplicates,
    FewSightings,
    Ephemeris,
    Noise,
    WeakGeometry,
    Aberration,
    LightTime,
    Frame,
    Units,
    Bias,
    Radius,
    Spin,
    Shape,
    Unknown,
}

/// <param name="Message">The evidence, and the cure, in whole sentences.</param>
internal sealed record Finding(Cause Cause, string Message)
{
    /// <summary>As users see it, such as <c>wrong_beacon</c>.</summary>
    public string CauseName => NameOf(Cause);

    /// <summary>The solution has absorbed it, so it is not why a fit is bad.</summary>
    public bool IsAllowedFor { get; init; }

    public static string NameOf(Cause cause) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(cause.ToString());
}

/// <param name="Findings">The likeliest cause first. A good run may have some too.</param>
internal sealed record Assessment(Verdict Verdict, IReadOnlyList<Finding> Findings);
