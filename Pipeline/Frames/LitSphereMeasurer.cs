using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Takes a planet for a lit sphere, whose light is centred towards the Sun from its centre.</summary>
internal sealed class LitSphereMeasurer(PreciseSettings settings) : IPlanetMeasurer
{
    public IEnumerable<StateBlock> Blocks => BlocksOf(Body.Planets);

    public IEnumerable<StateBlock> BlocksOf(IEnumerable<Body> bodies) =>
        bodies.SelectMany(body => PhotocentreError.Blocks(body, settings.PhaseSigma));

    public BeaconSearch Refined(BeaconSearch search, FieldView view, FrameDetail? detail, StateEstimate estimate) => search.Spike is { } spike
        ? search with { Spike = spike with { Position = spike.Position - Correction(search.Planet, view, estimate.State.PositionKm) } }
        : search;

    /// <summary>What is taken off the centre of a planet's light.</summary>
    public Pixel Correction(in PlanetView planet, FieldView view, Vec3 observerKm) =>
        settings.Phase ? PhaseOffset(planet, view, observerKm) : default;

    public PhotocentreScales Errors(in PlanetView planet, FieldView view, Vec3 observerKm)
    {
        Vec3 sunward = LitSphere.Sunward(planet.Direction, planet.PositionKm);
        double offAxis = planet.Direction.AngleTo(view.Attitude.Boresight).Radians / view.Camera.FieldRadius.Radians;
        double opticsRad = double.Hypot(settings.SpotSigmaPx, settings.ComaSigmaPx * offAxis) * view.Camera.PixelAngle.Radians;
        double patchesRad = double.Hypot(settings.AlbedoSigma * planet.AngularRadiusRad(observerKm), opticsRad);
        return new(
            PhaseOffset(planet, view, observerKm), view.OffsetPx(planet.Direction, patchesRad * sunward),
            view.OffsetPx(planet.Direction, patchesRad * planet.Direction.Cross(sunward)));
    }

    private static Pixel PhaseOffset(in PlanetView planet, FieldView view, Vec3 observerKm)
    {
        double offsetRad = planet.AngularRadiusRad(observerKm) * LitSphere.PhotocentreRadii(planet.Phase);
        return view.OffsetPx(planet.Direction, offsetRad * LitSphere.Sunward(planet.Direction, planet.PositionKm));
    }
}
