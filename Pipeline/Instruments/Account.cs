using Vbn.Core;

namespace Vbn.Pipeline.Instruments;

/// <summary>
/// What a front end has to tell of one reading, beside its observations. An instrument with more to tell has its own kind.
/// </summary>
internal record Account
{
    public static Account Plain { get; } = new();

    /// <summary>The reading could not be searched at all, as a frame with no attitude cannot.</summary>
    public virtual bool IsUnsolved => false;

    /// <summary>A beacon was expected in it.</summary>
    public virtual bool ExpectedBeacon => false;

    /// <summary>Something in it that looks like a beacon was left unexplained.</summary>
    public bool HasStray { get; init; }

    /// <summary>The beacons that were missed, although they show outside the place where they were sought.</summary>
    public virtual IEnumerable<Body> SeenElsewhere => [];

    /// <summary>With what became of the reading's offers.</summary>
    public virtual Account Judged(IReadOnlyList<OfferOutcome> outcomes) => this;

    /// <summary>Small enough to keep for every reading of an arc.</summary>
    public virtual Account Brief() => this;
}
