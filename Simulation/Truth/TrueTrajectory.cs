using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Truth;

/// <summary>Where the spacecraft really is, by integration. Ask in time order.</summary>
internal sealed class TrueTrajectory : IMotion
{
    private readonly Forces forces;
    private readonly OrbitIntegrator integrator;
    private readonly GaussMarkovNoise accelerations;
    private readonly TrueThruster? thruster;
    private readonly ErrorSource execution;
    private OrbitState orbit;

    public TrueTrajectory(
        StartSettings start, TruthSettings truth, SpacecraftSettings? spacecraft, Ephemeris ephemeris,
        RandomKey key, ThrustSettings? thrust = null)
    {
        ForceSelection selection = truth.Forces(spacecraft);
        forces = new(ephemeris, selection);
        orbit = start.Orbit(ephemeris);
        execution = key.Errors(RandomPurpose.Manoeuvre);
        accelerations = new(truth.Accelerations, Now, key.Errors(RandomPurpose.ProcessNoise));
        thruster = thrust is null || spacecraft is null
            ? null
            : new(thrust, spacecraft.MassKg, selection.RadiationGmKm3S2, Now, truth.ThrustErrorScale, key.Errors(RandomPurpose.Thrust));
        integrator = new(forces, AddAccelerations);
    }

    /// <summary>Those that are still to come, in time order.</summary>
    public Queue<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    /// <summary>A steady push on ICRF axes, as of a leak, beside all the others.</summary>
    public Vec3 SteadyAccelerationKmS2 { get; init; }

    public Epoch Now => orbit.Epoch;

    /// <summary>From the Sun.</summary>
    public StateVector At(Epoch epoch) => OrbitAt(epoch).FromSun;

    /// <summary>From the body that dominates.</summary>
    /// <exception cref="InputException">It falls into a body.</exception>
    public OrbitState OrbitAt(Epoch epoch)
    {
        while (Manoeuvres.TryPeek(out ManoeuvreSettings? manoeuvre) && manoeuvre.Epoch <= epoch)
        {
            MoveTo(Manoeuvres.Dequeue().Epoch);
            var error = new BurnError(manoeuvre.SigmaMS / 1000, (manoeuvre.SigmaAcrossMS ?? manoeuvre.SigmaMS) / 1000);
            orbit += new StateVector(default, manoeuvre.DeltaVMS / 1000 + error.Root(manoeuvre.DeltaVMS) * execution.NextVector());
        }

        MoveTo(epoch);
        return orbit;
    }

    /// <summary>Flies to a time, and changes the velocity there.</summary>
    public void Burn(Epoch epoch, Vec3 deltaVKmS) => orbit = OrbitAt(epoch) + new StateVector(default, deltaVKmS);

    /// <summary>For a search along this very path, which may step back a little. That step has only the known forces.</summary>
    public StateVector Coast(StateVector from, Epoch fromEpoch, Epoch to) => to >= Now ? At(to) : forces.Coast(from, fromEpoch, to);

    private void MoveTo(Epoch epoch)
    {
        while (Now < epoch)
        {
            Epoch end = accelerations.BeginStretch(Now, thruster?.BeginStretch(Now, epoch) ?? epoch);
            orbit = integrator.Advance(orbit, end);
            if (Now != end)
            {
                throw Breakdown.Fall(Now).AsBadInput();
            }
        }
    }

    private void AddAccelerations(in ForcePoint point, in Matrix3 gradientPerS2, ReadOnlySpan<double> values, Span<double> ratesPerS)
    {
        Vec3 thrustKmS2 = thruster?.AccelerationKmS2(point.Orbit.Epoch, point.Orbit.FromSun.PositionKm) ?? default;
        (Vec3.From(ratesPerS[3..]) + (accelerations.Sum + thrustKmS2 + SteadyAccelerationKmS2)).CopyTo(ratesPerS[3..]);
    }
}
