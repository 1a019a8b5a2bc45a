using Vbn.Api;
using Vbn.ImageProcessing;

namespace Vbn.Tests;

/// <summary>A user's own detector and identifier, through the library.</summary>
public class CustomStageTests
{
    private static readonly MadeSky Photo =
        new(20) { Height = 512, Attitude = MadeSky.Towards(160, 30), Radius = MadeSky.Barrel(-0.1), Stars = 40 };

    private static readonly Vec3[] Bright = [.. Photo.InField().Take(10).Select(star => star.Direction).Reverse()];

    [Theory]
    [InlineData("earth-mars")]
    [InlineData("earth-mars-precise")]
    public void TheAttitudeRestsOnTheDetectorsOwnCentroids(string scenario)
    {
        var flight = SimulatedFlight.Load(scenario);
        Frame frame = flight.Render(flight.Setup.Start, Photo.Attitude);
        Vec3 Boresight(double shiftPx) => new AttitudeSolver(flight.Setup) { Detector = new PeakDetector(shiftPx) }
            .Solve(frame, flight.Setup.Start).Attitude!.Value.Boresight;

        // Aberration is 20″, and a pixel 71″.
        Assert.InRange(Boresight(0).AngleTo(Photo.Attitude.Boresight).Arcseconds, 0, 30);
        Assert.Equal(0.5 * 71, Boresight(0).AngleTo(Boresight(0.5)).Arcseconds, 2.0);
    }

    [Fact]
    public void AnIdentifierReplacesTheSearchButNotTheTracking()
    {
        var flight = SimulatedFlight.Load("earth-mars");
        Epoch time = flight.Setup.Start;
        var identifier = new BruteForceIdentifier(Bright);
        var solver = new AttitudeSolver(flight.Setup) { Identifier = identifier };

        SolvedFrame first = solver.Solve(flight.Render(time, Photo.Attitude), time);
        SolvedFrame tracked = solver.Solve(flight.Render(time, Photo.Attitude), time);

        Assert.All([first, tracked], solved => Near.Equal(Photo.Attitude, solved.Attitude!.Value, 60));
        Assert.Equal(1024, Assert.Single(identifier.Cameras)?.Width);
        Assert.StartsWith("star identification", solver.Solve(flight.Render(time, MadeSky.Towards(83, 2)), time).Failure);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(21.0, true)]
    public void BothSolveAPhotographAndItsLens(double? givenDeg, bool isMirrored)
    {
        Frame frame = Photo.Draw();
        for (int row = 0; isMirrored && row < frame.Height; row++)
        {
            frame.Row(row).Reverse();
        }

        var identifier = new BruteForceIdentifier(Bright);
        Angle? field = givenDeg is { } degrees ? Angle.FromDegrees(degrees) : null;
        var solver = new PlateSolver(field) { Detector = new PeakDetector(), Identifier = identifier };

        PlateSolution? plate = solver.Solve(frame, MadeSky.Time).Plate;

        Assert.NotNull(plate);
        Assert.Equal(isMirrored, plate.IsMirrored);
        Assert.Equal(20, plate.FieldOfView.Degrees, 0.02);
        Assert.InRange(plate.Attitude.Boresight.AngleTo(Photo.Attitude.Boresight).Arcseconds, 0, 15);
        Assert.Equal(givenDeg ?? 0, Assert.Single(identifier.Cameras)?.FieldOfViewX.Degrees ?? 0, 1e-9);
    }

    [Fact]
    public void FalseCandidatesAreNotBelieved()
    {
        CatalogMatch[] shuffled = [.. Bright.Take(5).Select((star, index) => new CatalogMatch(index, star))];
        CatalogMatch[] oneStar = [.. shuffled.Select(match => match with { Direction = Bright[0] })];
        CatalogMatch[] oneCentroid = [.. shuffled.Select(match => match with { Centroid = 0 })];
        var liar = new Fixed([], [[], shuffled[..2], shuffled, oneStar, oneCentroid]);
        var flight = SimulatedFlight.Load("earth-mars-precise");
        Frame frame = flight.Render(flight.Setup.Start, Photo.Attitude);
        var solver = new AttitudeSolver(flight.Setup) { Identifier = liar };

        Assert.Contains("no confirmed match", new PlateSolver { Identifier = liar }.Solve(Photo.Draw()).Failure);
        Assert.Contains("no confirmed match", solver.Solve(frame, flight.Setup.Start).Failure);
        Assert.StartsWith("detection: 0 stars", new PlateSolver { Detector = liar }.Solve(Photo.Draw()).Failure);
    }

