using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Techniques;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Cameras;

/// <summary>What the flight side made of one frame.</summary>
/// <param name="Attitude">Corrected for aberration where the velocity is known. Null if the stars gave none.</param>
internal sealed record FrameResult(AttitudeFit? Attitude, IReadOnlyList<Sighting> Sightings) : Account
{
    public const string Outside = "predicted outside the image";
    public const string Covered = "behind a nearer body, or in its glare", InPlanetsGlare = "lost in the glare of its planet";

    /// <summary>With the estimated corrections. Null where it is the camera that the stars were identified with.</summary>
    public CameraModel? Camera { get; init; }

    /// <summary>The bodies that are predicted in the image and were not looked for, each with the reason.</summary>
    public IReadOnlyList<(Body Body, string Why)> PassedOver { get; init; } = [];

    public override bool IsUnsolved => Attitude is null;

    public override bool ExpectedBeacon => Sightings.Count > 0;

    public override IEnumerable<Body> SeenElsewhere => Sightings.Where(one => one.IsSeenElsewhere).Select(one => one.Body);

    /// <summary>For a frame with an attitude, and a body that it has no sighting of.</summary>
    public string WhyUnsought(Body body) => PassedOver.FirstOrDefault(one => one.Body == body).Why ?? Outside;

    public override Account Judged(IReadOnlyList<OfferOutcome> outcomes)
    {
        InnovationCheck? CheckOf(IObservation observation) =>
            outcomes.FirstOrDefault(one => ReferenceEquals(one.Offer.Observation, observation)).Check;
        Sighting Judged(Sighting sighting) =>
            sighting.Judged(CheckOf) with { CausedRecovery = outcomes.FirstOrDefault(one => one.Offer == sighting.Offer).CausedRecovery };
        return this with { Sightings = [.. Sightings.Select(Judged)] };
    }

    public override Account Brief() => this with { Attitude = Attitude is null ? null : Attitude with { Pairs = [] }, PassedOver = [] };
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
