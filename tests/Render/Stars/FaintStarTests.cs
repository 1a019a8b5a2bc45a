using Vbn.Core.Stars;
using Vbn.Render.Labels;
using Vbn.Render.Stars;

namespace Vbn.Tests;

public class FaintStarTests
{
    private const double FieldDeg2 = 396;

    private static readonly Platform Deep = new Platform().Optics(optics => optics with { ExposureMs = 4000 });
    private static readonly (double RaDeg, double DecDeg) GalacticPole = (192.86, 27.13), Cygnus = (305, 38);

    /// <summary>Gaia's 16.8 million stars to G 14 are about 13 million to V 14, and Tycho-2 has 2.5 million to about V 12.</summary>
    [Theory]
    [InlineData(12, 2.4e6)]
    [InlineData(14, 13e6)]
    public void TheWholeSkyHasAboutItsKnownStars(double magnitude, double known)
    {
        double[] byLatitude = StarCounts.Between(9, magnitude);
        var random = new Core.Random.RandomStream(5);

        double perSteradian =
            Enumerable.Range(0, 4000).Average(_ => StarCounts.Along(random.NextGaussianVector().Normalized(), byLatitude));

        Near.Share(known, 4 * Math.PI * perSteradian + StarCatalog.All.Length, 0.3);
    }

    [Fact]
    public void TheyCarryTheCatalogueOnAndCrowdInTheMilkyWay()
    {
        int[] Counts((double RaDeg, double DecDeg) field)
        {
            List<FrameObject> stars = Stars(Deep.Toward(field.RaDeg, field.DecDeg), 13);
            return [.. Enumerable.Range(8, 5).Select(from => stars.Count(star => star.Magnitude > from && star.Magnitude <= from + 1))];
        }

        (int[] pole, int[] plane) = (Counts(GalacticPole), Counts(Cygnus));

        Assert.All(
            pole.Zip(pole.Skip(1)).Concat(plane.Zip(plane.Skip(1))), pair => Assert.InRange((double)pair.Second / pair.First, 1.5, 3.2));
        Assert.InRange((double)plane[^1] / pole[^1], 3.5, 8);
        Assert.InRange(pole[..^1].Sum() / FieldDeg2, 14, 28);
    }

    [Fact]
    public void EveryFrameAndEveryLimitSeesTheSameStars()
    {
        Platform first = Deep.Toward(100, 10);
        Platform second = Deep.Toward(103, 12) with { FrameIndex = 9 };
        Dictionary<ulong, Vec3> Directions(Platform platform, double limit) => Stars(platform, limit).Where(star => star.Name == "sim")
            .ToDictionary(star => star.Number!.Value, star => platform.Pose.Attitude.Inverse() * Paper.Camera.Direction(star.Position));

        Dictionary<ulong, Vec3> deeper = Directions(second, 12);
        var shared = Directions(first, 10.5).Where(star => Paper.Camera.Sees(second.Pose.Attitude * star.Value, out _)).ToList();

        Assert.InRange(shared.Count, 2000, 10_000);
        Assert.All(shared, star => Near.Equal(star.Value, deeper[star.Key], 1e-9));
    }

    /// <summary>At 20 ms the stars beyond V 11 are a glow, and at 4 s they are drawn. The light a second is the same.</summary>
    [Fact]
    public void StarsTooFaintToDrawStillGiveTheirLight()
    {
        static double AddedPerMs(double exposureMs)
        {
            Platform platform = new Platform().Toward(GalacticPole.RaDeg, GalacticPole.DecDeg)
                .Optics(optics => optics with { ExposureMs = exposureMs })
                .Detector(detector => detector with { GainEPerDn = exposureMs / 40_000, BiasDn = 100, ReadNoiseE = exposureMs / 40_000 });
            double Sum(double limit) =>
                platform.Sky(sky => sky with { StarMagnitudeLimit = limit }).Render().Frame.Pixels.Sum(count => (double)count);
            return Sum(15) - Sum(11);
        }

        Near.Share(AddedPerMs(4000), AddedPerMs(20), 0.05);
    }

    [Fact]
    public void ANarrowCameraReachesAnyLimit()
    {
        Platform narrow =
            Deep.Toward(GalacticPole.RaDeg, GalacticPole.DecDeg).Optics(optics => optics with { FocalLengthMm = 2600, FNumber = 12.6 });
        narrow = narrow with { Settings = narrow.Settings with { Camera = narrow.Settings.Camera with { Fx = 195_570, Fy = 195_570 } } };

        // Allen's table has 10^3.092 stars a square degree to V 20 at the pole, and the field has 0.09 of one.
        Near.Count(0.09 * Math.Pow(10, 3.092), Stars(narrow, 20).Count);
    }

    /// <summary>A detector that sees only about 800 nm is Cousins's I, and a star of B − V = 1 has V − I near 1.05.</summary>
    [Fact]
    public void ARedStarIsBrighterToARedDetectorAndFainterToABlueOne()
    {
        static double Magnitudes(double nm, double colourBv) => 2.5 * Math.Log10(ColourResponse.Of(
            new Platform().Sky(sky => sky with { Colours = true })
                .Detector(detector => detector with { Response = new() { WavelengthNm = new(nm - 40, nm + 40), Efficiency = new(1, 1) } })
                .Settings)!.Gain(colourBv));

        Assert.Equal(1.05, Magnitudes(800, 1), 0.15);
        Assert.Equal(-0.9, Magnitudes(440, 1), 0.25);
        Assert.Equal(0, Magnitudes(547, 1.5), 0.02);
    }

    [Fact]
    public void ColoursAndVignettingChangeAStarsLight()
    {
        Platform orion = new Platform().Toward(84, 0).Sky(sky => sky with { StarMagnitudeLimit = 0.6 });
        (double Betelgeuse, double Rigel, Pixel Place) Light(Platform platform)
        {
            (Frame frame, Render.FrameTruth truth) = platform.Render();
            FrameObject[] stars = [.. Platform.Objects(truth).OrderBy(star => star.Position.Y)];
            Assert.All(stars, star => Near.Share(star.SignalDn, Platform.Moments(frame, star.Position, 4).Sum, 0.002));
            return (stars[0].SignalDn, stars[1].SignalDn, stars[1].Position);
        }

        var plain = Light(orion);
        var coloured = Light(orion.Sky(sky => sky with { Colours = true }));
        var dimmed = Light(orion.Optics(optics => optics with { Vignetting = 0.75 }));

        Assert.InRange(coloured.Betelgeuse / plain.Betelgeuse, 1.3, 2);
        Near.Share(plain.Rigel, coloured.Rigel, 0.02);
        double ofCorner = (plain.Place - Paper.Camera.Centre).LengthSquared / Paper.Camera.Centre.LengthSquared;
        Near.Share(plain.Rigel * Math.Pow(Math.Cos(Math.Atan(Math.Sqrt(ofCorner))), 4), dimmed.Rigel, 1e-6);
    }

    private static List<FrameObject> Stars(Platform platform, double limit) =>
        Platform.Objects(platform.Sky(sky => sky with { StarMagnitudeLimit = limit }).Render().Truth);
}
