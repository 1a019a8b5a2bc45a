using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Targeting;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Arrival;

/// <summary>
/// Finds the start of a transfer: Lambert's problem for a first guess, and then the velocity that arrives under the true forces.
/// </summary>
internal static class TransferDesign
{
    /// <returns>From the body that is left, on ICRF axes.</returns>
    /// <exception cref="InputException">There is no such transfer.</exception>
    public static StateVector Start(EncounterSettings transfer, ForceSelection forces, Ephemeris ephemeris)
    {
        Body from = InputException.Parse(transfer.From ?? "", ephemeris.BodyNamed, "transfer.from");
        Aim aim = transfer.AimIn(ephemeris);
        Epoch leaving = transfer.Departure.GetValueOrDefault();
        if (!Departure.Joins(from, aim.Body))
        {
            throw new InputException(
                $"there is no design for a transfer from {from} to {aim.Body}. Leave a planet for another body that orbits the Sun, or for "
                + "its own moon; or else leave out transfer.from, and give the start in [initial_state].");
        }

        double targetKm = (ephemeris.Heliocentric(aim.Body, aim.Periapsis) - ephemeris.Heliocentric(from, aim.Periapsis)).PositionKm.Length;
        if (transfer.StartDistanceKm < from.RadiusKm || transfer.StartDistanceKm > targetKm / 2)
        {
            throw new InputException(
                $"transfer.start_distance_km must be from {from.RadiusKm:N0}, the radius of {from}, "
                + $"to {targetKm / 2:N0}, halfway to {aim.Body}.");
        }

        var pulls = new Forces(ephemeris, forces);
        StateVector Coast(StateVector state, Epoch start, Epoch end) => pulls.Coast(state, start, end);
        if (Departure.Guess(from, leaving, aim.Body, aim.Periapsis, transfer.StartDistanceKm, ephemeris) is { } guess)
        {
            var targeter = new Targeter(aim, guess + ephemeris.Heliocentric(from, leaving), leaving, holdsTime: true, ephemeris, Coast);
            if (targeter.DeltaVKmS() is { } change)
            {
                return guess + new StateVector(default, change);
            }
        }

        throw new InputException(
            $"no transfer from {from} passes {aim.Body} on these dates. Move a date, away from a half turn or from a slow arrival.");
    }
}
