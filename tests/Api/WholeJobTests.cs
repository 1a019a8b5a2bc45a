using Vbn.Api;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>The library's counterparts of <c>solve</c>, <c>navigate</c> and <c>run</c>.</summary>
public class WholeJobTests : Sandbox
{
    [Fact]
    public void APhotographIsSolvedWithNoLensGiven()
    {
        var flight = SimulatedFlight.Load("earth-mars", changes: ["sky.aberration=false"]);
        Vec3 orion = Sky.Direction(Angle.FromDegrees(83), Angle.FromDegrees(2));
        ImageFile.WritePng(At("orion.png"), flight.Render(flight.Setup.Start, Rotation.LookingAt(orion, Angle.FromDegrees(30))));
        var solver = new PlateSolver(Angle.FromDegrees(21));

        PlateSolution plate = solver.SolveFile(At("orion.png")).Plate!;

        double[] found =
            [plate.RightAscension.Degrees, plate.Declination.Degrees, plate.UpPositionAngle.Degrees, plate.FieldOfView.Degrees];
        Assert.All(found.Zip([83.0, 2, 30, 20]), pair => Assert.Equal(pair.Second, pair.First, 0.01));
        Vec3 betelgeuse = Sky.Direction(Angle.FromDegrees(88.7929), Angle.FromDegrees(7.4071));
        Pixel place = plate.PixelOf(betelgeuse)!.Value;
        Assert.Equal(4095, ImageFile.Read(At("orion.png")).Pixels[1024 * (int)Math.Round(place.Y) + (int)Math.Round(place.X)]);
        Near.Equal(betelgeuse, plate.DirectionOf(place), 1e-9);
        Assert.Null(plate.PixelOf(-orion));
        Assert.StartsWith("detection: 0 stars", solver.Solve(new(256, 256)).Failure, StringComparison.Ordinal);
        Assert.Contains("none.png", Assert.Throws<InputException>(() => solver.SolveFile(At("none.png"))).Message);
    }

    [Theory]
    [Slow]
    [InlineData("earth-mars-precise", "set")]
    [InlineData("los-earth-mars", "set/directions.csv")]
    public void ASetOrATableGivesTheOrbitOfNavigate(string scenario, string path)
    {
        Vbn(["render", scenario, .. Short, "--format", "fits", "--out", At("set")]).Succeeded();
        const string Unused = "manoeuvres.late={ epoch = \"2040-01-01\", delta_v_m_s = [1, 0, 0] }";
        Vbn("navigate", At(path), "--out", At("out")).Succeeded();
        var progress = new Listener();

        SolvedOrbit orbit = MeasurementSet.Load(At(path), changes: [Unused]).Navigate(null, progress, CancellationToken.None);

        List<TableRow> rows = TestData.Table(At("out/smoothed.csv"));
        Assert.Equal((OrbitVerdict.Good, rows.Count), (orbit.Verdict, orbit.States.Count));
        Assert.All(rows.Zip(orbit.States), pair => Near.Equal(pair.First.State().PositionKm, pair.Second.State.PositionKm, 1e-3));
        Assert.Contains(orbit.Warnings, warning => warning.StartsWith("manoeuvres.late has no effect", StringComparison.Ordinal));
        Assert.Equal(progress.Shares.Order(), progress.Shares);
        Assert.Equal(1, progress.Shares[^1]);
    }

    [Fact]
    public void TheFitStopsWhenItIsCancelled()
    {
        Vbn(["render", "earth-mars", "--limit", "2", "--format", "fits", "--out", At("set")]).Succeeded();
        using var source = new CancellationTokenSource();
        var progress = new Listener { AfterReports = (2, source.Cancel) };

        Assert.Throws<OperationCanceledException>(() => MeasurementSet.Load(At("set")).Navigate(null, progress, source.Token));
    }

    [Fact]
    public void ACampaignGivesTheFiguresOfRun()
    {
        Vbn(["run", "los-earth-mars", .. Short, "--samples", "4", "--out", At("out")]).Succeeded();
        var progress = new Listener();

        CaseSummary result = Assert.Single(ShortCampaign().Run(threads: 2, progress, CancellationToken.None));

        System.Text.Json.Nodes.JsonNode written = Summary("out")["cases"]![result.Name]!;
        Assert.Equal((double)written["position_3sigma_km"]![1]!, 3 * result.Final!.Rms!.Value.PositionKm.Y, 1e-6);
        Assert.Equal((double)written["filter_position_3sigma_km"]![1]!, 3 * result.Final.Claimed.PositionKm.Y, 1e-6);
        Assert.Equal((double)written["nees"]!, result.Final.Nees!.Value, 1e-9);
        Assert.Equal([0.25, 0.5, 0.75, 1], progress.Shares);
    }

    [Fact]
    public void ACampaignStopsWhenItIsCancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Listener { AfterReports = (1, source.Cancel) };

        Assert.Throws<OperationCanceledException>(() => ShortCampaign().Run(threads: 1, progress, source.Token));

        Assert.Single(progress.Shares);
    }

    [Fact]
    public void ThePlanetsHaveTheirNaifNumbers() =>
        Assert.Equal(
            [199, 299, 399, 499, 599, 699, 799, 899, 10, 301], Body.Planets.Concat([Body.Sun, Body.Moon]).Select(body => body.NaifId));

    private static MonteCarlo ShortCampaign() =>
        MonteCarlo.Load("los-earth-mars", ["samples=4", "schedule.legs=2", "schedule.track_s=200"]);

    /// <summary>Unlike <see cref="Progress{T}"/>, it hears each report at once.</summary>
    private sealed class Listener : IProgress<double>
    {
        public List<double> Shares { get; } = [];

        public (int Count, Action Then)? AfterReports { get; init; }

        public void Report(double value)
        {
            Shares.Add(value);
            if (AfterReports is (int count, Action then) && Shares.Count == count)
            {
                then();
            }
        }
    }
}
