using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Surfaces;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Arc;

/// <summary>Every way in which one input of a solution may be wrong. Each instrument adds its own.</summary>
internal static class PossibleFaults
{
    /// <summary>An asteroid whose <c>sigma_km</c> is smaller, or 0, is still doubted as if it were this.</summary>
    private const double LeastAsteroidSigmaKm = 10;

    public static List<InputFault> Of(OrbitSolution solution) =>
        Of(solution.Model, [.. Enumerable.Range(0, solution.Readings).Select(reading => solution.Fit.Nodes[solution.NodeOf(reading)])]);

    /// <param name="readings">The node of each, in time order. There is at least one.</param>
    public static List<InputFault> Of(FlightModel model, IReadOnlyList<ArcNode> readings)
    {
        IntegritySettings settings = model.Settings.Integrity;
        Epoch[] times = [.. readings.Select(node => node.Epoch).Distinct()];
        var flight = new FlightFaults(settings, times[0], times[^1]);
        bool hasStart = model.Settings.InitialState is not null;
        List<InputFault> faults =
        [
            .. FlightFaults.TimeScales(hasStart ? StartRate(model, times[^1]) : null), flight.ClockDrift(), flight.Thrust(),
            .. times is [.., var before, var last] ? flight.Burns(last.SecondsSince(before)) : [],
        ];
        faults.AddRange(hasStart ? [flight.Start(model.Start.SigmaPositionKm, model.Start.SigmaVelocityKmS)] : []);

        // A fault may be why the gate refused all the sightings of a body, so those count too.
        ArcObservation[] gated = [.. readings.SelectMany(node => node.Observations).Where(one => one.Observation.IsGated)];
        foreach (IGrouping<Body, Observation> ofBody in gated.Select(one => one.Observation).OfType<Observation>().GroupBy(one => one.Body))
        {
            Body body = ofBody.Key;
            bool isAsteroid = model.Ephemeris.Asteroids.Contains(body);
            double sigmaKm = isAsteroid ? Math.Max(LeastAsteroidSigmaKm, body.Properties.EphemerisSigmaKm) : body.Properties.PlaceSigmaKm;
            InputFault place = flight.Place(body, sigmaKm);
            place = model.Anchor?.Body == body ? ShapeFaults.Anchored(place, body, settings.EphemerisSigmas * sigmaKm) : place;
            faults.AddRange(isAsteroid || body.Planet != body ? [place] : []);
            double flightS = times[^1].SecondsSince(model.Begin);
            faults.AddRange(ofBody.Any(one => one is GroundObservation) ? ShapeFaults.Of(body, settings, flightS) : []);
            faults.AddRange(ofBody.Any(one => one is LimbObservation) ? [flight.Radius(body)] : []);
        }

        foreach (IGrouping<string, ArcObservation> own in gated.GroupBy(one => one.Instrument))
        {
            Observation[] observations = [.. own.Select(one => one.Observation).OfType<Observation>()];
            faults.AddRange(model.Instruments.First(instrument => instrument.Name == own.Key).Faults(observations, settings));
        }

        return faults;
    }

    /// <summary>How the start changes in a second, as seen from the body that it was given from.</summary>
    /// <param name="last">The second is taken towards it, as a kernel may end at the start.</param>
    private static StateVector StartRate(FlightModel model, Epoch last)
    {
        Epoch epoch = model.Start.Epoch;
        double stepS = last > epoch ? 1 : -1;
        Epoch other = epoch.PlusSeconds(stepS);
        StateVector now = model.Start.IcrfState;
        StateVector then = new Forces(model.Ephemeris, model.Forces).TryCoast(now, epoch, other) ?? now;
        StateVector ofCentre =
            model.Ephemeris.Heliocentric(model.StartCentre, other) - model.Ephemeris.Heliocentric(model.StartCentre, epoch);
        return (then - now - ofCentre).Map(change => change / stepS);
    }
}
