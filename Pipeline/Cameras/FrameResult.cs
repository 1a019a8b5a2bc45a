using Vbn.Core;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Techniques;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Cameras;

/// <summary>What the flight side made of one frame.</summary>
/// <param name="Attitude">Corrected for aberration where the velocity is known. Null if the stars gave none.</param>
internal sealed record FrameResult(AttitudeFit? Attitude, IReadOnlyList<Sighting> Sightings) : Account
{
    /// <summary>With the estimated corrections. Null where it is the camera that the stars were identified with.</summary>
    public CameraModel? Camera { get; init; }

    public override bool IsUnsolved => Attitude is null;

    public override bool ExpectedBeacon => Sightings.Count > 0;

    public override IEnumerable<Body> SeenElsewhere => Sightings.Where(one => one.IsSeenElsewhere).Select(one => one.Body);

    public override Account Judged(IReadOnlyList<OfferOutcome> outcomes)
    {
        Sighting Judged(Sighting sighting)
        {
            OfferOutcome outcome = outcomes.FirstOrDefault(one => one.Offer == sighting.Offer);
            return sighting with
            {
                Status = outcome.Check?.IsAccepted == false ? BeaconStatus.Rejected : sighting.Status,
                Check = outcome.Check,
                CausedRecovery = outcome.CausedRecovery,
                Offer = null,
            };
        }

        return this with { Sightings = [.. Sightings.Select(Judged)] };
    }

    public override Account Brief() => this with { Attitude = Attitude is null ? null : Attitude with { Pairs = [] } };
}

internal static class FrameResults
{
    /// <param name="given">The camera that the stars were identified with.</param>
    public static FrameResult ResultWith(this FramePointing pointing, IReadOnlyList<Sighting> sightings, CameraModel given)
    {
        (AttitudeFit attitude, CameraModel camera) = pointing.Reported(given);
        return new(attitude, sightings) { Camera = camera };
    }
}
