using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.Surfaces;

namespace Vbn.Navigation.Integrity;

/// <summary>The faults of what was given about a body with a shape. The state holds each, so each is a prior that is far off.</summary>
internal static class ShapeFaults
{
    /// <param name="flightS">From the start to the last reading.</param>
    public static IEnumerable<InputFault> Of(Body body, IntegritySettings settings, double flightS)
    {
        var names = new ShapeBlocks(body);
        double turnRad = double.DegreesToRadians(settings.SpinDeg), heightKm = settings.ShapeShare * body.RadiusKm;
        var ofAxes = new InputFault(Input.Spin, Cause.Spin, $"check the spin of {body.Name}", "Check its pole, meridian and rate.")
        {
            Components = 3,
            OnPrior = axis => (names.Spin, axis, turnRad),
        };
        var ofOrigin = new InputFault(Input.Shape, Cause.Shape, $"check the shape of {body.Name}", "See it from more sides.")
        {
            Components = 3,
            OnPrior = axis => (names.Offset, axis, heightKm),
        };
        return
        [
            ofAxes,
            ofAxes with { Components = 1, OnPrior = _ => (names.Rate, 0, turnRad / Math.Max(1, flightS)) },
            ofOrigin,
            ofOrigin with { Components = ShapeStates.BulgeCount, OnPrior = bulge => (names.Bulges, bulge, heightKm) },
            new(Input.Radius, Cause.Radius, $"check the size of {body.Name}", "Check the shape's scale. A known burn would show it.")
            {
                OnPrior = _ => (names.Scale, 0, settings.RadiusShare),
            },
            new(Input.Gm, Cause.Forces, $"check the mass of {body.Name}", "Check its gm_km3_s2, or lengthen the arc.")
            {
                OnPrior = _ => (AsteroidGm.NameOf(body), 0, body.GmKm3S2),
            },
        ];
    }

    /// <summary>Of the body that the state is anchored to. Its pull, and a start that was given from it, move with it.</summary>
    public static InputFault Anchored(InputFault place, Body body, double sizeKm) =>
        place with { OnSighting = null, OnPrior = axis => (EphemerisError.NameOf(body), axis, sizeKm) };
}