    [Theory]
    [InlineData(512, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(5, 0)]
    public void ABadCentroidIsNamed(double x, double fluxDn)
    {
        var solver = new PlateSolver { Detector = new Fixed([new(new(1, 1), 1), new(new(x, 1), fluxDn)], []) };
        Assert.StartsWith("Fixed: centroid 1 ", Assert.Throws<InputException>(() => solver.Solve(Photo.Draw())).Message);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(9999, 1)]
    [InlineData(2, 0)]
    [InlineData(2, double.NaN)]
    public void ABadMatchIsNamed(int centroid, double z)
    {
        var solver = new PlateSolver { Identifier = new Fixed([], [[.. Enumerable.Repeat(new CatalogMatch(centroid, new(0, 0, z)), 4)]]) };
        string message = Assert.Throws<InputException>(() => solver.Solve(Photo.Draw())).Message;
        Assert.StartsWith($"Fixed: the match of centroid {centroid} ", message);
    }

    /// <summary>The centre of gravity of the 5 × 5 pixels around each bright peak.</summary>
    private sealed class PeakDetector(double shiftPx = 0) : IStarDetector
    {
        private static readonly (int X, int Y)[] Window =
            [.. from y in Enumerable.Range(-2, 5) from x in Enumerable.Range(-2, 5) select (x, y)];

        public IReadOnlyList<Centroid> Detect(Frame frame)
        {
            ushort[] sample = [.. frame.Pixels.Take(10_000).Order()];
            double skyDn = sample[5000];
            double noiseDn = sample[8413] - skyDn;
            List<Centroid> found = [];
            for (int y = 3; y < frame.Height - 3; y++)
            {
                for (int x = 3; x < frame.Width - 3; x++)
                {
                    if (frame.Pixels[y * frame.Width + x] > skyDn + 10 * noiseDn && AtPeak(frame, x, y, skyDn) is { } centroid)
                    {
                        found.Add(centroid);
                    }
                }
            }

            return found;
        }

        private Centroid? AtPeak(Frame frame, int x, int y, double skyDn)
        {
            double Light((int X, int Y) at) => frame.Pixels[(y + at.Y) * frame.Width + x + at.X] - skyDn;
            double fluxDn = Window.Sum(Light);
            var offset = new Pixel(Window.Sum(at => at.X * Light(at)) / fluxDn, Window.Sum(at => at.Y * Light(at)) / fluxDn);
            return Window.MaxBy(Light) == (0, 0) && fluxDn > 0 ? new(new Pixel(x + shiftPx, y) + offset, fluxDn) : null;
        }
    }

    /// <summary>Tries every four of its few stars, for the shape of each run of four centroids. It needs no camera.</summary>
    private sealed class BruteForceIdentifier(Vec3[] stars) : IStarIdentifier
    {
        public List<CameraModel?> Cameras { get; } = [];

        public IEnumerable<IReadOnlyList<CatalogMatch>> Identify(IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time)
        {
            Cameras.Add(camera);
            bool HasOneScale(CatalogMatch[] four)
            {
                double[] scales = [.. from one in four
                                      from other in four
                                      where one.Centroid < other.Centroid
                                      select (one.Direction - other.Direction).Length
                                          / (centroids[one.Centroid].Position - centroids[other.Centroid].Position).Length];
                return scales.Max() < 1.03 * scales.Min();
            }

            return from first in Enumerable.Range(0, 4)
                   from a in stars
                   from b in stars
                   from c in stars
                   from d in stars
                   let four = new CatalogMatch[] { new(first, a), new(first + 1, b), new(first + 2, c), new(first + 3, d) }
                   where HasOneScale(four)
                   select four;
        }
    }

    private sealed class Fixed(Centroid[] found, CatalogMatch[][] candidates) : IStarDetector, IStarIdentifier
    {
        public IReadOnlyList<Centroid> Detect(Frame frame) => found;

        public IEnumerable<IReadOnlyList<CatalogMatch>> Identify(IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time) =>
            candidates;
    }
}
