using Vbn.Core;
using Vbn.Navigation;
using Vbn.StarId;

namespace Vbn.Pipeline;

internal enum BeaconStatus
{
    Ok,
    Missed,

    /// <summary>Found, but stopped by the innovation gate.</summary>
    Rejected,
}

/// <summary>One planet in one frame.</summary>
/// <param name="Check">Null unless a filter judged the sighting.</param>
/// <param name="CausedRecovery">The filter widened its covariance after this sighting.</param>
internal sealed record Sighting(BeaconSearch Search, BeaconStatus Status, InnovationCheck? Check = null, bool CausedRecovery = false)
{
    /// <summary>Null if it was not found.</summary>
    public ISighting? Observation { get; init; }

    /// <summary>It was missed, but a spike that can only be the planet lies outside its ellipse.</summary>
    public bool IsSeenElsewhere { get; init; }

    /// <summary>Null unless its limb was fitted.</summary>
    public LimbSighting? Limb { get; init; }

    /// <summary>It was not looked for, as it cannot be measured at its size.</summary>
    public bool IsDeclined { get; init; }

    public Body Body => Search.Planet.Body;

    /// <summary>Null for a body that the user named, with no position to predict it from.</summary>
    public Pixel? Predicted => double.IsNaN(Search.Ellipse.Centre.X) ? null : Search.Ellipse.Centre;

    public Pixel? Measured => Search.Spike?.Position;

    /// <summary>Why it was not used, or empty.</summary>
    public string Reason => Status == BeaconStatus.Rejected ? Check?.Account ?? "" : Search.Miss;
}

/// <summary>What the flight side made of one frame.</summary>
/// <param name="Attitude">Corrected for aberration where the velocity is known. Null if the stars gave none.</param>
/// <param name="Estimate">After the frame's sightings. Null if the observer's position is not known.</param>
internal sealed record NavigationStep(AttitudeFit? Attitude, IReadOnlyList<Sighting> Sightings, StateEstimate? Estimate)
{
    /// <summary>With the estimated corrections. Null where it is the camera that the stars were identified with.</summary>
    public CameraModel? Camera { get; init; }

    /// <summary>A spike as bright as a planet was left unexplained.</summary>
    public bool HasBrightStray { get; init; }
}
