using Vbn.Navigation.Beacons;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Techniques;

/// <summary>The last technique for resolved bodies: it declines one that is too large to pass for a point, and says why.</summary>
internal sealed class Refusal(bool fitsLimbs) : IBodyTechnique
{
    public bool IsForResolved => true;

    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction)
    {
        PlanetView body = target.Search.Planet;
        double rangeKm = body.RangeKm(Clock.AtTrueTime(prediction).State.PositionKm);
        return ApparentSize.WhyDeclined(body.Body, rangeKm, scene.View.Camera.PixelAngle, fitsLimbs) is { } reason
            ? new(target.Search with { Miss = LimbSighting.Declined + reason }, BeaconStatus.Missed) { IsDeclined = true }
            : null;
    }
}
