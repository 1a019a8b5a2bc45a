using System.Text.RegularExpressions;
using Vbn.Api;

namespace Vbn.Tests;

public class LibraryTests : Sandbox
{
    [Fact]
    public void TheManualsSampleFindsItsOrbitWithinItsOwnSigma()
    {
        MatchCollection lines = Regex.Matches(
            TestData.Output("dotnet", TestData.Beside("Vbn.Sample.dll")), @"(\w+): (\d+) stars, error (\d+) km, sigma (\d+) km");
        Assert.Equal(["earth", "mars"], lines.Select(line => line.Groups[1].Value));
        int Last(int group) => int.Parse(lines[^1].Groups[group].Value);
        Assert.InRange(Last(2), 20, 500);
        Assert.InRange(Last(3), 0, 3 * Last(4));
        Assert.InRange(Last(4), 1000, 10_000);
    }

    [Fact]
    [Slow]
    public void ItGivesTheStatesOfNavigate()
    {
        Vbn(["render", "earth-mars-precise", .. Short, "--out", At("set")]).Succeeded();
        Vbn("navigate", At("set"), "--set", "filter.solution=on_board", "--out", At("out")).Succeeded();
        var setup = FlightSetup.Load(At("set/set.toml"));
        (AttitudeSolver solver, OrbitEstimator filter) = (new(setup), new(setup));
        Assert.All(TestData.Table(At("out/states.csv")).Zip(TestData.Table(At("set/truth.csv"))), rows =>
        {
            FilterStep step = filter.Step(solver.Solve(ImageFile.Read(At($"set/{rows.First["file"]}")), Epoch.Parse(rows.First["time"])));
            Near.Equal(rows.First.State().PositionKm, step.Estimate.State.PositionKm, 1e-3);
            Near.Share(rows.First.Number("svz_km_s"), Math.Sqrt(step.Estimate.Covariance()[5, 5]), 1e-9);
            Near.Equal(rows.Second.Pointing(), step.Attitude!.Value.Boresight, Angle.FromArcseconds(2).Radians);
            Near.Equal(
                rows.Second.Pixel(), step.Sightings.Single(one => one.IsUsed && one.Body.Name == rows.Second["body"]).Position!.Value, 0.1);
        });
    }

    [Fact]
    [Slow]
    public void ItGivesTheWholeArcAndTheVerdictOfNavigate()
    {
        Vbn(["render", "earth-mars-precise", .. Short, "--out", At("set")]).Succeeded();
        Vbn("navigate", At("set"), "--out", At("out")).Succeeded();
        SolvedOrbit Solved(params string[] changes)
        {
            var setup = FlightSetup.Load(At("set/set.toml"), changes);
            var solver = new AttitudeSolver(setup);
            return new OrbitSolver(setup).Solve(TestData.Table(At("set/frames.csv"))
                .Select(row => solver.Solve(ImageFile.Read(At($"set/{row["file"]}")), Epoch.Parse(row["time"]))));
        }

        SolvedOrbit orbit = Solved(), mistaken = Solved("initial_state.frame=ecliptic");

        Assert.Equal(OrbitVerdict.Good, orbit.Verdict);
        Assert.All(TestData.Table(At("out/smoothed.csv")).Zip(orbit.States),
            pair => Near.Equal(pair.First.State().PositionKm, pair.Second.State.PositionKm, 1e-3));
        Assert.Equal(2903.7, orbit.Parameters["camera.focal"].Value, 0.1);
        Assert.Equal((OrbitVerdict.Failed, "start"), (mistaken.Verdict, mistaken.Findings[0].Cause));
    }

    [Fact]
    public void FramesAreKeptApartAndSurviveAFile()
    {
        var flight = SimulatedFlight.Load("earth-mars", sample: 3, changes: ["optics.exposure_ms=200"]);
        Frame first = flight.Render(flight.Setup.Start, Rotation.Identity), second = flight.Render(flight.Setup.Start, Rotation.Identity);
        Assert.False(first.Pixels.SequenceEqual(second.Pixels));
        ImageFile.WritePng(At("first.png"), first);
        Assert.Equal(first.Pixels, ImageFile.Read(At("first.png")).Pixels);
    }

    [Fact]
    public void ABlankFrameIsAResultAndMisuseIsAnError()
    {
        var flight = SimulatedFlight.Load("earth-mars");
        (AttitudeSolver solver, OrbitEstimator filter) = (new(flight.Setup), new(flight.Setup));
        Epoch later = flight.Setup.Start.PlusSeconds(100);
        SolvedFrame blank = solver.Solve(new(1024, 1024), later);
        Assert.Equal((null, "detection: 0 stars found, and 6 are needed"), (blank.Attitude, blank.Failure));
        Assert.Equal((0, later), (filter.Step(blank).Sightings.Count, filter.Estimate.Time));

        Assert.Throws<ArgumentOutOfRangeException>(() => filter.PropagateTo(flight.Setup.Start));
        Assert.Throws<ArgumentOutOfRangeException>(() => flight.TruthAt(flight.Setup.Start.PlusSeconds(-1)));
        Assert.Throws<ArgumentException>(() => flight.Render(later, default));
        Assert.Contains("the camera is 1024 x 1024", Assert.Throws<InputException>(() => solver.Solve(new(640, 480), later)).Message);
        Assert.Contains("not a cruise with images", Assert.Throws<InputException>(() => SimulatedFlight.Load("los-venus")).Message);
    }
}
