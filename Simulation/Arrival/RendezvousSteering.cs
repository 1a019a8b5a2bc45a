using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Arrival;

/// <summary>Brakes from one waypoint to the next by the filter's own estimate, and then holds a station or an orbit.</summary>
internal sealed class RendezvousSteering : Steering
{
    /// <summary>The first few samples keep their paths for the report, within so many times the station's distance.</summary>
    private const int SamplesWithPaths = 5, MostPathPoints = 400;
    private const double PathDistances = 6;

    private static readonly Vec3 Unknown = new(double.NaN, double.NaN, double.NaN);

    private readonly RendezvousPlan plan;
    private readonly CloseGuidance guidance;
    private readonly GroundWatch watch;
    private readonly Queue<Waypoint> due;
    private readonly List<double> deltaVMS = [];
    private readonly List<Vec3> pathKm = [];
    private readonly bool keepsPath;
    private Vec3 missKm = Unknown;
    private Matrix3 claimKm2 = new(Unknown, Unknown, Unknown);
    private double nees = double.NaN, strayKm = double.NaN;

    public RendezvousSteering(
        EncounterSettings transfer, RendezvousSettings settings, Navigator navigator, TrueFlight flight, RandomKey key)
        : base(transfer, navigator, flight, key)
    {
        plan = new(transfer, settings, navigator.Model.Ephemeris);
        guidance = new(navigator, Target);
        watch = new(Truth, World, Target, plan.Arrival, See);
        due = new(plan.Waypoints(navigator.Model.Start.Epoch));
        keepsPath = key.Sample < SamplesWithPaths;
    }

    public override bool HasEnded => watch.HasHit;

    public override bool Allows(Epoch epoch) => !due.TryPeek(out Waypoint? next) || epoch < next.Epoch;

    public override void FlyTo(Epoch epoch)
    {
        while (!Allows(epoch))
        {
            Waypoint waypoint = due.Dequeue();
            watch.FlyTo(waypoint.Epoch);
            if (HasEnded)
            {
                return;
            }

            Fly(waypoint);
        }

        watch.FlyTo(epoch);
    }

    public override (Epoch Epoch, StateVector State) Arrive()
    {
        FlyTo(plan.End);
        return (Truth.Now, Truth.At(Truth.Now));
    }

    public override SampleEvent Result()
    {
        Arrive();
        return new Stopped(
            new(missKm, claimKm2, nees, strayKm, watch.Nearest!, deltaVMS, Errors, [.. Spread.Evenly(pathKm, MostPathPoints)]));
    }

    private void Fly(Waypoint waypoint)
    {
        StateEstimate estimate = guidance.EstimateAt(waypoint.Epoch);
        if (waypoint.Epoch == plan.Arrival)
        {
            StateVector fromBody = Truth.At(plan.Arrival) - World.Heliocentric(Target, plan.Arrival);
            missKm = plan.BodyAxes(plan.Arrival) * (fromBody.PositionKm - plan.StationKm(plan.Arrival));
            nees = estimate.Covariance.SquaredSigmas((estimate.State - fromBody).ToArray());
        }

        Vec3? burnKmS = guidance.BurnKmS(waypoint.Epoch, waypoint.Until, waypoint.GoalKm(estimate.State.PositionKm));
        deltaVMS.Add(1000 * burnKmS?.Length ?? double.NaN);
        if (burnKmS is { } found)
        {
            Burn(waypoint.Name, waypoint.Name, waypoint.Epoch, found);
        }

        if (waypoint.Epoch < plan.Arrival && waypoint.Until == plan.Arrival && guidance.Forecast(plan.Arrival) is { } forecast)
        {
            Matrix3 toBody = plan.BodyAxes(plan.Arrival).Matrix;
            claimKm2 = toBody * forecast.PositionCovarianceKm2 * toBody.Transposed();
        }
    }

    private void See(Epoch epoch, Vec3 fromBodyKm)
    {
        if (epoch >= plan.Arrival)
        {
            strayKm = double.MaxNumber(strayKm, plan.StrayKm(epoch, fromBodyKm));
        }

        if (keepsPath && fromBodyKm.Length < PathDistances * plan.Settings.StationKm.Length)
        {
            pathKm.Add(plan.SunAxes(epoch) * fromBodyKm);
        }
    }
}
