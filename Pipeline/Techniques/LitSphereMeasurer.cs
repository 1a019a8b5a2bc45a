using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Fitting;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Profiles;

namespace Vbn.Pipeline.Techniques;

/// <summary>Takes a planet for a lit sphere, whose light is centred towards the Sun from its centre.</summary>
internal sealed class LitSphereMeasurer(PreciseSettings settings, IReadOnlyList<Body> beacons, BlockOwner owner)
{
    /// <summary>The errors of that which repeat.</summary>
    public LightBias Bias { get; } = new(
        new(settings.PhaseSigma, settings.AlbedoSigma), new(settings.SpotSigmaPx, settings.ComaSigmaPx, owner),
        [.. beacons.Where(body => body.RadiusKm > 0)]);

    /// <summary>The search with the body's centre in place of its spike's position.</summary>
    public BeaconSearch Centred(BeaconSearch search, FieldView view, StateEstimate estimate) =>
        search.Spike is { } spike
            ? search with { Spike = spike with { Position = spike.Position - Correction(search.Planet, view, estimate.State.PositionKm) } }
            : search;

    /// <summary>What is taken off the centre of a planet's light.</summary>
    public Pixel Correction(in PlanetView planet, FieldView view, Vec3 observerKm)
    {
        if (!settings.Phase)
        {
            return default;
        }

        double offsetRad = planet.AngularRadiusRad(observerKm) * LitSphere.PhotocentreRadii(planet.Phase);
        return view.OffsetPx(planet.Direction, offsetRad * LitSphere.Sunward(planet.Direction, planet.PositionKm));
    }

    /// <summary>How each state of <see cref="Bias"/> moves a sighting.</summary>
    public IReadOnlyList<PixelBias> Biases(in PlanetView planet, Centroid spike, Pointing pointing, StateSnapshot state)
    {
        Vec3 observerKm = state.Values.Orbit.PositionKm;
        Epoch emitted = state.Epoch.PlusSeconds(-(planet.PositionKm - observerKm).Length / Constants.LightSpeedKmS);
        PixelJacobian byDirection = pointing.CameraFor(planet.Direction).ProjectionJacobian(pointing.Attitude * planet.Direction);
        PixelJacobian perRadius = byDirection * (planet.AngularRadiusRad(observerKm) * pointing.Attitude.Matrix);
        Pixel field = FieldAxes.Of(pointing.Camera).PlaceOf(spike.Position);
        return [.. Bias.Photocentre.Biases(planet, emitted, perRadius), .. Bias.Spot.Biases(planet.Body, field, spike.IsSaturated)];
    }
}
