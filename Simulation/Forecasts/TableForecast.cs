using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Forecasts;

/// <summary>
/// Says what the instruments with tables should observe, by giving the flight side their sensors' readings without noise.
/// </summary>
/// <param name="scenario">With a world that is as the flight side is told.</param>
internal sealed class TableForecast(CruiseScenario scenario, FlightModel model)
{
    private readonly (string Name, ITableSensor Sensor)[] sensors =
        [.. scenario.TableSensors(model.Ephemeris, new(scenario.Seed) { IsErrorFree = true })];

    private Matrix<double> Prior => field ??= model.NewFilter().Snapshot.Covariance;

    /// <param name="state">At the visit's time.</param>
    public IEnumerable<ExpectedObservation> Of(Visit visit, StateValues state)
    {
        var snapshot = new StateSnapshot(visit.Epoch, state, Prior);
        return
            from sensor in sensors
            let unnamed = sensor.Sensor.Read(new(visit.Epoch, visit.Epoch, state.Orbit, visit.Body))
            where unnamed is not null
            let reading = unnamed with { Instrument = sensor.Name }
            from observation in model.InstrumentOf(reading).Measure(reading, snapshot).About(snapshot).Observations
            select new ExpectedObservation(observation, EphemerisShare: EphemerisShare(observation, state));
    }

    private double EphemerisShare(IObservation observation, StateValues state)
    {
        if (observation is not DirectionObservation direction)
        {
            return 0;
        }

        double rangeKm = (model.Ephemeris.Heliocentric(direction.Body, direction.Epoch) - state.Orbit).PositionKm.Length;
        double ofBeacon = Math.Pow(direction.BeaconSigmaKm / rangeKm, 2);
        return ofBeacon / (ofBeacon + Math.Pow(direction.Seen.Sigma.Radians, 2));
    }
}
