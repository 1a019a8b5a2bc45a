using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;

namespace Vbn.Tests;

public class BeaconTests
{
    private static readonly PlanetView Mars = PlanetView.From(Ephemeris.Bundled, Body.Mars, Paper.Start, Paper.StartState.PositionKm);

    [Fact]
    public void EarthAndMarsAreBestAllAlongTheReferenceLeg() => Assert.All(TestData.Reference("reference-leg", "x_km"), row =>
        Assert.Equal(
            [Body.Earth, Body.Mars],
            BeaconSelection.BestPair(BeaconSelection.Visible(Ephemeris.Bundled, new(), row.Mjd2000(), row.State().PositionKm))));

    [Fact]
    public void FaintPlanetsAndThoseNearTheSunAreNotChosen()
    {
        Body[] Chosen(BeaconSettings settings) =>
            BeaconSelection.BestPair(BeaconSelection.Visible(Ephemeris.Bundled, settings, Paper.Start, Paper.StartState.PositionKm));
        Assert.DoesNotContain(Body.Earth, Chosen(new() { SunExclusionDeg = 45 }));
        Assert.Equal([Body.Venus], Chosen(new() { MagnitudeLimit = -3 }));
        Assert.Empty(Chosen(new() { MagnitudeLimit = -10 }));
    }

    [Theory]
    [InlineData(90, 5)]
    [InlineData(60, 1.25 / 0.75 * 5)]
    public void TheMeritFollowsFromTheRangesAndTheAngle(double apartDeg, double expected)
    {
        // Each planet lies its range times sin γ off the other's line of sight, so J = (1 + cos²γ)(ρ₁² + ρ₂²) / sin²γ.
        static PlanetView View(double rangeAu, double degrees) => Sky.Direction(Angle.FromDegrees(degrees), default) is var direction
            ? new(default, rangeAu * Constants.AstronomicalUnitKm * direction, direction, 0, default)
            : default;
        Assert.Equal(expected, BeaconSelection.Merit(View(1, 0), View(2, apartDeg)), 1e-9);
    }

    [Fact]
    public void TheEllipseHoldsThreeSigmaOfAGaussian()
    {
        var random = new RandomStream(1);
        var mix = new PixelJacobian(new(3 * Math.Cos(0.5), -Math.Sin(0.5), 0), new(3 * Math.Sin(0.5), Math.Cos(0.5), 0));
        var ellipse = new SearchEllipse(new(10, 20), mix.Map(1));
        Near.Count(0.0027 * 500_000,
            Enumerable.Range(0, 500_000).Count(_ => !ellipse.Contains(ellipse.Centre + mix * random.NextGaussianVector())));
        Near.Equal(new Vec3(3 * 3.43936, 3.43936, 0.5), new(ellipse.SemiMajorPx, ellipse.SemiMinorPx, ellipse.Orientation.Radians), 1e-4);
    }

    [Fact]
    public void TheEllipseGrowsWithTheDoubtInThePosition()
    {
        double rangeKm = (Mars.PositionKm - Paper.StartState.PositionKm).Length;
        Near.Share(3.43936 * 2903.7 * 1e6 / rangeKm, Search(new(), 1e6).Ellipse.SemiMajorPx, 0.001);
        Near.Share(3.43936 * 2903.7 * 1e6 / rangeKm, Search(new() { EphemerisSigmaKm = 1e6 }, 1).Ellipse.SemiMajorPx, 0.001);
    }

    [Fact]
    public void TheNearestSpikeLikeThePlanetIsChosen()
    {
        static Centroid Spike(double offsetPx, double magnitude) =>
            new(Paper.Camera.Centre + new Pixel(offsetPx, 0), Math.Pow(10, 0.4 * (13 - magnitude)));
        Centroid ray = Spike(5, Mars.Magnitude) with { IsSharp = true }, star = Spike(10, 6),
            planet = Spike(-50, Mars.Magnitude), outside = Spike(400, Mars.Magnitude);
        Assert.Equal(planet, Search(new(), 1e6, outside, Spike(90, Mars.Magnitude), planet, star, ray).Spike);
        Assert.Equal(ray, Search(new() { CheckAppearance = false }, 1e6, planet, star, ray).Spike);
        Assert.Null(Search(new(), 1e6, outside, star, ray).Spike);
    }

    private static BeaconSearch Search(BeaconSettings settings, double sigmaKm, params Centroid[] spikes) =>
        new BeaconFinder(Ephemeris.Bundled, settings, new()).Find(
            Mars, [Mars], new(Paper.Camera, Rotation.LookingAt(Mars.Direction, default), default, spikes, 13, []),
            StateEstimate.Round(Paper.Start, Paper.StartState, sigmaKm, 0));
}
