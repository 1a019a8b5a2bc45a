using System.Diagnostics;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Profiles;

namespace Vbn.Pipeline.Flight;

/// <summary>What the filter made of one reading.</summary>
internal sealed record ReadingStep(Account Account, IReadOnlyList<OfferOutcome> Outcomes)
{
    /// <summary>The state that the reading was measured with. Null for a copy, which is not measured.</summary>
    public StateSnapshot? Prediction { get; init; }
}

/// <summary>The on-board pass: the readings of any instruments in, in time order, and the orbit out. It alone changes the filter.</summary>
internal sealed class Navigator
{
    /// <summary>A time that went through text may come back this much early, and still counts as the filter's own.</summary>
    public const double TimeRoundingS = 1e-3;

    private readonly DivergenceMonitor monitor;
    private readonly ReadingMemory memory;

    /// <summary>Those that are still due, in time order.</summary>
    private readonly List<Impulse> impulses;
    private readonly ArcLog? log;
    private readonly CurvedGravity curvedGravity;

    /// <summary>The estimate at the last reading or impulse, while a coast near a body is under way.</summary>
    private StateEstimate? coastStart;

    /// <param name="log">Keeps all that the filter is given, for later passes.</param>
    public Navigator(FlightModel model, ArcLog? log = null)
    {
        Model = model;
        Filter = model.NewFilter();
        monitor = new(model.Filter.RecoverAfter, model.Begin);
        memory = new(model.Settings.Thrust);
        impulses = [.. model.Impulses];
        this.log = log;
        curvedGravity = new(new(model.Ephemeris, model.Forces), model.Context.ResolvedBodies, model.Ephemeris);
    }

    private Navigator(Navigator other)
    {
        Model = other.Model;
        Filter = other.Filter.Copy(Model.Filter.Form);
        Filter.UpdateIterations = other.Filter.UpdateIterations;
        monitor = other.monitor.Copy();
        memory = other.memory.Copy();
        impulses = [.. other.impulses];
        curvedGravity = other.curvedGravity;
        coastStart = other.coastStart;
    }

    public FlightModel Model { get; }

    public ExtendedKalmanFilter Filter { get; }

    /// <summary>Asking for it on the way changes no later estimate, so a flight is the same however often it is looked at.</summary>
    /// <exception cref="InputException">The orbit falls into a body.</exception>
    public StateSnapshot SnapshotAt(Epoch epoch)
    {
        Reach(epoch);
        return coastStart is null ? Filter.Snapshot : FilterCopy().Snapshot;
    }

    public StateEstimate EstimateAt(Epoch epoch) => SnapshotAt(epoch).Orbit;

    /// <summary>Sun-centred. It spares the covariance.</summary>
    public StateVector StateAt(Epoch epoch)
    {
        Reach(epoch);
        return Filter.State.Orbit;
    }

    /// <summary>One to carry ahead while this one stays.</summary>
    public ExtendedKalmanFilter FilterCopy()
    {
        ExtendedKalmanFilter copy = Filter.Copy();
        AddCoastNoise(copy);
        return copy;
    }

    /// <summary>One to go back to. It keeps no log.</summary>
    public Navigator Copy() => new(this);

    /// <summary>Takes in a commanded burn when the filter reaches its time.</summary>
    public void Schedule(Impulse impulse) => impulses.Insert(impulses.FindLastIndex(due => due.Epoch <= impulse.Epoch) + 1, impulse);

    /// <summary>Coasts to an impulse and takes it in. It must come before those of the model that are still due.</summary>
    public void Apply(Impulse impulse)
    {
        CoastTo(impulse.Epoch);
        EndCoast();
        Filter.Apply(impulse);
        memory.Forget();
        log?.Add(impulse);
    }

    /// <exception cref="InputException">The orbit falls into a body, or runs away.</exception>
    public ReadingStep Process(Reading reading) => TryProcess(reading) ?? throw BadInput();

    /// <returns>Null once the filter has broken down.</returns>
    public ReadingStep? TryProcess(Reading reading)
    {
        MoveOnTo(reading.Epoch);
        if (Filter.Breakdown is not null)
        {
            return null;
        }

        log?.BeginReading(reading.Epoch);
        if (reading.IsCopy)
        {
            return new(Account.Plain, []);
        }

        List<OfferOutcome> outcomes = [];
        StateSnapshot prediction = Filter.Snapshot;
        FrontEndResult result = Model.InstrumentOf(reading).Measure(memory.Linked(reading), prediction);
        while (true)
        {
            outcomes.AddRange(result.Offers.Select(offer => Take(offer, reading.Instrument)));
            if (Filter.Breakdown is not null)
            {
                return null;
            }

            if (result.Rest is not { } rest)
            {
                return new(result.Account.Judged(outcomes), outcomes) { Prediction = prediction };
            }

            result = rest(Filter.Snapshot);
        }
    }

