using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;
using Vbn.Simulation.Events;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Budget;

/// <summary>The variances of the position and of the velocity, each on the ecliptic axis where the total is largest.</summary>
internal readonly record struct WorstAxis(double PositionKm2, double VelocityKm2S2)
{
    public double Position3SigmaKm => 3 * Math.Sqrt(PositionKm2);

    public double Velocity3SigmaMS => 3 * 1000 * Math.Sqrt(VelocityKm2S2);
}

/// <summary>What each source adds to the orbit's error at one time.</summary>
/// <param name="Days">From the start.</param>
internal sealed record BudgetPoint(double Days, IReadOnlyDictionary<BudgetSource, WorstAxis> Sources)
{
    public WorstAxis Total => new(Sources.Values.Sum(one => one.PositionKm2), Sources.Values.Sum(one => one.VelocityKm2S2));

    /// <summary>Those that add anything, the largest in position first.</summary>
    public BudgetSource[] Ranked => [.. Sources.Keys.Where(source => this[source] != default).OrderByDescending(Share)];

    public WorstAxis this[BudgetSource source] => Sources.GetValueOrDefault(source);

    /// <summary>Of the position's variance.</summary>
    public double Share(BudgetSource source) => Total.PositionKm2 > 0 ? this[source].PositionKm2 / Total.PositionKm2 : 0;
}

/// <summary>Where a cruise's error comes from: a linear covariance analysis along its nominal path, by the filter's own models.</summary>
internal sealed record ErrorBudget(IReadOnlyList<BudgetPoint> History)
{
    /// <summary>Enough for a plot.</summary>
    private const int HistoryPoints = 100;

    public BudgetPoint Final => History[^1];

    /// <param name="flight">At its start.</param>
    /// <param name="visits">In time order.</param>
    public static ErrorBudget Of(NominalFlight flight, IReadOnlyList<Visit> visits, CameraStore store)
    {
        CameraForecast[] cameras = CameraForecast.OfAll(flight.Scenario, flight.Model, store, visits.Count);
        return Of(flight, visits, visit => cameras.SelectMany(camera => camera.Of(visit, flight.State).Observations));
    }

    /// <summary>For the frames that a covariance analysis has stood in for, so that none is rendered again.</summary>
    /// <param name="frames">The budget is of the last case of each.</param>
    public static ErrorBudget Of(NominalFlight flight, IEnumerable<FrameForecast> frames)
    {
        ILookup<Visit, FrameForecast> byVisit = frames.ToLookup(frame => new Visit(frame.Epoch, frame.Target));
        return Of(flight, [.. byVisit.Select(one => one.Key)], visit => byVisit[visit].SelectMany(frame => frame.Cases[^1].Observations));
    }

    /// <param name="ofCameras">Gives what they observe at each visit, in turn.</param>
    private static ErrorBudget Of(
        NominalFlight flight, IReadOnlyList<Visit> visits, Func<Visit, IEnumerable<ExpectedObservation>> ofCameras)
    {
        CruiseScenario scenario = flight.Scenario;
        var ofTables = new TableForecast(scenario, flight.Model);
        IEnumerable<ExpectedObservation> Expected(Visit visit) => ofCameras(visit).Concat(ofTables.Of(visit, flight.State));
        var covariance = new SplitCovariance(flight.Layout);
        var due = new Queue<Visit>(visits);
        List<BudgetPoint> history = [];
        for (int point = 0; point <= HistoryPoints; point++)
        {
            double seconds = scenario.End.SecondsSince(scenario.Start) * point / HistoryPoints;
            Epoch epoch = point == HistoryPoints ? scenario.End : scenario.Start.PlusSeconds(seconds);
            while (due.TryPeek(out Visit? visit) && visit.Epoch <= epoch)
            {
                flight.AdvanceTo(visit.Epoch).ForEach(covariance.Propagate);
                foreach (ExpectedObservation possible in Expected(due.Dequeue()))
                {
                    // Adding up the parts is costly, and only a marginal sighting needs their sum.
                    ExpectedObservation expected = possible.Chance < 1
                        ? possible.OnAverage(new(flight.Epoch, flight.State, covariance.Total), flight.Model.Ephemeris)
                        : possible;
                    covariance.Update(expected.Observation.Linearised(flight.State, flight.Model.Ephemeris), SharesOf(expected));
                }
            }

            flight.AdvanceTo(epoch).ForEach(covariance.Propagate);
            history.Add(new(seconds / Constants.SecondsPerDay, OnWorstAxes(covariance, flight.State)));
        }

        return new(history);
    }

    private static (BudgetSource, double)[] SharesOf(ExpectedObservation expected) =>
    [
        (BudgetSource.Attitude, expected.AttitudeShare),
        (BudgetSource.Ephemerides, expected.EphemerisShare),
        (BudgetSources.Of(expected.Observation), 1 - expected.AttitudeShare - expected.EphemerisShare),
    ];

    private static Dictionary<BudgetSource, WorstAxis> OnWorstAxes(SplitCovariance covariance, StateValues state)
    {
        Matrix3 toIcrf = Rotation.EclipticToIcrf.Matrix;
        StateVector Variances(Matrix<double> part)
        {
            // Rounding can leave a part that is all but forgotten just below zero.
            Vec3 OnEcliptic(Matrix3 icrf) => (toIcrf.Transposed() * icrf * toIcrf).Diagonal.Map(variance => Math.Max(0, variance));
            StateEstimate orbit = new StateSnapshot(default, state, part).Orbit;
            return new(OnEcliptic(orbit.PositionCovarianceKm2), OnEcliptic(orbit.VelocityCovarianceKm2S2));
        }

        Dictionary<BudgetSource, StateVector> variances = covariance.Parts.ToDictionary(part => part.Key, part => Variances(part.Value));
        StateVector total = variances.Values.Aggregate((sum, one) => sum + one);
        int positionAxis = Enumerable.Range(0, 3).MaxBy(axis => total.PositionKm[axis]);
        int velocityAxis = Enumerable.Range(0, 3).MaxBy(axis => total.VelocityKmS[axis]);
        return variances.ToDictionary(
            one => one.Key, one => new WorstAxis(one.Value.PositionKm[positionAxis], one.Value.VelocityKmS[velocityAxis]));
    }
}
