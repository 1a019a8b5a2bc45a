using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>What the filter made of one direction.</summary>
/// <param name="CausedRecovery">The filter inflated its covariance after this sighting.</param>
internal readonly record struct DirectionStep(InnovationCheck Check, bool CausedRecovery)
{
    /// <summary>For a sighting that the gate rejected.</summary>
    public Fault Fault(Body body) => Pipeline.Fault.OfSighting(FailureCause.BeaconRejected, Check.Account, body, CausedRecovery);
}

/// <summary>The on-board pass: frames and directions in, in time order, and the orbit out.</summary>
internal sealed class Navigator : IGuide
{
    /// <summary>A time that went through text may come back this much early, and still counts as the filter's own.</summary>
    public const double TimeRoundingS = 1e-3;

    /// <summary>Rejected directions agree with one another within this many deviations.</summary>
    private const double AgreementSigmas = 10;

    /// <summary>A direction that is this much finer than its body's radius must be to the body's centre, and not to its light.</summary>
    private const double ResolvedSigmas = 30;

    private readonly DivergenceMonitor monitor;
    private readonly Queue<Impulse> impulses;
    private readonly ArcLog? log;
    private readonly CurvedGravity curvedGravity;

    /// <param name="log">Keeps all that the filter is given, for later passes.</param>
    public Navigator(FlightModel model, ArcLog? log = null)
    {
        Model = model;
        Filter = model.NewFilter();
        monitor = new(model.Filter.RecoverAfter, model.Start.Epoch);
        impulses = new(model.Impulses);
        this.log = log;
        curvedGravity = new(new(model.Ephemeris, model.Forces), model.LimbBodies, model.Ephemeris);
    }

    public FlightModel Model { get; }

    public ExtendedKalmanFilter Filter { get; }

    public StateSnapshot Current => Filter.Snapshot;

    public PlanetSurvey Survey => Model.Survey ?? throw new InvalidOperationException("There is no camera.");

    public void PropagateTo(Epoch epoch)
    {
        while (impulses.TryPeek(out Impulse? next) && next.Epoch <= epoch)
        {
            Apply(impulses.Dequeue());
        }

        CoastTo(epoch);
    }

    /// <summary>Coasts to an impulse and takes it in. It must come before those of the model that are still due.</summary>
    public void Apply(Impulse impulse)
    {
        CoastTo(impulse.Epoch);
        Filter.Apply(impulse);
        log?.Add(impulse);
    }

    public StateEstimate EstimateAt(Epoch epoch)
    {
        PropagateTo(epoch);
        return Filter.Estimate;
    }

    /// <summary>The pair of least J, by the filter's own estimate.</summary>
    public Body[] BestPair(Epoch epoch) => BeaconSelection.BestPair(Visible(epoch));

    /// <summary>The beacons to track from now on, by the filter's own estimate.</summary>
    /// <param name="frames">In each window.</param>
    public Body[] ChoosePlanets(Epoch epoch, int frames)
    {
        if (!Model.ChoosesByCovariance || Model.Camera is not { } camera)
        {
            return BestPair(epoch);
        }

        PlanetView[] visible = Visible(epoch);
        StateSnapshot now = Current;
        return CovarianceSelection.BestPair(
            visible, now.Covariance, planet => Survey.ExpectedWindow(planet, camera, now, frames).Linearised(now.Values, Model.Ephemeris));
    }

    /// <summary>Those of some named beacons that could be tracked now.</summary>
    public Body[] VisibleOf(IEnumerable<string> names, Epoch epoch)
    {
        PlanetView[] visible = Visible(epoch);
        return [.. names.SelectMany(name => visible.Where(view => view.Body.Name == name)).Select(view => view.Body)];
    }

    /// <summary>Where to point the camera for a body, by the filter's own estimate.</summary>
    public Vec3 DirectionTo(Body body, Epoch epoch) => LimbPointing.Boresight(body, EstimateAt(epoch), Model.Ephemeris, Model.Camera);

    /// <param name="fix">Null for an unreadable frame. Through a frame with no attitude the filter only propagates.</param>
    /// <param name="only">The one planet to use, or null for all in the field.</param>
    public NavigationStep Process(Epoch epoch, StarFix? fix, Body? only = null)
    {
        PassOver(epoch);
        return Survey.Run(fix, this, only);
    }

