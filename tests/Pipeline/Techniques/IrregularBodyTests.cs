using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>
/// An asteroid from close by, rendered and then navigated. Its place is known to 1,000 km, and the orbit to metres from it.
/// </summary>
public sealed class IrregularBodyTests : NavigateSandbox
{
    private const string Shaped = "asteroids.rock.shape_seed=7";

    private List<TableRow> Sightings => TestData.Table(At("out/beacons.csv"));

    private List<TableRow> Truth => TestData.Table(At("set/truth.csv"));

    [Fact]
    public void AShapeGivesTheCentreTheRangeAndTheSpin()
    {
        Fly(Shaped, "truth.bodies.rock.meridian_error_deg=3", "truth.bodies.rock.pole_dec_error_deg=-1.5");

        Assert.Equal(("good", 0), (Verdict, Causes.Length));
        Assert.All(Sightings.Zip(Truth), pair =>
        {
            Assert.InRange((pair.First.Pixel() - pair.Second.Pixel()).Length, 0, 0.015 * pair.Second.Number("radius_px"));
            Near.Share(pair.Second.Number("range_km"), pair.First.Number("range_km"), 0.01);
        });
        AssertParameter("spin.rock.meridian_offset", 3, mostSigma: 1.2);
        AssertParameter("spin.rock.pole_dec", -51.5, mostSigma: 0.5);
        AssertRangeWithin(0.04);
    }

    [Fact]
    public void WithNoShapeTheCentreOfTheLightIsUsed()
    {
        Fly("truth.bodies.rock.shape_seed=7");

        Assert.Equal(("good", 0), (Verdict, Causes.Length));
        Assert.All(Sightings.Zip(Truth), pair =>
        {
            Assert.Equal(("ok", ""), (pair.First["status"], pair.First["range_km"]));
            Assert.InRange((pair.First.Pixel() - pair.Second.Pixel()).Length, 0, 0.25 * pair.Second.Number("radius_px"));
        });
    }

    [Fact]
    [Slow]
    public void GroundThatFillsTheFrameIsFollowedFromFrameToFrame()
    {
        Fly(
            Shaped, "camera.width=384", "camera.height=384", "camera.fx=2400", "initial_state.position_km=[-0.8,1.1,0.2]",
            "initial_state.sigma_position_km=0.01", "schedule.slew_s=400", "schedule.coast_days=0.0046", "asteroids.rock.relief_km=0.002");
        string told = Vbn("inspect", At("out"), "--file", "0003.png", "--out", At("looked")).Succeeded().Out;

        Assert.Equal("good", Verdict);
        Assert.Contains("features were followed", told);
        Assert.All(Sightings.Skip(1), row => Assert.Equal("ok", row["status"]));
        AssertRangeWithin(0.02);
    }

    /// <summary>The body's own error, of some 1,000 km, must not blur what the log keeps of the prediction.</summary>
    [Fact]
    [Slow]
    public void ACampaignsFrameIsDrawnAgainWithItsFitAndItsTracks()
    {
        string[] changes = Sets(Shaped, "camera.fx=2200", "schedule.legs=1", "schedule.slew_s=400");
        Vbn(["run", Write("rock.toml", SmallRock.Hover), .. changes, "--samples", "1", "--out", At("out")]).Succeeded();

        string told = Vbn("inspect", At("out"), "--sample", "0", "--frame", "1", "--out", At("looked")).Succeeded().Out;
        Assert.Contains("Its shape fits", told);
        Assert.Contains("features were followed", told);
    }

    [Fact]
    [Slow]
    public void AMeridianThatIsFarOffIsFoundAndNamed()
    {
        Fly(
            Shaped, "asteroids.rock.spin.meridian_sigma_deg=0.2", "asteroids.rock.spin.pole_sigma_deg=0.2",
            "truth.bodies.rock.meridian_error_deg=6");

        Assert.Equal("spin", Causes[0]);
        AssertParameter("spin.rock.meridian_offset", 6, mostSigma: 2);
    }

