using System.Net;
using System.Text.Json.Nodes;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class ComparisonTests : Sandbox
{
    private static readonly string[] Directions = ["run", "los-earth-mars", "--set", "schedule.legs=3"];

    private string Report => WebUtility.HtmlDecode(File.ReadAllText(At("out/report.html")));

    [Fact]
    [Slow]
    public void TheReportOnLightEffectsLeadsWithWhatEachCaseCorrects()
    {
        Vbn(["run", "light-effects", "--samples", "2", .. Short, "--out", At("out")]).Succeeded();
        string head = Report[..Report.IndexOf("<img", StringComparison.Ordinal)];
        Assert.Matches("MC1 corrects light time and aberration: [0-9,]+ km. MC2 leaves out", head);
        Assert.Contains("The correction for light time is off.", head);
        Assert.Contains("1024 × 1024 px over 20.0°", head);
    }

    [Fact]
    public void SweepsMakeAGridWithCurvesAndAHeatMap()
    {
        string[] grid = ["--sweep", "directions.sigma_arcsec=2,20", "--sweep", "initial_state.sigma_position_km=100,1000,10000"];
        Vbn([.. Directions, "--covariance-only", .. grid, "--out", At("out")]).Succeeded();
        List<TableRow> rows = TestData.Table(At("out/grid.csv"), "case");
        Assert.Equal([2, 2, 2, 20, 20, 20], rows.Select(row => row.Number("directions.sigma_arcsec")));
        Assert.Contains("Darker is worse", Report);
        Assert.Contains("Position against initial_state.sigma_position_km", Report);
        Assert.Contains("The noise of a direction is 20″", Report);

        string[] one = ["--set", "directions.sigma_arcsec=20", "--set", "initial_state.sigma_position_km=1000"];
        Vbn([.. Directions, "--covariance-only", .. one, "--out", At("one")]).Succeeded();
        double aloneKm = Summary("one")["cases"]!["nominal"]!["filter_position_3sigma_km"]!.AsArray().GetValues<double>().Max();
        Near.Share(aloneKm, rows[4].Number("position_3sigma_km"), 1e-9);
    }

    [Fact]
    public void AKeyCannotBeSweptTwice() =>
        Vbn([.. Directions, "--sweep", "directions.sigma_arcsec=1,2", "--sweep", "directions.sigma_arcsec=3,4", "--out", At("out")])
            .Refused("--sweep", "swept twice");

    /// <summary>With every error a tenth larger, a linear filter's error is too. Twelve samples alone could never show so little.</summary>
    [Fact]
    public void ADifferenceIsFarSurerOnSharedDrawsThanEitherFigure()
    {
        string[] scaled =
        [
            "directions.sigma_arcsec=10", "initial_state.sigma_position_km=1000", "initial_state.sigma_velocity_km_s=0.01",
            "cases.plain={}", "cases.worse.directions.sigma_arcsec=11", "cases.worse.initial_state.sigma_position_km=1100",
            "cases.worse.initial_state.sigma_velocity_km_s=0.011",
        ];
        Vbn([.. Directions, "--samples", "12", .. scaled.SelectMany(one => new[] { "--set", one }), "--out", At("out")]).Succeeded();
        JsonNode worse = Summary("out")["cases"]!["worse"]!;
        Assert.Equal(
            [1.1, 1.1, 1.1], worse["against"]!["position_rms_ratio"]!.AsArray().GetValues<double>(), (a, b) => Math.Abs(a - b) < 0.02);
        Assert.InRange((double)worse["sigma_interval"]![1]!, 1.6, 1.7);
        Assert.Contains("the best case is plain", Report);
        Assert.Contains("The samples tell the best from every other case.", Report);
    }

    [Fact]
    [Slow]
    public void AnAsteroidsKeysAndTheFieldOfViewCanBeSwept()
    {
        string[] vesta =
        [
            "run", "earth-mars", "--samples", "1", "--set", "schedule.legs=1", "--set", "schedule.track_s=0", "--set", "asteroids.vesta={}",
            "--set", "beacons.candidates=[\"vesta\", \"mars\"]", "--set", "beacons.magnitude_limit=12", "--set",
            "beacons.sun_exclusion_deg=5",
        ];
        Vbn([.. vesta, "--sweep", "asteroids.vesta.h=-2,0", "--sweep", "camera.fov_deg=12,24", "--out", At("out")]).Succeeded();
        ILookup<string, TableRow> rows = TestData.Table(At("out/per_frame.csv"), "case").ToLookup(row => row["body"]);
        double[] magnitudes = [.. rows["vesta"].Select(row => row.Number("magnitude"))];
        double[] marsPx = [.. rows["mars"].Select(row => row.Number("size_px"))];
        Assert.Equal([0, 0, 2, 2], magnitudes.Select(magnitude => Math.Round(magnitude - magnitudes[0], 1)));

        // The ratio of the focal lengths is tan 12° / tan 6°.
        Near.Share(2.022, marsPx[0] / marsPx[1], 0.02);
    }

    [Fact]
    public void EachBodyCanHaveItsOwnExposure()
    {
        string[] oneLeg = ["run", "earth-mars", "--samples", "1", "--set", "schedule.legs=1", "--set", "schedule.track_s=0"];
        Vbn([.. oneLeg, "--sweep", "optics.bodies.mars.exposure_ms=400,100", "--out", At("out")]).Succeeded();
        ILookup<bool, double> snr =
            TestData.Table(At("out/per_frame.csv"), "case").ToLookup(row => row["body"] == "mars", row => row.Number("snr"));

        // A bright planet's ratio goes as the root of its exposure.
        Near.Share(2, snr[true].First() / snr[true].Last(), 0.02);
        Near.Share(1, snr[false].First() / snr[false].Last(), 0.02);
        Vbn([.. oneLeg, "--set", "optics.bodies.marz.exposure_ms=1", "--out", At("bad")]).Refused("optics.bodies.marz", "mars");
    }

    /// <summary>Lambert's problem gives this transfer a C3 that the flown start must have too.</summary>
    [Fact]
    [Slow]
    public void AReportStatesTheDeparturesC3()
    {
        Vbn("run", "lunar-flyby", "--covariance-only", "--out", At("out")).Succeeded();

        // An ellipse that just reaches the Moon has a C3 of about −2 km²/s².
        Assert.Matches(@"C3 is [-−](1\.[5-9]|2\.[0-2])[0-9]* km²/s²", Report);
    }

    [Fact]
    public void AFinishedRunIsNotWorkedOutAgain()
    {
        string[] command = ["run", "earth-mars", "--samples", "1", .. Short, "--out", At("out")];
        string first = Vbn(command).Succeeded().Out;
        string report = Report;
        File.Delete(At("out/report.html"));
        DateTime saved = File.GetLastWriteTimeUtc(At("out/budgets.json"));
        Assert.EndsWith(first, Vbn(command).Succeeded().Out);
        Assert.Equal(report, Report);
        DateTime drawn = File.GetLastWriteTimeUtc(At("out/report.html"));
        Assert.EndsWith(first, Vbn(command).Succeeded().Out);
        Assert.Equal((saved, drawn), (File.GetLastWriteTimeUtc(At("out/budgets.json")), File.GetLastWriteTimeUtc(At("out/report.html"))));
    }
}