    /// <summary>Moves on to a reading, without using it.</summary>
    public void PassOver(Epoch epoch)
    {
        PropagateTo(epoch);
        log?.BeginReading(epoch);
    }

    public DirectionStep Process(DirectionSighting sighting)
    {
        PassOver(sighting.Epoch);
        var observation = new DirectionObservation(sighting, Model.Settings.Directions, Model.Settings.Beacons.EphemerisSigmaKm);
        InnovationCheck check = Update(observation);
        if (check.IsAccepted)
        {
            return new(check, CausedRecovery: false);
        }

        Vec3 offsetRad = observation.OnSky(observation.Shown(observation.Linearised(Filter.State, Model.Ephemeris)));
        double rangeKm = (Model.Ephemeris.Heliocentric(sighting.Body, sighting.Epoch) - Filter.State.Orbit).PositionKm.Length;
        double radiusRad = sighting.Body.RadiusKm / rangeKm;
        double photocentreErrorRad = radiusRad < ResolvedSigmas * sighting.Sigma.Radians ? radiusRad : 0;
        double agreementRad = AgreementSigmas * sighting.Sigma.Radians;
        var lost = new LostSighting(
            sighting.Epoch, sighting.Body, sighting.Direction, offsetRad, rangeKm, agreementRad, photocentreErrorRad);
        return new(check, Lose(lost));
    }

    /// <summary>
    /// Takes in an observation like an earlier one, made now and just as predicted, to learn what it does to the covariance.
    /// </summary>
    public void Forecast(IObservation observation) => Filter.Update(new AsPredicted(observation), reference: Filter.State);

    InnovationCheck? IGuide.Take(IObservation observation) => Update(observation);

    public bool Lose(LostSighting lost)
    {
        if (monitor.Lost(lost) is not { } inflation)
        {
            return false;
        }

        // One linearisation does not hold over so wide a covariance, and the filter would diverge again.
        Filter.UpdateIterations = Math.Max(Filter.UpdateIterations, FlightModel.NonlinearIterations);
        Apply(inflation with { Epoch = Filter.Epoch });
        return true;
    }

    /// <summary>The beacons that may be chosen, less those that the camera could not measure.</summary>
    private PlanetView[] Visible(Epoch epoch)
    {
        StateEstimate estimate = EstimateAt(epoch);
        PlanetView[] visible = BeaconSelection.Visible(Model.Ephemeris, Model.Settings.Beacons, epoch, estimate.State.PositionKm);
        return Model.Camera is { } camera
            ? Array.FindAll(visible, body => Survey.Discs.CanMeasure(body, estimate, camera.PixelAngle))
            : visible;
    }

    /// <summary>A first sighting at the initial epoch may seem a rounding error before it.</summary>
    private void CoastTo(Epoch epoch)
    {
        if (epoch <= Filter.Epoch)
        {
            return;
        }

        StateEstimate? start = Model.LimbBodies.Count > 0 ? Filter.Estimate : null;
        Filter.PropagateTo(epoch);

        // Later passes are linearised again until they settle, so this is not logged for them.
        if (start is not null && curvedGravity.Over(start, Filter.Estimate) is { } noise)
        {
            Filter.AddToOrbit(noise);
        }
    }

    private InnovationCheck Update(IObservation observation)
    {
        InnovationCheck check = Filter.Update(observation, observation is ISighting ? Model.Filter.GateSigma : 0);
        log?.Add(new ArcObservation(observation, check.IsAccepted) { Innovation = check });
        if (check.IsAccepted && observation is ISighting sighting)
        {
            Vec3 sightKm = (Model.Ephemeris.Heliocentric(sighting.Body, Filter.Epoch) - Filter.State.Orbit).PositionKm;
            monitor.Accepted(sighting.Body, Filter.Epoch, sightKm.Normalized());
        }

        return check;
    }

    private sealed record AsPredicted(IObservation Observation) : IObservation
    {
        public Epoch Epoch => Observation.Epoch;

        public Measurement Linearised(StateValues state, Ephemeris ephemeris)
        {
            Measurement measurement = Observation.Linearised(state, ephemeris);
            measurement.Innovation.Clear();
            return measurement;
        }
    }
}
