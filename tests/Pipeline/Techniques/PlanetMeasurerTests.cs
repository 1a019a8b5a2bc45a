using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Fitting;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Render;

namespace Vbn.Tests;

public class PlanetMeasurerTests
{
    [Theory]
    [InlineData(1022.9, "")]
    [InlineData(1024.4, BeaconFinder.CutMiss)]
    public void ACoreThatIsFittedBeyondTheEdgeIsNotUsed(double y, string miss)
    {
        var estimate = StateEstimate.Round(Paper.Start, Paper.StartState, 1, 1);
        var venus = PlanetView.From(Ephemeris.Bundled, Body.Venus, Paper.Start, Paper.StartState.PositionKm);
        var view = new FieldView(Paper.Camera, Rotation.LookingAt(venus.Direction, default), default, [], double.NaN, []);
        var spike = new Centroid(new(400, y), 1000) { SigmaPx = 0.3 };

        BeaconSearch search = Measurer().Refined(new(venus, default, default, spike, ""), view, detail: null, estimate);

        Assert.Equal((miss, miss == ""), (search.Miss, search.Spike is not null));
    }

    /// <summary>Taken for a point, such a disc is a tenth of its radius or more too far from the Sun.</summary>
    [Theory]
    [InlineData("venus", 0.9, 100, 0.5)]
    [InlineData("mars", 2.5, 70, 0.5)]
    [InlineData("venus", 3.5, 125, 0.8)]
    public void ASaturatedDiscIsCentredByItsOutline(string body, double radiusPx, double phaseDeg, double blurPx)
    {
        var view = new CloseUp(Body.Planets.Single(planet => planet.Name == body), radiusPx, phaseDeg)
        {
            Optics = new() { DefocusPx = blurPx, AutoExposure = false },
        };

        static BeaconSearch Found(PlanetView planet, Centroid spike, Pixel place) => new(planet, default, default, spike, "");
        double ErrorAt(int seed) => ErrorPx(view with { Seed = seed }, view.Pose, zeroPointMagnitude: double.NaN, Found).Length;

        Assert.All([1, 2, 3], seed => Assert.InRange(ErrorAt(seed), 0, 0.04 * radiusPx));
    }

    [Fact]
    public void APlanetIsPartedFromABrightStarBesideIt()
    {
        const double ApartPx = 6;
        var view = new CloseUp(Body.Jupiter, 0.2, 0) { Optics = new() { DefocusPx = 1, AutoExposure = false } };
        Vec3 regulus = Sky.Direction(Angle.FromDegrees(152.093), Angle.FromDegrees(11.967));
        Vec3 sight = (regulus + ApartPx / view.Camera.Fx * regulus.Cross(Vec3.UnitZ).Normalized()).Normalized();
        StateVector observer = view.BodyState - new StateVector(view.RangeKm * sight, default);
        var pose = new Pose(view.Epoch, observer, Rotation.LookingAt(sight, default));

        // The spike is a blend, and so lies outside the planet's ellipse.
        static BeaconSearch Missed(PlanetView planet, Centroid spike, Pixel place) =>
            new(planet, default, new(place, PixelCovariance.Round(0.1)), null, BeaconFinder.EmptyMiss);

        Assert.InRange(ErrorPx(view, pose, zeroPointMagnitude: 14, Missed).Length, 0, 0.1);
    }

    /// <param name="searched">Gives the first search, from the planet, the saturated spike and the planet's true place.</param>
    private static Pixel ErrorPx(
        CloseUp view, Pose pose, double zeroPointMagnitude, Func<PlanetView, Centroid, Pixel, BeaconSearch> searched)
    {
        (Frame frame, FrameTruth truth) = view.Render(pose);
        Pixel place = truth.PositionOf(view.Body)!.Value;
        Pixel[] full = [.. frame.Pixels.Index().Where(pixel => pixel.Item >= view.Camera.Saturation)
            .Select(pixel => new Pixel(pixel.Index % frame.Width, pixel.Index / frame.Width))];
        var spike = new Centroid(1.0 / full.Length * full.Aggregate((sum, one) => sum + one), 1e6, IsSaturated: true);
        var shape = new SpotShape(view.Optics.DefocusPx, NoiseDn: 3.4);
        var detail = new FrameDetail(shape, [Stamp.Around(spike.Position, frame, view.Camera.Saturation!.Value, shape)]);
        var planet = PlanetView.From(view.Ephemeris, view.Body, view.Epoch, pose.State.PositionKm);
        var field = new FieldView(view.Camera.ToModel(), pose.Attitude, default, [spike], zeroPointMagnitude, []);
        var estimate = StateEstimate.Round(view.Epoch, pose.State, 1, 1);

        BeaconSearch search = Measurer().Refined(searched(planet, spike, place), field, detail, estimate);
        return Assert.NotNull(search.Spike).Position - place;
    }

    private static PlanetMeasurer Measurer()
    {
        var finder = new BeaconFinder(Ephemeris.Bundled, new(), new());
        var spheres = new LitSphereMeasurer(new(), [], default);
        return new(new(), finder, spheres, new(Ephemeris.Bundled, finder, spheres), new());
    }
}
