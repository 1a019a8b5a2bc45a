using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Techniques;
using Vbn.Render;

namespace Vbn.Tests;

public sealed class ResolvedBodiesTests
{
    [Theory]
    [InlineData(2.5, 0, false)]
    [InlineData(3.8, 0, false)]
    [InlineData(4.5, 0, true)]
    [InlineData(11, 0, true)]
    [InlineData(100, 0, true)]
    [InlineData(200, 150, true)]
    [InlineData(1500, 1500, true)]
    public void ABodyIsUsedAtEverySize(double radiusPx, double aimPx, bool byLimb)
    {
        (FrameResult step, FrameTruth truth) = new CloseUp(Body.Mars, radiusPx, 50) { AimPx = aimPx }.Navigate();

        Assert.Equal(byLimb, AssertUsed(step, truth, Body.Mars, 0.2 + 0.002 * aimPx).Limb is not null);
    }

    [Theory]
    [InlineData("saturn", false, "rings")]
    [InlineData("mars", true, "no limb fit")]
    public void ABodyThatCannotBeMeasuredIsDeclinedByName(string name, bool isPaper, string reason)
    {
        (FrameResult step, _) = new CloseUp(Body.Parse(name), 40, 20).Navigate(isPaper ? Profile.Paper : Profile.Precise);

        Sighting sighting = Assert.Single(step.Sightings);
        Assert.True(sighting is { IsDeclined: true, Observation: null });
        Assert.Contains($"{name} is 80 px wide", sighting.Reason);
        Assert.Contains(reason, sighting.Reason);
    }

    [Theory]
    [InlineData(2.0, true, 0.1)]
    [InlineData(30.0, false, 9)]
    public void AUsersBodyIsMeasuredByItsLimbIfItIsSmoothAndElseByItsLight(double reliefKm, bool hasLimb, double mostErrorPx)
    {
        Ephemeris ephemeris = Paper.Campaign(
            "earth-mars-precise", "asteroids.ceres.radii_km=[482, 482, 446]", $"asteroids.ceres.relief_km={reliefKm}",
            "asteroids.ceres.spin={ pole_ra_deg = 291.418, pole_dec_deg = 66.764, meridian_deg = 170.65, rate_deg_day = 952.1532 }",
            "asteroids.ceres.sigma_km=0").Ephemeris;
        Body ceres = ephemeris.BodyNamed("ceres");
        (FrameResult step, FrameTruth truth) = new CloseUp(ceres, 60, 40) { Ephemeris = ephemeris }.Navigate();

        Assert.Equal(hasLimb, Assert.Single(step.Sightings).Limb is not null);
        AssertUsed(step, truth, ceres, mostErrorPx);
    }

    [Fact]
    public void AMoonFromAKernelIsABeacon()
    {
        var view = new CloseUp(Body.Parse("io"), 50, 60)
        {
            Ephemeris = EphemerisTests.With("jup310-2015-03-02.bsp"),
            Epoch = Epoch.Parse("2015-03-03T00:00:00 TDB"),
        };
        (FrameResult step, FrameTruth truth) = view.Navigate();

        AssertUsed(step, truth, view.Body, 0.1);
    }

    [Fact]
    public void TheEarthIsMeasuredWithTheMoonAcrossItsLimb()
    {
        (CloseUp view, Pose pose) = BeyondTheMoon(asideKm: 2500);
        (FrameResult step, FrameTruth truth) = view.Navigate(from: pose);

        PlanetTruth earth = Assert.NotNull(truth.Of(Body.Earth)), moon = Assert.NotNull(truth.Of(Body.Moon));
        Assert.InRange((earth.Position - moon.Position).Length, earth.RadiusPx - moon.RadiusPx, earth.RadiusPx + moon.RadiusPx);
        AssertUsed(step, truth, Body.Earth, 0.3);
        Assert.All(step.Sightings.Where(one => one.Status == BeaconStatus.Ok), one => AssertUsed(step, truth, one.Body, 1));
    }

    [Theory]
    [InlineData(52)]
    [InlineData(-52)]
    public void ALargeBodyOutsideTheFieldTakesNoSpikeForItself(double offAxisDeg)
    {
        var view = new CloseUp(Body.Moon, 3, 0) { Camera = CloseUp.Lens with { Fx = 660 }, Spikes = [new(new(100, 90), 5000)] };
        StateVector earth = Ephemeris.Bundled.Heliocentric(Body.Earth, view.Epoch);
        Vec3 toMoon = (view.BodyState - earth).PositionKm.Normalized();

        // The Earth is 30° in radius, and the corners are 15° off the axis.
        Vec3 toEarth = Rotation.FromVector(double.DegreesToRadians(offAxisDeg) * toMoon.Cross(Vec3.UnitZ).Normalized()) * toMoon;
        StateVector observer = earth - new StateVector(2 * Body.Earth.RadiusKm * toEarth, default);
        var pose = new Pose(view.Epoch, observer, Rotation.LookingAt((view.BodyState - observer).PositionKm, default));

        Assert.Equal([Body.Moon], view.Navigate(from: pose).Step.Sightings.Select(one => one.Body));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(20_000, false)]
    public void ABeaconBehindAnotherIsHidden(double asideKm, bool isHidden)
    {
        Vec3 observerKm = BeyondTheMoon(asideKm).Pose.State.PositionKm;
        bool IsHidden(Body body) => ApparentSize.IsHidden(
            PlanetView.From(Ephemeris.Bundled, body, CloseUp.Time, observerKm), Ephemeris.Bundled.WithBeacons([Body.Moon]), CloseUp.Time,
            observerKm);

        Assert.Equal(isHidden, IsHidden(Body.Earth));
        Assert.False(IsHidden(Body.Moon));
    }

    /// <summary>Looking at the Earth from 400,000 km beyond the Moon, and some way towards the Sun from the line of the two.</summary>
    private static (CloseUp View, Pose Pose) BeyondTheMoon(double asideKm)
    {
        var view = new CloseUp(Body.Earth, 60, 0) { Camera = CloseUp.Lens with { Fx = 7500 } };
        Vec3 toMoonKm = (Ephemeris.Bundled.Heliocentric(Body.Moon, view.Epoch) - view.BodyState).PositionKm;
        Vec3 sunward = LitSphere.Sunward(-toMoonKm.Normalized(), view.BodyState.PositionKm);
        Vec3 fromEarthKm = toMoonKm + 400_000 * toMoonKm.Normalized() - 2 * asideKm * sunward;
        return (view, new(view.Epoch, view.BodyState + new StateVector(fromEarthKm, default), Rotation.LookingAt(-fromEarthKm, default)));
    }

    private static Sighting AssertUsed(FrameResult step, FrameTruth truth, Body body, double tolerancePx)
    {
        Sighting sighting = Assert.Single(step.Sightings, one => one.Body == body);
        PlanetTruth planet = Assert.NotNull(truth.Of(body));
        Assert.True(sighting.Status == BeaconStatus.Ok, sighting.Reason);
        Near.Equal(planet.Position, Assert.NotNull(sighting.Measured), tolerancePx);
        if (sighting.Limb is { } limb)
        {
            Assert.Equal(planet.RangeKm, limb.RangeKm, 3 * limb.SigmaRangeKm);
        }

        return sighting;
    }
}
