using Vbn.Api;
using Vbn.ImageProcessing;

namespace Vbn.Tests;

/// <summary>Only public types are used here, as a user's program would.</summary>
public class OwnPartTests : Sandbox
{
    private static readonly string[] Brief = ["schedule.legs=3", "schedule.track_s=300"];

    [Fact]
    [Slow]
    public void AnInstrumentFliesInACampaignAndTheFilterStaysConsistent()
    {
        var parts = new OwnParts { Instruments = [new Ranger()], Sensors = [new TrueRanger()] };
        string[] changes = [.. Brief, "samples=30", "profile=precise", "parameters.clock_sigma_s=0", "parameters.clock_rate_sigma=0"];

        CampaignErrors with =
            MonteCarlo.LoadWith(parts, "los-earth-mars", changes).Run(cancellation: TestContext.Current.CancellationToken)[0].Final!;

        CampaignErrors without =
            MonteCarlo.Load("los-earth-mars", changes).Run(cancellation: TestContext.Current.CancellationToken)[0].Final!;
        Assert.InRange(with.Rms!.Value.PositionKm.Length, 0, without.Rms!.Value.PositionKm.Length / 3);
        Assert.InRange(with.Nees!.Value, 3, 9);
    }

    [Fact]
    [Slow]
    public void ItsRunMergesWithoutItsModelAndIsNotFlownAgainWithoutIt()
    {
        var parts = new OwnParts { Instruments = [new Ranger()], Sensors = [new TrueRanger()] };
        MonteCarlo.LoadWith(parts, "los-earth-mars", [.. Brief, "samples=2"])
            .RunInto(At("run"), cancellation: TestContext.Current.CancellationToken);

        Vbn("merge", At("run"), "--out", At("merged")).Succeeded();

        Assert.Equal(2, (int)Summary("merged")["samples"]!);
        Vbn("run", At("run/scenario.toml"), "--out", At("again")).Refused("C# program");
    }

