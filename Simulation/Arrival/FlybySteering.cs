using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Targeting;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Arrival;

/// <summary>Steers for an aim point in the target's B-plane.</summary>
internal sealed class FlybySteering : Steering
{
    private readonly Aim aim;
    private readonly Guidance guidance;
    private readonly Queue<(string Name, Epoch Epoch, CorrectionSettings Table)> corrections;
    private readonly List<double> deltaVMS = [];

    /// <summary>A covariance analysis flies no errors, so it has nothing to correct, and works with the corrections' statistics.</summary>
    private readonly bool isForecast;

    /// <summary>The filter's forecast just after the latest correction.</summary>
    private (Epoch Periapsis, Matrix3 Covariance)? claim;
    private Encounter? encounter;
    private bool hasArrived;
    private double lateS2;

    public FlybySteering(EncounterSettings transfer, Navigator navigator, TrueFlight flight, RandomKey key)
        : base(transfer, navigator, flight, key)
    {
        aim = transfer.AimIn(navigator.Model.Ephemeris);
        guidance = new(navigator, aim);
        corrections = new(transfer.CorrectionsFrom(navigator.Model.Start.Epoch));
        isForecast = key.IsErrorFree;
        claim = isForecast || corrections.Count == 0 ? guidance.Forecast() : null;
    }

    public override bool Allows(Epoch epoch) => !corrections.TryPeek(out var next) || epoch < next.Epoch;

    public override void FlyTo(Epoch epoch)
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

    /// <summary>At the true periapsis.</summary>
    public override (Epoch Epoch, StateVector State) Arrive()
    {
        hasArrived = true;
        FlyTo(aim.Periapsis);
        Epoch now = Truth.Now > Navigator.Filter.Epoch ? Truth.Now : Navigator.Filter.Epoch;
        StateVector present = Truth.At(now);
        encounter = Encounter.Find(aim.Body, aim.Periapsis, present, now, World, Truth.Coast);
        return encounter is { } pass && pass.Epoch > now ? (pass.Epoch, pass.State) : (now, present);
    }

    public override SampleEvent Result()
    {
        if (!hasArrived)
        {
            Arrive();
        }

        var unknown = new Vec3(double.NaN, double.NaN, double.NaN);
        Aim asForecast = aim with { Periapsis = claim?.Periapsis ?? aim.Periapsis };
        return new Arrived(new(
            encounter is null ? unknown : asForecast.Miss(encounter), claim?.Covariance ?? new(unknown, unknown, unknown),
            encounter?.Plane.PeriapsisKm(World.Own(aim.Body).GmKm3S2) ?? double.NaN,
            encounter?.Plane.ExcessSpeedKmS ?? double.NaN, deltaVMS, Errors));
    }

    /// <returns>The size of the correction in km/s, or NaN if none was found.</returns>
    private double Fly(string name, Epoch when, CorrectionSettings table)
    {
        if (guidance.CorrectionKmS(when, table.HoldTime) is not { } deltaV)
        {
            return double.NaN;
        }

        Burn(name, $"correction-{name}", when, deltaV);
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
        Navigator.Apply(new Impulse(when, default, 0, Transfer.ErrorOf(rmsKmS).RmsKmS));
        return rmsKmS;
    }
}
