using Vbn.Core.Ephemerides;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Planning;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Tests;

public class PlannerTests
{
    /// <summary>One exposure and three beacons leave few frames to render.</summary>
    private static readonly string[] Quick =
        ["plan.file=\"\"", "plan.shortest_exposure_ms=400", "beacons.candidates=[\"venus\", \"earth\", \"mars\"]"];

    [Fact]
    [Slow]
    public void APlanBeatsTheScheduleAndSeesEverySideOfTheEarth()
    {
        (CruiseScenario scenario, ObservationPlan plan) = Plan("earth-mars-planned", [.. Quick, "schedule.legs=4", "plan.frames=48"]);
        CruiseScenario inWindows = scenario with { Schedule = scenario.Schedule with { TrackS = 500 } };
        List<Visit> scheduled = Visit.OfLegs(inWindows, Enumerable.Repeat<IReadOnlyList<Body>>([Body.Earth, Body.Mars], 4));
        Assert.Equal((48, 48), (plan.Visits.Count, scheduled.Count));
        Assert.InRange(ErrorKm(scenario, plan.Visits) / ErrorKm(inWindows, scheduled), 0, 0.8);
        Assert.Equal(3, plan.Visits.DistinctBy(visit => visit.Body).Count());

        Visit[] ofEarth = [.. plan.Visits.Where(visit => visit.Body == Body.Earth)];
        Assert.Equal(4, ofEarth.DistinctBy(visit => (int)(4 * (visit.Epoch.TdbSeconds / Constants.SecondsPerDay % 1))).Count());
        Assert.Equal([0, 90, 180, 270], ofEarth.Select(visit => visit.RollDeg).Distinct());
    }

    [Fact]
    public void APlanKeepsClearOfThrustBusyTimesSlewsAndTheSun()
    {
        (CruiseScenario scenario, ObservationPlan plan) = Plan(
            "m-argo-images", "schedule.legs=3", "plan.frames=60", "beacons.sun_exclusion_deg=60",
            "plan.busy.pass={ start_days = 0.2, days = 0.4, every_days = 1 }");
        Assert.Equal(60, plan.Visits.Count);
        var flight = new NominalFlight(scenario, Ephemeris.Bundled);
        double slewDays = scenario.Schedule.SlewS / Constants.SecondsPerDay;
        Assert.All(plan.Visits, visit =>
        {
            double days = visit.Epoch.SecondsSince(scenario.Start) / Constants.SecondsPerDay;
            double thrustDays = visit.Epoch.SecondsSince(scenario.Flight.Thrust!.Epoch) / Constants.SecondsPerDay;
            Assert.NotInRange(days % 1, 0.2 - slewDays, 0.6 + slewDays);
            Assert.All(scenario.Flight.Thrust.Arcs.Entries, arc => Assert.NotInRange(thrustDays, arc.Table.StartDays, arc.Table.EndDays));
            flight.AdvanceTo(visit.Epoch);
            Vec3 positionKm = flight.State.Orbit.PositionKm;
            Vec3 sightKm = Ephemeris.Bundled.Heliocentric(visit.Body, visit.Epoch).PositionKm - positionKm;
            Assert.InRange(sightKm.AngleTo(-positionKm).Degrees, 60, 180);
        });
        Assert.All(plan.Visits.Zip(plan.Visits.Skip(1)), pair => Assert.True(
            pair.Second.Epoch.SecondsSince(pair.First.Epoch) + 1e-3
            >= (pair.Second.SharesPointingWith(pair.First) ? scenario.Schedule.IntervalS : scenario.Schedule.SlewS)));
    }

    [Fact]
    public void NoGapIsLongerThanWasAsked()
    {
        (CruiseScenario scenario, ObservationPlan plan) = Plan("earth-mars", "plan.frames=54", "plan.max_gap_days=4");
        Epoch[] times = [scenario.Start, .. plan.Visits.Select(visit => visit.Epoch), scenario.End];
        Assert.InRange(times.Zip(times.Skip(1), (from, to) => to.SecondsSince(from)).Max() / Constants.SecondsPerDay, 0, 4.1);
    }

    [Fact]
    public void APlanForTheArrivalSpendsItsFramesOnTheTargetBeforeTheLastCorrection()
    {
        (CruiseScenario scenario, ObservationPlan plan) = Plan("earth-mars-arrival", "plan.frames=20", "profile=paper",
            "measurement.noise_from_frame=false", "schedule.every_planet_in_field=false", "schedule.phases.departure.bodies=[\"earth\"]");
        Epoch lastCorrection = scenario.Transfer!.CorrectionsFrom(scenario.Start).Last().Epoch;
        Assert.Equal(PlanGoal.Arrival, plan.Goal);
        Assert.Equal(20, plan.Visits.Count);
        Assert.Equal(Body.Mars, Assert.Single(plan.Visits, visit => visit.Epoch > lastCorrection).Body);
        Assert.InRange(
            plan.Visits.Count(visit => visit.Body == Body.Mars && lastCorrection.SecondsSince(visit.Epoch) < 30 * 86_400), 7, 20);
    }

    private static double ErrorKm(CruiseScenario scenario, IReadOnlyList<Visit> visits) =>
        ErrorBudget.Of(new NominalFlight(scenario, Ephemeris.Bundled), visits, new(Ephemeris.Bundled)).Final.Total.Position3SigmaKm;

    private static (CruiseScenario Scenario, ObservationPlan Plan) Plan(string name, params string[] settings)
    {
        Campaign campaign = Paper.Campaign(name, settings);
        var scenario = (CruiseScenario)campaign.Cases[0].Scenario;
        return (scenario, new Planner(scenario, campaign.Ephemeris, new(campaign.Ephemeris)).Plan());
    }
}
