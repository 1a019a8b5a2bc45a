using Vbn.Core.Time;

namespace Vbn.Tests;

/// <summary>On directions, which are quick. The frames' own mistakes are in <see cref="FrameMistakeTests"/>.</summary>
public class VerdictTests : NavigateSandbox
{
    [Fact]
    public void ACleanSetIsGoodWithNothingToSay()
    {
        Render();

        Assert.Equal("", Navigate("--strict").Succeeded().Error);

        Assert.Equal("good", Verdict);
        Assert.Empty(Causes);
        Assert.Contains("COMMENT Verdict: good.", File.ReadAllText(At("out/trajectory.oem")));
        AssertEndsWithin(4, At("set/truth.csv"));
    }

    [Theory]
    [Slow]
    [InlineData(3600, "3,600 s earlier")]
    [InlineData(-18_000, "18,000 s later")]
    public void AWrongTimeZoneIsNamedAndNotMendedInSilence(double aheadS, string cure)
    {
        Render($"truth.clock_offset_s={aheadS}");

        Outcome outcome = Navigate();

        Assert.Equal((3, "failed", "clock"), (outcome.Code, Verdict, Causes[0]));
        Assert.All(
            [outcome.Out, outcome.Error, File.ReadAllText(At("out/report.html")), File.ReadAllText(At("out/trajectory.oem"))],
            text => Assert.Contains(cure, text));
        Assert.DoesNotContain("Consistent", outcome.Out);
    }

    [Fact]
    public void AClockWithinItsPriorIsEstimated()
    {
        Render("truth.clock_offset_s=900");

        Navigate(Sets("parameters.clock_sigma_s=1000")).Succeeded();

        Assert.Equal("good", Verdict);
        AssertParameter("clock.offset", 900, mostSigma: 100);
    }

    [Fact]
    [Slow]
    public void AnUnlistedBurnIsNamedAndAllowedForUnlessRecoveryIsOff()
    {
        Render("truth.manoeuvres.one={ epoch = \"2027-01-09 TDB\", delta_v_m_s = [12, -16, 0] }");

        Assert.Matches(
            @"a burn of about (1[89]|2[0-2]) m/s near ([7-9]|1[01]) January 2027\. The solution allows", Navigate().Succeeded().Out);
        Assert.Equal(("good", "manoeuvre"), (Verdict, Causes[0]));
        AssertEndsWithin(4, At("set/truth.csv"));

        Assert.Equal(3, Navigate(Sets("filter.recover_after=0")).Code);
        Assert.Equal("manoeuvre", Causes[0]);
    }

    [Fact]
    public void AListedBurnIsMeasuredEvenAtTheInitialEpoch()
    {
        Render(
            "manoeuvres.first={ epoch = \"2026-12-02 TDB\", delta_v_m_s = [900, 0, 0], sigma_m_s = 0.01 }",
            "manoeuvres.trim={ epoch = \"2027-01-09 TDB\", delta_v_m_s = [100, 0, 0] }",
            "truth.manoeuvres.excess={ epoch = \"2027-01-09 TDB\", delta_v_m_s = [3, 0, 0] }");
        double burntKmS = FirstVelocityKmS();

        Navigate().Succeeded();

        Assert.Empty(Causes);
        AssertParameter("manoeuvre.trim.x", 103, mostSigma: 0.7);
        AssertEndsWithin(4, At("set/truth.csv"));
        Render();
        Assert.Equal(0.9, burntKmS - FirstVelocityKmS(), 1e-4);
    }

    [Fact]
    [Slow]
    public void AStartOnOtherAxesIsNamedBesideASecondMistake()
    {
        Render("truth.manoeuvres.one={ epoch = \"2027-01-08\", delta_v_m_s = [60, 0, 80] }");

        string said = Navigate(Sets("initial_state.frame=ecliptic")).Error;

        Assert.Matches("The start fits on ICRF axes.* a second fault", said);
    }

    [Fact]
    [Slow]
    public void AStartOnOtherAxesIsNamedAndFailsUnlessItMayBeTrustedLess()
    {
        Render("schedule.legs=5");

        Assert.Contains("The start fits on ICRF axes", Navigate(Sets("initial_state.frame=ecliptic", "filter.recover_after=0")).Error);
        Assert.Equal(("failed", "start"), (Verdict, Causes[0]));

        Assert.Matches("The start fits on ICRF axes.* times wider", Navigate(Sets("initial_state.frame=ecliptic")).Succeeded().Out);
        AssertEndsWithin(4, At("set/truth.csv"));
    }

    [Fact]
    [Slow]
    public void UnderstatedNoiseIsSuspectAndStrictMakesThatAFailure()
    {
        Render();

        Assert.Equal((0, 3),
            (Navigate(Sets("directions.sigma_arcsec=2.5")).Code, Navigate([.. Sets("directions.sigma_arcsec=2.5"), "--strict"]).Code));

        Assert.Equal(("suspect", "noise"), (Verdict, Causes[0]));
    }

