using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Formats.Toml;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Api.Inputs;

/// <summary>
/// Turns a cruise's <c>[transfer]</c> into the start that flies it. Cases that ask for the same transfer share one design.
/// </summary>
internal sealed class TransferInput(Type kind, AsteroidWorlds worlds)
{
    private readonly Dictionary<object, StateVector> starts = [];

    /// <summary>The scenario with the transfer's start in place of any that it gave.</summary>
    public TomlNode Completed(TomlNode scenario)
    {
        if (!kind.IsAssignableTo(typeof(CruiseScenario)) || scenario.Find("transfer") is not { } table)
        {
            return scenario;
        }

        EncounterSettings transfer = SettingsReader.Read<EncounterSettings>(table, "transfer.");
        TomlNode With(StateVector state)
        {
            TomlTable start = new()
            {
                ["epoch"] = SettingsWriter.Node(transfer.Departure.GetValueOrDefault()) with { Place = table.Place },
                ["centre"] = new(transfer.From ?? "", table.Find("from")?.Place ?? table.Place),
                ["frame"] = new("icrf", table.Place),
                ["position_km"] = SettingsWriter.Node(state.PositionKm) with { Place = table.Place },
                ["velocity_km_s"] = SettingsWriter.Node(state.VelocityKmS) with { Place = table.Place },
            };
            return scenario.Overlaid(new TomlNode(start, table.Place).NestedAt(["initial_state"]));
        }

        // The forces are in the scenario, which can be read only with some start in it.
        TomlNode readable = transfer.From is null ? scenario : With(new(Constants.AstronomicalUnitKm * Vec3.UnitX, default));
        var flight = (CruiseScenario)SettingsReader.Read(kind, readable);
        Ephemeris ephemeris = worlds.Of(flight, scenario);
        return InputException.At(table.Place, () =>
        {
            RequireTarget(transfer, flight, ephemeris);
            return transfer.From is null ? scenario : With(StartOf(transfer, flight, ephemeris));
        });
    }

    private static void RequireTarget(EncounterSettings transfer, CruiseScenario flight, Ephemeris ephemeris)
    {
        Body target = transfer.AimIn(ephemeris).Body;
        _ = ephemeris.Heliocentric(target, transfer.Arrival);
        if (transfer.Rendezvous is { } rendezvous)
        {
            new RendezvousPlan(transfer, rendezvous, ephemeris).Check();
        }

        IEnumerable<Body> pulling = flight.World.Truth.Forces(spacecraft: null).Pulling;
        bool comesWithPlanet = Ephemeris.KernelMoons.Contains(target) && pulling.Contains(target.Planet);
        if (target.GmKm3S2 > 0 && !pulling.Contains(target) && !comesWithPlanet && !ephemeris.Asteroids.Contains(target))
        {
            throw new InputException($"transfer.to is {target}, whose pull truth.third_bodies leaves out. Name it there.");
        }
    }

    private StateVector StartOf(EncounterSettings transfer, CruiseScenario flight, Ephemeris ephemeris)
    {
        // Whoever plans a transfer does not know the error of the radiation pressure.
        ForceSelection forces = flight.World.Truth.AsDescribed().Forces(flight.Flight.Spacecraft);
        Named<AsteroidSettings> paths = flight.Asteroids.Entries.Aggregate(
            new Named<AsteroidSettings>(), (all, one) => all.With(one.Name, one.Table with { H = null, G = null, SigmaKm = 0 }));
        object key = (transfer with { Corrections = new() }, new BodyList(forces.ThirdBodies), forces with { ThirdBodies = [] }, paths);
        if (!starts.TryGetValue(key, out StateVector start))
        {
            start = starts[key] = TransferDesign.Start(transfer, forces, ephemeris);
        }

        return start;
    }
}
