using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Settings;
using Vbn.Core.Targeting;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Arrival;

/// <summary>One sample's flight to a target. The flight side commands each correction, and the truth flies it with its errors.</summary>
internal sealed class Steering
{
    private readonly EncounterSettings transfer;
    private readonly Aim aim;
    private readonly Navigator navigator;
    private readonly Guidance guidance;
    private readonly TrueTrajectory truth;
    private readonly Ephemeris world;
    private readonly ErrorSource execution;
    private readonly Queue<(string Name, Epoch Epoch, CorrectionSettings Table)> corrections;
    private readonly List<double> deltaVMS = [];
    private readonly List<TargetError> errors = [];

    /// <summary>A covariance analysis flies no errors, so it has nothing to correct, and works with the corrections' statistics.</summary>
    private readonly bool isForecast;

    /// <summary>The filter's forecast just after the latest correction.</summary>
    private (Epoch Periapsis, Matrix3 Covariance)? claim;
    private Encounter? encounter;
    private bool hasArrived;
    private double lateS2;

    public Steering(EncounterSettings transfer, Navigator navigator, TrueFlight flight, RandomKey key)
    {
        this.transfer = transfer;
        this.navigator = navigator;
        truth = (TrueTrajectory)flight.Path;
        world = flight.World;
        aim = transfer.AimIn(navigator.Model.Ephemeris);
        guidance = new(navigator, aim);
        execution = key.Errors(RandomPurpose.Correction);
        corrections = new(transfer.CorrectionsFrom(navigator.Model.Start.Epoch));
        isForecast = key.IsErrorFree;
        claim = isForecast || corrections.Count == 0 ? guidance.Forecast() : null;
        Manoeuvres = navigator.Model.Settings.Manoeuvres;
    }

    public Body Target => aim.Body;

    /// <summary>The planned ones, and the corrections as they have been commanded so far.</summary>
    public Named<ManoeuvreSettings> Manoeuvres { get; private set; }

    /// <summary>Whether a sighting at this time comes before the next correction, which would cut its window short.</summary>
    public bool Allows(Epoch epoch) => !corrections.TryPeek(out var next) || epoch < next.Epoch;

    /// <summary>Flies the corrections that are due by a time.</summary>
    public void FlyTo(Epoch epoch)
    {
        while (!Allows(epoch))
        {
            (string name, Epoch when, CorrectionSettings table) = corrections.Dequeue();
            deltaVMS.Add(1000 * (isForecast ? AllowFor(when, table) : Fly(name, when, table)));
            if (isForecast || corrections.Count == 0)
            {
                claim = guidance.Forecast();
            }
        }
    }

    /// <summary>Notes a checkpoint's error in the position from the target.</summary>
    /// <param name="planned">The checkpoint's time in the schedule.</param>
    public void Note(Epoch planned, Epoch epoch, in StateVector trueState)
    {
        StateEstimate estimate = navigator.Model.OrbitFrom(navigator.SnapshotAt(epoch), aim.Body);
        Vec3 sightKm = (world.Heliocentric(aim.Body, epoch) - trueState).PositionKm;
        Vec3 along = sightKm.Normalized(), errorKm = estimate.State.PositionKm + sightKm;
        Matrix3 covariance = estimate.PositionCovarianceKm2;
        double alongKm2 = along.Dot(covariance * along);
        double acrossKm2 = covariance.Diagonal.Dot(new(1, 1, 1)) - alongKm2;
        errors.Add(new(
            aim.Periapsis.SecondsSince(planned) / 3600, sightKm.Length, errorKm.Dot(along), errorKm.Cross(along).Length,
            Math.Sqrt(alongKm2), Math.Sqrt(acrossKm2)));
    }

    /// <summary>Flies the truth on to its periapsis.</summary>
    /// <returns>That time and the state then, or the present if it is past.</returns>
    public (Epoch Epoch, StateVector State) Arrive()
    {
        hasArrived = true;
        FlyTo(aim.Periapsis);
        Epoch now = truth.Now > navigator.Filter.Epoch ? truth.Now : navigator.Filter.Epoch;
        StateVector present = truth.At(now);
        encounter = Encounter.Find(aim.Body, aim.Periapsis, present, now, world, truth.Coast);
        return encounter is { } pass && pass.Epoch > now ? (pass.Epoch, pass.State) : (now, present);
    }

    /// <summary>A schedule that ends before the periapsis coasts on to it.</summary>
    public ArrivalResult Result()
    {
        if (!hasArrived)
        {
            Arrive();
        }

        var unknown = new Vec3(double.NaN, double.NaN, double.NaN);
        Aim asForecast = aim with { Periapsis = claim?.Periapsis ?? aim.Periapsis };
        return new(
            encounter is null ? unknown : asForecast.Miss(encounter), claim?.Covariance ?? new(unknown, unknown, unknown),
            encounter?.Plane.PeriapsisKm(world.Own(aim.Body).GmKm3S2) ?? double.NaN,
            encounter?.Plane.ExcessSpeedKmS ?? double.NaN, deltaVMS, errors);
    }

    /// <returns>The size of the correction in km/s, or NaN if none was found.</returns>
    private double Fly(string name, Epoch when, CorrectionSettings table)
    {
        if (guidance.CorrectionKmS(when, table.HoldTime) is not { } deltaV)
        {
            return double.NaN;
        }

        double sigmaKmS = transfer.ExecutionSigmaKmS(deltaV.Length);
        truth.Burn(when, deltaV + sigmaKmS * execution.NextVector());
        navigator.Apply(new Impulse(when, deltaV, 0, sigmaKmS) { Name = name });
        Manoeuvres = Manoeuvres.With($"correction-{name}", new() { Epoch = when, DeltaVMS = 1000 * deltaV, SigmaMS = 1000 * sigmaKmS });
        return deltaV.Length;
    }

    /// <summary>
    /// The estimate's miss is what the filter has learned since it last aimed, so its covariance is the fall in the filter's own.
    /// </summary>
    /// <returns>The RMS size of the correction in km/s, or NaN if none can be found.</returns>
    private double AllowFor(Epoch when, CorrectionSettings table)
    {
        if (guidance.GainAt(when, table.HoldTime) is not { } gain || guidance.Forecast() is not { } now || claim is not { } before)
        {
            return double.NaN;
        }

        // A correction that leaves the time free hands that part of the miss on to the next.
        Matrix3 miss = before.Covariance - now.Covariance + lateS2 * Matrix3.Outer(Vec3.UnitZ, Vec3.UnitZ);
        lateS2 = table.HoldTime ? 0 : miss[2, 2];
        double rmsKmS = Math.Sqrt(Math.Max(0, (gain * miss * gain.Transposed()).Diagonal.Dot(new(1, 1, 1))));
        navigator.Apply(new Impulse(when, default, 0, transfer.ExecutionSigmaKmS(rmsKmS)));
        return rmsKmS;
    }
}