    [Fact]
    public void CopiesAreNamedAndAddNothing()
    {
        Render();
        Navigate().Succeeded();
        Vec3 claimKm = Final("final", "position_sigma_km");
        EditRows("set/directions.csv", rows => rows.SelectMany(row =>
            new[] { row, IsoTime.Format(Epoch.Parse(row.Split(',')[0]).PlusSeconds(1)) + row[row.IndexOf(',')..] }));

        Navigate().Succeeded();

        Assert.Equal(["duplicates"], Causes);
        Near.Equal(claimKm, Final("final", "position_sigma_km"), 1e-3 * claimKm.Length);
    }

    [Fact]
    [Slow]
    public void ASetWhoseSightingsAreMostlyBlundersIsNotGood()
    {
        Render();
        EditRows("set/directions.csv", rows => rows.Select((row, index) => index % 4 == 0 ? row : Blundered(row, index)));

        Navigate();

        Assert.NotEqual("good", Verdict);
    }

    [Fact]
    [Slow]
    public void StrongerRadiationPressureIsNamedWithItsSize()
    {
        Render("truth.radiation_pressure_error=29");

        Assert.Matches("fit (2[7-9]|3[0-3]) times the radiation pressure", Navigate().Out);

        Assert.Equal("forces", Causes[0]);
        Assert.NotEqual("good", Verdict);
    }

    [Fact]
    [Slow]
    public void AnAsteroidOffItsOrbitIsNamedAndWithAWidePriorMeasured()
    {
        const double RadiusKm = 2 * 149_597_870.7, LeadDeg = 0.03;
        Render(
            "beacons.candidates=[\"earth\", \"rock\"]", "asteroids.rock.h=0", "asteroids.rock.sigma_km=5000",
            "asteroids.rock.elements={ epoch = \"2026-12-02 TDB\", a_au = 2, e = 0, i_deg = 0, node_deg = 0, periapsis_deg = 0, "
                + "mean_anomaly_deg = 100 }");
        string ahead = $"asteroids.rock.elements.mean_anomaly_deg={100 + LeadDeg}";

        Navigate(Sets(ahead));
        Assert.Contains("ephemeris", Causes);
        Navigate(Sets(ahead, "asteroids.rock.sigma_km=200000")).Succeeded();

        // At 2 au it moves 0.348° a day, so it ends near 139° of longitude, behind the place that the wrong elements give.
        double behindKm = RadiusKm * double.DegreesToRadians(LeadDeg);
        AssertParameter("ephemeris.rock.x", behindKm * Math.Sin(double.DegreesToRadians(139)), mostSigma: 0.3 * behindKm);
    }

    [Fact]
    [Slow]
    public void ABodyUnderAWrongNameIsNamed()
    {
        Render();
        EditRows("set/directions.csv", rows => rows.Select((row, index) => index < 7 ? row.Replace("venus", "neptune") : row));

        Assert.Contains("7 of 7 sightings of neptune do not fit", Navigate(Sets("filter.gate_sigma=3")).Out);

        Assert.Equal("wrong_beacon", Causes[0]);
    }

    [Fact]
    [Slow]
    public void AnArcThatEndsInRejectionsIsSuspect()
    {
        Render("schedule.legs=4");
        EditRows("set/directions.csv", rows => rows.Select((row, index) => index < rows.Length - 3 ? row : Blundered(row, index)));

        Assert.Contains("The last sightings of a beacon do not fit", Navigate(Sets("filter.gate_sigma=3")).Out);

        Assert.Equal("suspect", Verdict);
    }

    [Fact]
    public void AnArcThatLostMostOfItsSightingsIsSuspectThoughTheRestFit()
    {
        Render("schedule.legs=4");
        EditRows("set/directions.csv", rows => rows.Select((row, index) => index % 7 is 0 or 3 or 6 ? row : Blundered(row, index)));

        Navigate(Sets("filter.gate_sigma=3", "filter.solution=on_board"));

        Assert.Equal("suspect", Verdict);
        Assert.Contains("few_sightings", Causes);
    }

    [Fact]
    public void SettingsWithNoEffectAreNamed()
    {
        Render();

        string warnings = Navigate([
            "--profile", "paper",
            .. Sets("parameters.clock_sigma_s=5", "measurement.sigma_px=0.3",
                "manoeuvres.old={ epoch = \"2020-01-01\", delta_v_m_s = [1, 0, 0] }"),
        ]).Succeeded().Error;

        Assert.All(["[parameters] has no effect", "[measurement] had no effect", "manoeuvres.old has no effect"],
            text => Assert.Contains(text, warnings));
    }

    /// <summary>The same time and body, in a direction that has nothing to do with it.</summary>
    private static string Blundered(string row, int index) =>
        $"{string.Join(',', row.Split(',')[..2])},{index * 37 % 360},{index * 11 % 80}";

    private void Render(params string[] changes) =>
        Vbn(["render", "los-earth-mars", .. Sets(["schedule.legs=12", "schedule.interval_s=600", .. changes]), "--force", "--out",
            At("set")]).Succeeded();

    private double FirstVelocityKmS() => TestData.Table(At("set/truth.csv"), "time")[0].State().VelocityKmS.X;
}