    /// <summary>In place of a reading: takes in observations that are just as predicted, to learn what they do to the covariance.</summary>
    /// <param name="expected">Gives them for the prediction, each with the name of its instrument.</param>
    public void Forecast(Epoch epoch, Func<StateSnapshot, IEnumerable<(string Instrument, IObservation Observation)>> expected)
    {
        Reach(epoch);
        EndCoast();
        log?.BeginReading(epoch);
        foreach ((string instrument, IObservation observation) in expected(Filter.Snapshot))
        {
            IObservation predicted = AsPredicted.Of(observation);
            Filter.Update(predicted, reference: Filter.State);
            log?.Add(new ArcObservation(predicted, isUsed: true) { Instrument = instrument });
        }
    }

    private OfferOutcome Take(Offer offer, string instrument)
    {
        InnovationCheck? check = offer.Observation is { } observation ? Update(observation, instrument) : null;
        bool isLost = check?.IsAccepted != true && Filter.Breakdown is null;
        return new(offer, check, CausedRecovery: isLost && offer.Discrepancy() is { } lost && Recover(lost));
    }

    private InnovationCheck Update(IObservation observation, string instrument)
    {
        InnovationCheck check = Filter.TryUpdate(observation, observation.IsGated ? Model.Filter.GateSigma : 0) ?? default;
        log?.Add(new ArcObservation(observation, check.IsAccepted) { Innovation = check, Instrument = instrument });
        if (check.IsAccepted && observation is Observation { IsBearing: true } bearing)
        {
            Ephemeris bodies = EphemerisError.Corrected(Model.Ephemeris, Filter.State);
            Vec3 sightKm = (bodies.Heliocentric(bearing.Body, Filter.Epoch) - Filter.State.Orbit).PositionKm;
            monitor.Accepted(bearing.Body, Filter.Epoch, sightKm.Normalized());
        }

        return check;
    }

    /// <returns>True if the orbit is at fault, and its covariance was inflated.</returns>
    private bool Recover(LostSighting lost)
    {
        if (monitor.Lost(lost) is not { } inflation)
        {
            return false;
        }

        // One linearisation does not hold over so wide a covariance, and the filter would diverge again.
        Filter.UpdateIterations = Math.Max(Filter.UpdateIterations, Preset.NonlinearIterations);
        Apply(inflation with { Epoch = Filter.Epoch });
        return true;
    }

    private Exception BadInput() => (Exception?)Filter.Breakdown?.AsBadInput() ?? new UnreachableException();

    private void Reach(Epoch epoch)
    {
        PropagateTo(epoch);
        if (Filter.Breakdown is not null)
        {
            throw BadInput();
        }
    }

    private void MoveOnTo(Epoch epoch)
    {
        PropagateTo(epoch);
        EndCoast();
    }

    private void PropagateTo(Epoch epoch)
    {
        while (impulses is [var next, ..] && next.Epoch <= epoch)
        {
            impulses.RemoveAt(0);
            Apply(next);
        }

        CoastTo(epoch);
    }

    /// <summary>A first sighting at the initial epoch may seem a rounding error before it.</summary>
    private void CoastTo(Epoch epoch)
    {
        if (epoch > Filter.Epoch)
        {
            coastStart ??= Model.Context.ResolvedBodies.Count > 0 ? BesideNearest(Filter) : null;
            Filter.TryPropagateTo(epoch, out _);
        }
    }

    /// <summary>Later passes are linearised again until they settle, so the coast's noise is not logged for them.</summary>
    private void EndCoast()
    {
        AddCoastNoise(Filter);
        coastStart = null;
    }

    private void AddCoastNoise(ExtendedKalmanFilter filter)
    {
        if (coastStart is not null && Filter.Breakdown is null && curvedGravity.Over(coastStart, BesideNearest(filter)) is { } noise)
        {
            filter.AddToOrbit(noise);
        }
    }

    /// <summary>A pull bends with the error of the position from its body, whatever is known of that body's own.</summary>
    private StateEstimate BesideNearest(ExtendedKalmanFilter filter)
    {
        double RangeKm(Body body) => (Model.Ephemeris.Heliocentric(body, filter.Epoch) - filter.State.Orbit).PositionKm.Length;
        return filter.Snapshot.Beside(Model.Context.ResolvedBodies.MinBy(RangeKm)).Orbit;
    }
}