    [Fact]
    [Slow]
    public void ItsTableIsNavigatedAndItsBiasIsFound()
    {
        Vbn(["render", "los-earth-mars", .. Short, "--out", At("set")]).Succeeded();
        IEnumerable<string> rows = TestData.Table(At("set/truth.csv"), "time").Select(row =>
        {
            StateVector mars = Core.Ephemerides.Ephemeris.Bundled.Heliocentric(Body.Mars, row.Time("time")) - row.State();
            return $"{row["time"]},mars,{mars.PositionKm.Length},{0.003 + mars.VelocityKmS.Dot(mars.PositionKm.Normalized())}";
        });
        Write("set/ranger.csv", string.Join('\n', rows.Prepend("time,body,range_km,rate_km_s")));

        SolvedOrbit orbit = MeasurementSet.LoadWith(new() { Instruments = [new Ranger(rateBiasKmS: 0.01)] }, At("set"))
            .Navigate(cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(OrbitVerdict.Good, orbit.Verdict);
        Assert.Equal(0.003, orbit.Parameters["ranger.rate_km_s.bias"].Value, 3e-4);
    }

    [Fact]
    public void AnInstrumentThatWillNotDoIsRefused()
    {
        FlightSetup setup = SimulatedFlight.Load("earth-mars").Setup.With(new Ranger());

        Assert.Contains("given twice", Assert.Throws<ArgumentException>(() => setup.With(new Ranger())).Message);
        Assert.Throws<ArgumentException>(() => setup.With(new Ranger { Name = "../x" }));
        Assert.Throws<ArgumentException>(() => MonteCarlo.LoadWith(new() { Instruments = [new Ranger()] }, "los-earth-mars"));
        Assert.Throws<InputException>(() => new OrbitEstimator(setup).StepReading(setup.Start, "ranger", Body.Mars, [1]));
    }

    [Fact]
    [Slow]
    public void ADetectorThatThrowsFailsItsFrameInACampaignAndInASet()
    {
        var detector = new EveryOther();
        var parts = new OwnParts { Detector = detector };
        Vbn(["render", "earth-mars", .. Short, "--out", At("set")]).Succeeded();

        RunFolder run = MonteCarlo.LoadWith(parts, "earth-mars", [.. Brief, "samples=1"])
            .RunInto(At("run"), cancellation: TestContext.Current.CancellationToken);
        MeasurementSet.LoadWith(parts, At("set")).Navigate(cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(
            12, run.Failures()
                .Count(failure => failure.Reason.Contains("EveryOther threw FormatException: odd", StringComparison.Ordinal)));
        Assert.Equal(24 + 12, detector.Seen.Count);
        Assert.Equal(("camera", 400), (detector.Seen[0].Camera, detector.Seen[0].ExposureMs));
        Assert.Equal("0011.png", detector.Seen[^1].File);
    }

    [Fact]
    [Slow]
    public void AnIdentifierFliesInACampaign()
    {
        var parts = new OwnParts { Identifier = new Silent() };

        RunFolder run = MonteCarlo.LoadWith(parts, "image-robustness", ["samples=2"])
            .RunInto(At("run"), cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(8, run.Failures().Count(failure => failure.Cause == "no_match"));
    }

    /// <summary>The exposure is too short for stars, so only the tracker gives an attitude.</summary>
    [Fact]
    [Slow]
    public void ABenchFliesOnATrackersAttitudeThroughABurn()
    {
        var flight = SimulatedFlight.Load("earth-mars", changes: ["profile=precise", "sky.discs=true", "detector.cosmic_rays=0"]);
        var solver = new AttitudeSolver(flight.Setup);
        var filter = new OrbitEstimator(flight.Setup);
        var burnKmS = new Vec3(0.3, -0.2, 0.1);
        FilterStep? step = null;

        for (int day = 1; day <= 8; day++)
        {
            Epoch time = flight.Setup.Start.PlusSeconds(day * 86_400);
            Rotation pointing = Rotation.LookingAt(filter.DirectionTo(day % 2 == 0 ? Body.Mars : Body.Jupiter, time), default);
            Frame frame = flight.Render(time, pointing, exposureMs: 0.5);
            Assert.Null(solver.Solve(frame, time).Attitude);
            step = filter.Step(
                solver.Solve(frame, time, new FrameTelemetry { TrackerAttitude = pointing, TrackerSigma = Angle.FromArcseconds(2) }));
            Assert.True(step.IsUsed);
            if (day == 4)
            {
                flight.Burn(time.PlusSeconds(3600), burnKmS);
                filter.Burn(time.PlusSeconds(3600), burnKmS, sigmaKmS: 1e-4);
            }
        }

        StateVector error = step!.Estimate.State - flight.TruthAt(step.Estimate.Time);
        Assert.InRange(error.VelocityKmS.Length, 0, Math.Min(0.1, 3 * step.Estimate.Sigma.VelocityKmS.Length));
    }

    private sealed class Ranger(double rateBiasKmS = 0) : IInstrumentModel
    {
        public string Name { get; init; } = "ranger";

        public IReadOnlyList<InstrumentColumn> Columns =>
            [new("range_km", Sigma: 5), new("rate_km_s", Sigma: 1e-4, BiasSigma: rateBiasKmS)];

        public IReadOnlyList<double> Predict(BodyGeometry geometry)
        {
            (Vec3 positionKm, Vec3 velocityKmS) = geometry.Relative;
            return [positionKm.Length, velocityKmS.Dot(positionKm.Normalized())];
        }
    }

    private sealed class TrueRanger : ISensorModel
    {
        public string Name => "ranger";

        public IReadOnlyList<double>? Measure(BodyGeometry truth, Func<double> noise)
        {
            double RangeKm(double afterS) => (truth.Relative.PositionKm + afterS * truth.Relative.VelocityKmS).Length;
            return [RangeKm(0) + 5 * noise(), (RangeKm(1) - RangeKm(-1)) / 2 + 1e-4 * noise()];
        }
    }

    private sealed class EveryOther : IStarDetector
    {
        public List<FrameInfo> Seen { get; } = [];

        public IReadOnlyList<Centroid> Detect(Frame frame) => Seen.Count % 2 == 1 ? throw new FormatException("odd") : [];

        public IReadOnlyList<Centroid> Detect(Frame frame, FrameInfo info)
        {
            Seen.Add(info);
            return Detect(frame);
        }
    }

    private sealed class Silent : IStarIdentifier
    {
        public IEnumerable<IReadOnlyList<CatalogMatch>> Identify(IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time) => [];
    }
}