    /// <summary>From a start that says little, a larger body looks like a nearer one.</summary>
    [Fact]
    public void AWrongScaleThatNothingShowsIsWithinTheProtectionLevel()
    {
        Fly(Shaped, "truth.bodies.rock.radius_error=0.06", "initial_state.sigma_position_km=0.3");
        var integrity = Summary("out")["integrity"]!;

        Assert.InRange(RangeErrorKm(), 0.1, (double)integrity["protection_km"]!);
        Assert.InRange((double)integrity["protection_km"]!, 0, 2);
        Assert.Contains("radius", integrity["unchecked"]!.AsArray().Select(one => (string)one!["cause"]!));
    }

    [Fact]
    [Slow]
    public void AnotherBodysShapeIsNotCalledGood()
    {
        Vbn(["render", Write("rock.toml", SmallRock.Hover), .. Sets(Shaped), "--out", At("set")]).Succeeded();
        Navigate("--set", "asteroids.rock.shape_seed=8");

        Assert.NotEqual("good", Verdict);
        Assert.Contains("shape", Causes);
    }

    [Fact]
    public void AShapeInMetresIsNoticed()
    {
        Write("rock.obj", Meshes.Obj(Meshes.Ellipsoid(new(300, 240, 200), 2)));
        string scenario =
            Write("rock.toml", SmallRock.Hover.Replace("radii_km = [0.3, 0.24, 0.2]", "shape = \"rock.obj\"", StringComparison.Ordinal));

        Vbn("render", scenario, "--out", At("set")).Refused("rock.obj", "shape_unit = \"m\"");
        Vbn("render", scenario, "--set", "asteroids.rock.shape_unit=m", "--limit", "1", "--out", At("set")).Succeeded();
        Assert.Equal(725 * 0.3 / 4, Truth[0].Number("radius_px"), 2.0);
    }

    /// <summary>Other programs rendered the first two from Bennu's shape. The last is Dawn's own.</summary>
    [Theory]
    [Slow]
    [InlineData("reference/asteroid-example", "-truth.csv", "rock", 0.008, 4.872e-9)]
    [InlineData("reference/asteroid-orbit-example", "-truth.csv", "rock", 0.008, 2.646e-9)]
    [InlineData("real/flight/vesta", "/truth.csv", "vesta", 3, null)]
    public void FramesFromElsewhereGiveTheOrbit(string set, string truth, string body, double mostKm, double? gmKm3S2)
    {
        Vbn("navigate", TestData.External(set), "--centre", body, "--out", At("out")).Succeeded();
        TableRow last = TestData.Table(At("out/states.csv"))[^1];
        Vec3 errorKm = last.Vector("*_km") - TestData.Table(TestData.External(set + truth))[^1].Vector("*_km");

        Assert.Equal("good", Verdict);
        Assert.InRange(errorKm.Length, 0, mostKm);
        Assert.All([0, 1, 2], axis => Assert.InRange(Math.Abs(errorKm[axis]), 0, 4 * last.Vector("s*_km")[axis]));
        if (gmKm3S2 is { } trueGm)
        {
            Near.Share(trueGm, (double)Summary("out")["parameters"]!["gm.rock"]!["value"]!, 0.06);
        }
    }

    private void Fly(params string[] changes)
    {
        Vbn(["render", Write("rock.toml", SmallRock.Hover), .. Sets(changes), "--out", At("set")]).Succeeded();
        Navigate("--centre", "rock").Succeeded();
    }

    private double RangeErrorKm() =>
        Math.Abs(TestData.Table(At("out/states.csv"))[^1].Vector("*_km").Length - Truth[^1].Number("range_km"));

    private void AssertRangeWithin(double mostSigmaKm)
    {
        double sigmaKm = TestData.Table(At("out/states.csv"))[^1].Vector("s*_km").Length;
        Assert.InRange(sigmaKm, 0, mostSigmaKm);
        Assert.InRange(RangeErrorKm(), 0, 4 * sigmaKm);
    }
}
