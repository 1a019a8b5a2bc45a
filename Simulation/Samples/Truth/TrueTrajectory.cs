using Vbn.Core;

namespace Vbn.Simulation;

/// <summary>Where the spacecraft really is, by integration. Ask in time order.</summary>
internal sealed class TrueTrajectory : IMotion
{
    private readonly Forces forces;
    private readonly DormandPrince integrator;
    private readonly GaussMarkovNoise accelerations;
    private readonly TrueThruster? thruster;
    private readonly ErrorSource execution;
    private readonly double[] state;
    private Epoch now;

    public TrueTrajectory(
        StartSettings start, TruthSettings truth, SpacecraftSettings? spacecraft, Ephemeris ephemeris,
        RandomKey key, ThrustSettings? thrust = null)
    {
        ForceSelection selection = truth.Forces(spacecraft);
        forces = new(ephemeris, selection);
        (state, now, execution) = (start.SunCentred(ephemeris).ToArray(), start.Epoch, key.Errors(RandomPurpose.Manoeuvre));
        accelerations = new(truth.Accelerations, now, key.Errors(RandomPurpose.ProcessNoise));
        thruster = thrust is null || spacecraft is null
            ? null
            : new(thrust, spacecraft.MassKg, selection.RadiationGmKm3S2, now, truth.ThrustErrorScale, key.Errors(RandomPurpose.Thrust));
        integrator = forces
            .Integrator((epoch, positionKm) => accelerations.Sum + (thruster?.AccelerationKmS2(epoch, positionKm) ?? default));
    }

    /// <summary>Those that are still to come, in time order.</summary>
    public Queue<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    public Epoch Now => now;

    /// <summary>A sample's truth: the trajectory that the ephemeris holds, if the scenario names one, or else an integrated one.</summary>
    public static IMotion Of(ICruiseScenario scenario, Ephemeris ephemeris, RandomKey key) => scenario switch
    {
        { Trajectory.NaifId: int naifId } => new Recorded(ephemeris, new(naifId)),
        { InitialState: { } start } => new TrueTrajectory(
            scenario.Transfer is null ? start : CruiseSample.Dispersed(scenario, key), scenario.Truth, scenario.Spacecraft, ephemeris, key,
            scenario.Thrust)
        {
            Manoeuvres = new(ManoeuvreSettings.From(scenario.Manoeuvres, start.Epoch)
                .Concat(ManoeuvreSettings.From(scenario.Truth.Manoeuvres, start.Epoch))
                .Select(entry => entry.Table).OrderBy(manoeuvre => manoeuvre.Epoch)),
        },
        _ => throw new InvalidOperationException("Random poses have no trajectory."),
    };

    public StateVector At(Epoch epoch)
    {
        while (Manoeuvres.TryPeek(out ManoeuvreSettings? manoeuvre) && manoeuvre.Epoch <= epoch)
        {
            MoveTo(Manoeuvres.Dequeue().Epoch);
            (Vec3.From(state.AsSpan(3)) + (manoeuvre.DeltaVMS + manoeuvre.SigmaMS * execution.NextVector()) / 1000).CopyTo(state.AsSpan(3));
        }

        MoveTo(epoch);
        return StateVector.From(state);
    }

    /// <summary>Flies to a time, and changes the velocity there.</summary>
    public void Burn(Epoch epoch, Vec3 deltaVKmS) => (At(epoch).VelocityKmS + deltaVKmS).CopyTo(state.AsSpan(3));

    /// <summary>For a search along this very path, which may step back a little. That step has no random accelerations.</summary>
    public StateVector Coast(StateVector from, Epoch fromEpoch, Epoch to) => to >= now ? At(to) : forces.Coast(from, fromEpoch, to);

    private void MoveTo(Epoch epoch)
    {
        while (now < epoch)
        {
            Epoch end = accelerations.BeginStretch(now, thruster?.BeginStretch(now, epoch) ?? epoch);
            integrator.Integrate(now, end, state);
            now = end;
        }
    }

    private sealed class Recorded(Ephemeris ephemeris, Body spacecraft) : IMotion
    {
        public StateVector At(Epoch epoch) => ephemeris.Heliocentric(spacecraft, epoch);
    }
}
