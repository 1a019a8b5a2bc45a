using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Settings;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Arrival;

/// <summary>One sample's flight to a target. The flight side commands each burn, and the truth flies it with its errors.</summary>
internal abstract class Steering(EncounterSettings transfer, Navigator navigator, TrueFlight flight, RandomKey key)
{
    private readonly ErrorSource execution = key.Errors(RandomPurpose.Correction);
    private readonly List<TargetError> errors = [];

    public Body Target { get; } = transfer.TargetIn(navigator.Model.Ephemeris);

    /// <summary>The planned ones, and the others as they have been commanded so far.</summary>
    public Named<ManoeuvreSettings> Manoeuvres { get; private set; } = navigator.Model.Settings.Manoeuvres;

    /// <summary>The spacecraft has hit its target, so nothing more happens.</summary>
    public virtual bool HasEnded => false;

    protected EncounterSettings Transfer => transfer;

    protected Navigator Navigator => navigator;

    protected TrueTrajectory Truth { get; } = (TrueTrajectory)flight.Path;

    protected Ephemeris World => flight.World;

    protected IReadOnlyList<TargetError> Errors => errors;

    public static Steering For(EncounterSettings transfer, Navigator navigator, TrueFlight flight, RandomKey key) =>
        transfer.Rendezvous is { } rendezvous
            ? new RendezvousSteering(transfer, rendezvous, navigator, flight, key)
            : new FlybySteering(transfer, navigator, flight, key);

    /// <summary>Whether a sighting at this time comes before the next burn, which would cut its window short.</summary>
    public abstract bool Allows(Epoch epoch);

    /// <summary>Flies the burns that are due by a time.</summary>
    public abstract void FlyTo(Epoch epoch);

    /// <summary>Flies the truth on to the end of the transfer.</summary>
    /// <returns>That time and the state then, or the present if it is past.</returns>
    public abstract (Epoch Epoch, StateVector State) Arrive();

    /// <summary>A schedule that ends before the transfer does coasts on to its end.</summary>
    public abstract SampleEvent Result();

    /// <summary>Notes a checkpoint's error in the position from the target.</summary>
    /// <param name="planned">The checkpoint's time in the schedule.</param>
    public void Note(Epoch planned, Epoch epoch, in StateVector trueState)
    {
        StateEstimate estimate = navigator.Model.OrbitFrom(navigator.SnapshotAt(epoch), Target);
        Vec3 sightKm = (World.Heliocentric(Target, epoch) - trueState).PositionKm;
        Vec3 along = sightKm.Normalized(), errorKm = estimate.State.PositionKm + sightKm;
        Matrix3 covariance = estimate.PositionCovarianceKm2;
        double alongKm2 = along.Dot(covariance * along);
        double acrossKm2 = covariance.Diagonal.Dot(new(1, 1, 1)) - alongKm2;
        errors.Add(new(
            transfer.Arrival.SecondsSince(planned) / 3600, sightKm.Length, errorKm.Dot(along), errorKm.Cross(along).Length,
            Math.Sqrt(alongKm2), Math.Sqrt(acrossKm2)));
    }

    /// <param name="listedName">Its name among the <see cref="Manoeuvres"/>.</param>
    protected void Burn(string name, string listedName, Epoch epoch, Vec3 deltaVKmS)
    {
        BurnError error = transfer.ErrorOf(deltaVKmS.Length);
        double? acrossKmS = error.AcrossKmS == error.AlongKmS ? null : error.AcrossKmS;
        Truth.Burn(epoch, deltaVKmS + error.Root(deltaVKmS) * execution.NextVector());
        navigator.Apply(new Impulse(epoch, deltaVKmS, 0, error.AlongKmS) { Name = name, SigmaAcrossKmS = acrossKmS });
        Manoeuvres = Manoeuvres.With(listedName, new()
        {
            Epoch = epoch,
            DeltaVMS = 1000 * deltaVKmS,
            SigmaMS = 1000 * error.AlongKmS,
            SigmaAcrossMS = 1000 * acrossKmS,
        });
    }
}
