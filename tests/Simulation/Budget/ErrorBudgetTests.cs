using Vbn.Navigation.State;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class ErrorBudgetTests
{
    private const int Samples = 60;

    /// <summary>So few and so close sightings that the start, the noise and the forces all count.</summary>
    private static readonly string[] ShortCruise =
    [
        "schedule.legs=3", "schedule.track_s=0", "initial_state.sigma_position_km=300", "initial_state.sigma_velocity_km_s=0.0001",
        "filter.residual_sigma_km_s2=3e-10", "truth.residual_sigma_km_s2=3e-10", $"samples={Samples}",
    ];

    [Theory]
    [InlineData("los-earth-mars", "schedule.legs=3")]
    [InlineData("earth-mars", "schedule.legs=3")]
    [InlineData("m-argo", "schedule.legs=3")]
    [InlineData("los-earth-mars", "schedule.legs=3", "profile=precise", "parameters.clock_sigma_s=100", "parameters.consider=[\"clock\"]")]
    [InlineData("los-earth-mars", "schedule.legs=3", "manoeuvres.one={ epoch = \"2026-12-25\", delta_v_m_s = [1, 0, 0], sigma_m_s = 1 }")]
    public void TheSourcesAddUpToTheFiltersOwnClaim(string scenario, params string[] settings)
    {
        (CaseStatistics flown, BudgetPoint budget) = Fly(scenario, [.. settings, "covariance_only=true"]);
        StateVector sigma = flown.Final!.Sigma;
        Near.Share(Largest(sigma.PositionKm), Math.Sqrt(budget.Total.PositionKm2), 0.002);
        Near.Share(Largest(sigma.VelocityKmS), Math.Sqrt(budget.Total.VelocityKm2S2), 0.002);
    }

    /// <summary>The runs share their random draws, so each sample's difference is that source's own part of its error.</summary>
    [Theory]
    [InlineData("Start", "truth.initial_error_scale=0")]
    [InlineData("Forces", "truth.residual_sigma_km_s2=0")]
    public void TurningASourceOffInTheTruthTakesAwayItsPartOfTheError(string source, string turnedOff)
    {
        var with = new Simulator(Paper.Campaign("los-earth-mars", ShortCruise));
        var without = new Simulator(Paper.Campaign("los-earth-mars", [.. ShortCruise, turnedOff]));
        (CaseStatistics flown, BudgetPoint budget) = Fly("los-earth-mars", [.. ShortCruise, "covariance_only=true"]);
        int axis = Enumerable.Range(0, 3).MaxBy(axis => flown.Final!.Sigma.PositionKm[axis]);
        double ErrorKm(Simulator simulator, int sample) => simulator.Run(sample).Cases[0].History[^1].Error.PositionKm[axis];
        double variance = Enumerable.Range(0, Samples).Average(sample => Math.Pow(ErrorKm(with, sample) - ErrorKm(without, sample), 2));

        BudgetSource named = Enum.Parse<BudgetSource>(source);
        Assert.InRange(budget.Share(named), 0.05, 0.8);
        Near.Share(Math.Sqrt(budget[named].PositionKm2), Math.Sqrt(variance), 3 / Math.Sqrt(2 * Samples));
    }

    [Fact]
    public void AThrustersErrorsAreManoeuvresAndNotForces()
    {
        string[] quiet = ["filter.residual_sigma_km_s2=0", "filter.radiation_sigma_km_s2=0"];
        BudgetPoint budget = Fly("m-argo", ["schedule.legs=4", "covariance_only=true", .. quiet]).Budget;
        Assert.InRange(budget.Share(BudgetSource.Forces), 0, 1e-9);
        Assert.InRange(budget.Share(BudgetSource.Manoeuvres), 0.01, 1);
    }

    [Fact]
    public void APreciseCruiseHasEverySourceOfItsState()
    {
        BudgetPoint budget = Fly("earth-mars-planned", "plan.file=\"\"", "schedule.legs=3", "schedule.track_s=0", "samples=1").Budget;
        BudgetSource[] absent =
        [
            BudgetSource.Limb, BudgetSource.Shape, BudgetSource.Spin, BudgetSource.Ephemerides, BudgetSource.Manoeuvres, BudgetSource.Other,
        ];
        Assert.Equal(Enum.GetValues<BudgetSource>().Except(absent), budget.Ranked.Order());
    }

    [Fact]
    public void EveryBlockOfAnArrivalHasASource()
    {
        Campaign campaign = Paper.Campaign("earth-mars-arrival");
        StateLayout layout = new NominalFlight((CruiseScenario)campaign.Base, campaign.Ephemeris).Layout;
        Assert.DoesNotContain(layout.Blocks, block => BudgetSources.Of(block) == BudgetSource.Other);
    }

    private static double Largest(Vec3 sigma) => Math.Max(sigma.X, Math.Max(sigma.Y, sigma.Z));

    private static (CaseStatistics Flown, BudgetPoint Budget) Fly(string scenario, params string[] settings)
    {
        var simulator = new Simulator(Paper.Campaign(scenario, settings));
        var statistics = new CampaignStatistics(simulator.Campaign);
        statistics.Add(simulator.Run(0));
        return (statistics.Cases[0], simulator.BudgetOf(statistics.Cases[0])!.Final);
    }
}
