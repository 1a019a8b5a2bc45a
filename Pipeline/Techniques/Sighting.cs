using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Techniques;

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
    public ImageObservation? Observation { get; init; }

    /// <summary>What it has for the filter. Null if nothing, and once it has been judged.</summary>
    public Offer? Offer { get; init; }

    /// <summary>It was missed, but a spike that can only be the planet lies outside its ellipse.</summary>
    public bool IsSeenElsewhere { get; init; }

    /// <summary>Null unless its limb was fitted.</summary>
    public LimbSighting? Limb { get; init; }

    /// <summary>
    /// Null unless features of its ground were followed. They are an observation of their own, and need no measured centre.
    /// </summary>
    public TrackSighting? Tracks { get; init; }

    /// <summary>Null unless all of it was in view, and did not look like its shape. It is a clause.</summary>
    public string? ShapeMisfit { get; init; }

    /// <summary>It was not looked for, as it cannot be measured at its size.</summary>
    public bool IsDeclined { get; init; }

    public Body Body => Search.Planet.Body;

    /// <summary>Null for a body that the user named, with no position to predict it from.</summary>
    public Pixel? Predicted => double.IsNaN(Search.Ellipse.Centre.X) ? null : Search.Ellipse.Centre;

    public Pixel? Measured => Search.Spike?.Position;

    /// <summary>Why it was not used, or empty.</summary>
    public string Reason => Status switch
    {
        BeaconStatus.Rejected => Check?.Account ?? "",
        BeaconStatus.Missed => Search.Miss,
        _ => "",
    };

    /// <summary>With the gate's verdicts. The tracks stand for a body whose centre was not measured.</summary>
    /// <param name="checkOf">Gives that on an observation, or null if there is none.</param>
    public Sighting Judged(Func<IObservation, InnovationCheck?> checkOf)
    {
        InnovationCheck? ofCentre = Observation is null ? null : checkOf(Observation);
        InnovationCheck? ofTracks = Tracks?.Observation is { } tracked ? checkOf(tracked) : null;
        InnovationCheck? check = ofCentre ?? ofTracks;
        bool isStopped = ofTracks?.IsAccepted == false;
        BeaconStatus unjudged = Tracks is null ? Status : BeaconStatus.Ok;
        return this with
        {
            Status = check is { } judged ? judged.IsAccepted ? BeaconStatus.Ok : BeaconStatus.Rejected : unjudged,
            Check = check ?? Check,
            Offer = null,
            Tracks = Tracks is null ? null : Tracks with { Shown = Tracks.Shown with { IsRejected = isStopped }, Offer = null },
        };
    }
}

