using System.Text.Json.Nodes;
using Vbn.Core.Dynamics;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;
using Vbn.Simulation.Arrival;

namespace Vbn.Tests;

/// <summary>These flights navigate by directions, which steer as images do and cost far less.</summary>
public sealed class RendezvousTests : NavigateSandbox
{
    private const string Approach = """
        kind = "directions"
        profile = "precise"
        directions.sigma_arcsec = 60
        beacons.candidates = ["rock"]
        schedule = { track_s = 0, slew_s = 1200, coast_days = 0.014 }
        truth = { residual_sigma_km_s2 = 1e-11, radiation_sigma_km_s2 = 1e-11 }

        [initial_state]
        epoch = "2029-01-01 TDB"
        centre = "rock"
        frame = "ecliptic"
        position_km = [-10, 100, 20]
        velocity_km_s = [0, 0, 0]
        sigma_position_km = 1
        sigma_velocity_km_s = 1e-5

        [transfer]
        to = "rock"
        arrival = "2029-01-02 TDB"
        execution_sigma_m_s = 0.0002
        pointing_sigma_deg = 0.2
        rendezvous = { station_km = [0, 2, 0], braking_hours = 22, steps = 5 }

        """ + SmallRock.Table;

    private string Scenario => Write("stop.toml", Approach.Replace("sigma_km = 1000", "sigma_km = 10", StringComparison.Ordinal));

    [Fact]
    [Slow]
    public void TheSamplesStopAsCloselyAsTheFilterClaims()
    {
        RendezvousStatistics stops = Paper.Flown(Scenario, "samples=30")[0].Rendezvous!;

        Assert.Equal((30, 0, 0), (stops.Arrivals, stops.ImpactCount, stops.SkippedBurns));
        Assert.InRange(stops.MeanNees, 4, 8);
        Assert.All([0, 1, 2], axis => Near.Share(stops.Claimed3SigmaKm[axis], stops.Delivery3SigmaKm[axis], 0.35));
        Assert.InRange(stops.Delivery3SigmaKm.Length, 0, 0.2);
    }

    /// <summary>Braking steadily from 100 km in 22 h, by halves, begins at 1.5 × 100 km / 22 h. That is spent twice.</summary>
    [Fact]
    public void ItEndsAtRestAtItsStationForTheFuelOfASteadyBraking()
    {
        Vbn("run", Scenario, "--samples", "2", "--out", At("run")).Succeeded();
        Vbn("render", Scenario, "--set", "transfer.rendezvous.hold_hours=8", "--out", At("set")).Succeeded();
        Navigate("--centre", "rock").Succeeded();

        JsonNode stop = Summary("run")["cases"]!["nominal"]!["rendezvous"]!;
        List<TableRow> rows = TestData.Table(At("run/rendezvous.csv"), "case");
        double worstKm = "xyz".Max(axis => 3 * Math.Sqrt(rows.Average(row => Math.Pow(row.Number($"miss_{axis}_km"), 2))));
        Near.Share(worstKm, (double)stop["delivery_3sigma_km"]!, 1e-5);
        Assert.InRange((double)stop["delta_v_mean_m_s"]!, 2 * 1.5e5 / (22 * 3600), 4.3);
        Assert.Contains("Closest approach", File.ReadAllText(At("run/report.html")));

        // The station is against the body's motion, which is towards ecliptic longitude 5° or so.
        (Vec3 positionKm, Vec3 velocityKmS) = Rotation.EclipticToIcrf.Inverse() * TestData.Table(At("out/states.csv"))[^1].State();
        Assert.InRange((positionKm - new Vec3(-1.97, -0.35, 0)).Length, 0, 0.25);
        Assert.InRange(velocityKmS.Length, 0, 2e-5);
    }

    [Fact]
    public void AnOrbitIsHeldAtTheSpeedOfACircle()
    {
        string[] changes = ["samples=1", "transfer.rendezvous.hold=orbit", "transfer.rendezvous.hold_hours=42", "schedule.coast_days=0.03"];
        RendezvousStatistics stops = Paper.Flown(Scenario, changes)[0].Rendezvous!;

        // Half a turn takes π √(r³ / GM), which is 32 h. It is flown across the Sun's direction.
        Vec3[] pathKm = [.. stops.PathsKm[0]];
        double turnRad = Math.Sqrt(6e-9 / 8) * 42 * 3600;
        Assert.InRange(stops.LargestStrayKm, 0, 0.15);
        Near.Equal(2 * new Vec3(0, Math.Cos(turnRad), Math.Sin(turnRad)), pathKm[^1], 0.3);
    }

    [Fact]
    public void ASampleThatHitsTheBodyEndsThereAndIsCounted()
    {
        string[] blind = Sets(
            "initial_state.position_km=[-0.2,1.2,0]", "initial_state.sigma_position_km=0.001", "transfer.rendezvous.braking_hours=1",
            "transfer.rendezvous.steps=2", "initial_state.sigma_velocity_km_s=1e-9");
        Vbn(["run", Scenario, "--samples", "1", .. blind, "--out", At("out")]).Succeeded();

        // A fall from rest at r to 0 takes π/2 √(r³ / 2GM), which is 5.3 h. The ground comes a little sooner.
        TableRow row = TestData.Table(At("out/rendezvous.csv"), "case")[0];
        Assert.Equal((1, ""), (row.Number("impact"), row["miss_x_km"]));
        Assert.InRange(24 - row.Number("closest_hours_to_go"), 4.9, 5.3);
        Assert.Contains("1 sample hit it", File.ReadAllText(At("out/report.html")));
    }

    [Theory]
    [InlineData("transfer.rendezvous.station_km=[0.2,0,0]", "Move it out")]
    [InlineData("transfer.rendezvous.braking_hours=30", "begins before the flight")]
    [InlineData("transfer.rendezvous.steps=20", "under a minute")]
    [InlineData("transfer.altitude_km=5", "has its own station")]
    [InlineData("transfer.to=mars", "needs an asteroid")]
    public void ARendezvousThatCannotBeFlownIsRefused(string change, string mention) =>
        Vbn("run", Scenario, "--set", change, "--out", At("out")).Refused(mention);

    [Fact]
    public void ABurnsErrorIsOfItsSizeAlongItAndOfItsDirectionAcross()
    {
        Matrix3 root = new BurnError(AlongKmS: 1, AcrossKmS: 5).Root(new(3, 4, 0));

        Near.Equal(new Vec3(3, 4, 0), root * new Vec3(3, 4, 0), 1e-12);
        Near.Equal(new Vec3(-20, 15, 5), root * new Vec3(-4, 3, 1), 1e-12);
    }

    [Theory]
    [Slow]
    [InlineData("asteroid-flyby", "arrival")]
    [InlineData("asteroid-rendezvous", "rendezvous")]
    public void TheBundledScenariosArriveWithinTheirClaims(string name, string section)
    {
        Vbn("run", name, "--samples", "1", "--out", At("out")).Succeeded();

        JsonNode arrival = Summary("out")["cases"]!.AsObject().Single().Value![section]!;
        static double Worst(JsonNode figures) => figures is JsonArray each ? each.Max(one => (double)one!) : (double)figures;
        Assert.Equal(0, (int)arrival["impacts"]!);
        Assert.InRange(Worst(arrival["delivery_3sigma_km"]!), 0, 4 * Worst(arrival["claimed_3sigma_km"]!));
        Assert.InRange(Worst(arrival["claimed_3sigma_km"]!), 0, section == "arrival" ? 1.5 : 0.05);
    }
}
