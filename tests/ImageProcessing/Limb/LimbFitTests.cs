using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Limb;
using Vbn.Render;
using Vbn.Render.Bodies;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public sealed class LimbFitTests
{
    private static readonly SkySettings Mottled = new() { Discs = true, Reflectance = Reflectance.Minnaert, AlbedoContrast = 0.2 };

    [Theory]
    [InlineData(6, 40, 0.3)]
    [InlineData(80, 1, 0.03)]
    [InlineData(80, 60, 0.04)]
    [InlineData(80, 160, 0.08)]
    public void FindsTheCentreAndTheRadiusAtAnyPhase(double radiusPx, double phaseDeg, double tolerancePx)
    {
        var view = new CloseUp(Body.Mars, radiusPx, phaseDeg);
        (Frame frame, FrameTruth truth) = view.Render();

        Assert.InRange(ErrorPx(view, truth, Measure(view, frame, view.Target)).Length, 0, tolerancePx);
    }

    [Fact]
    public void FitsAnOblatePlanetThroughADistortedMirroredLens()
    {
        var view = new CloseUp(Body.Jupiter, 70, 30)
        {
            Camera = CloseUp.Lens with { Fx = 250, Mirrored = true, Distortion = new(-0.1, P1: 0.002) },
            AimPx = 40,
        };
        (Frame frame, FrameTruth truth) = view.Render();

        Assert.InRange(ErrorPx(view, truth, Measure(view, frame, view.Target)).Length, 0, 0.1);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(140)]
    public void WorksOutTheLightingAndTheFlatteningWhenNeitherIsGiven(double phaseDeg)
    {
        var view = new CloseUp(Body.Jupiter, 90, phaseDeg) { Sky = Mottled };
        LimbMeasurement limb = Measure(view, view.Render().Frame, new(view.Target.RadiiKm));

        Assert.Equal(phaseDeg, limb.Phase.Degrees, 8.0);
        Assert.Equal(view.RangeKm, limb.RangeKm(71_492), Math.Min(0.01 * view.RangeKm, 3 * limb.RangeSigmaKm(71_492, 0)));
    }

    [Fact]
    public void ItsCovarianceCoversItsErrorsUnderAnUnknownSkyAndLens()
    {
        const int Views = 16;
        double sum = 0;
        for (int seed = 1; seed <= Views; seed++)
        {
            var view = new CloseUp(Body.Mars, 8 + 4 * seed, 10 + 37 * seed % 130)
            {
                Seed = seed,
                Sky = Mottled,
                Optics = new() { DefocusPx = 0.7, Elongation = 1.2, ElongationAngleDeg = 20 * seed, WingShare = 0.1 },
            };
            (Frame frame, FrameTruth truth) = view.Render();
            sum += SquaredSigmas(view, truth, Measure(view, frame, view.Target));
        }

        Assert.InRange(sum / Views, 1, 5);
    }

    [Theory]
    [InlineData(150, 130)]
    [InlineData(900, 900)]
    public void MeasuresADiscCutByTheEdgeAndAHorizon(double radiusPx, double aimPx)
    {
        var view = new CloseUp(Body.Mars, radiusPx, 50) { AimPx = aimPx, Sky = Mottled };
        (Frame frame, FrameTruth truth) = view.Render();
        LimbMeasurement limb = Measure(view, frame, view.Target);

        Assert.InRange(SquaredSigmas(view, truth, limb), 0, 14);
        Assert.Equal(view.RangeKm, limb.RangeKm(3396.19), 0.02 * view.RangeKm);
    }

    /// <summary>A short arc takes a range of hills for the curve of the body.</summary>
    [Fact]
    public void ItsCovarianceCoversTheReliefOfAHorizon()
    {
        const int Views = 12;
        double sum = 0;
        for (int seed = 1; seed <= Views; seed++)
        {
            var view = new CloseUp(Body.Moon, 700, 50) { AimPx = 700, Seed = seed, Sky = Mottled with { Moon = true, ReliefScale = 1 } };
            (Frame frame, FrameTruth truth) = view.Render();
            sum += SquaredSigmas(view, truth, Measure(view, frame, view.Target with { ReliefKm = 2 }));
        }

        Assert.InRange(sum / Views, 1, 6);
    }

    /// <summary>A lens that is out of focus spreads a point evenly over a disc, and not as a Gaussian.</summary>
    [Fact]
    public void ADefocusedLensDoesNotSwellTheDisc()
    {
        var view = new CloseUp(Body.Mars, 80, 100) { Optics = new() { DefocusPx = 0.3 } };
        (Frame sharp, FrameTruth truth) = view.Render();
        (int X, int Y)[] spot =
            [.. from x in Enumerable.Range(-2, 5) from y in Enumerable.Range(-2, 5) where x * x + y * y < 7 select (x, y)];
        Frame blurred = sharp.Copy();
        for (int y = 2; y < sharp.Height - 2; y++)
        {
            for (int x = 2; x < sharp.Width - 2; x++)
            {
                blurred[x, y] = (ushort)Math.Round(spot.Average(step => sharp[x + step.X, y + step.Y]));
            }
        }

        Assert.InRange(ErrorPx(view, truth, Measure(view, blurred, view.Target)).Length, 0, 0.3);
    }

    [Fact]
    public void BridgesMissingLines()
    {
        var view = new CloseUp(Body.Mars, 80, 50);
        (Frame frame, FrameTruth truth) = view.Render();
        foreach (int y in Enumerable.Range(110, 30).Concat(Enumerable.Range(0, 20).Select(line => 160 + 2 * line)))
        {
            frame.Row(y).Clear();
        }

        Assert.Single(DiscFinder.Find(new(frame), 4095));
        Assert.InRange(ErrorPx(view, truth, Measure(view, frame, view.Target)).Length, 0, 0.08);
    }

    [Fact]
    public void SetsAsideTheLimbThatAMoonCovers()
    {
        var view = new CloseUp(Body.Mars, 80, 50);
        (Frame frame, FrameTruth truth) = view.Render();
        Pixel onLimb = Measure(view, frame, view.Target).Points[12].Position;
        for (int pixel = 0; pixel < frame.Pixels.Length; pixel++)
        {
            if ((new Pixel(pixel % frame.Width, pixel / frame.Width) - onLimb).Length < 14)
            {
                frame.Pixels[pixel] = 2500;
            }
        }

        Assert.InRange(ErrorPx(view, truth, Measure(view, frame, view.Target)).Length, 0, 0.1);
    }

    [Fact]
    public void ASaturatedLimbIsGivenAWideDeviation()
    {
        var view = new CloseUp(Body.Mars, 60, 50) { Optics = new() { AutoExposure = false, ExposureMs = 20 } };
        (Frame frame, FrameTruth truth) = view.Render();
        LimbMeasurement limb = Measure(view, frame, view.Target);

        Assert.True(ErrorPx(view, truth, limb).Z > 0.5);
        Assert.InRange(SquaredSigmas(view, truth, limb), 0, 9);
    }

    [Fact]
    public void ASquareIsNoLimb()
    {
        var frame = new Frame(256, 256);
        for (int y = 60; y < 200; y++)
        {
            frame.Row(y)[60..200].Fill(1000);
        }

        LimbResult result = LimbFit.Measure(DiscFinder.Find(new(frame), null)[0], CloseUp.Lens.ToModel(), new(new(1000, 1000, 1000)));

        Assert.Null(result.Measurement);
        Assert.NotEmpty(result.Reason);
    }

    private static LimbMeasurement Measure(CloseUp view, Frame frame, LimbTarget target)
    {
        LimbResult result = LimbFit.Measure(DiscFinder.Find(new(frame), 4095)[0], view.Camera.ToModel(), target);
        Assert.True(result.Measurement is not null, result.Reason);
        return result.Measurement;
    }

    /// <summary>Of the centre on two axes, and of the radius.</summary>
    private static Vec3 ErrorPx(CloseUp view, FrameTruth truth, LimbMeasurement limb)
    {
        EllipsoidGlobe globe = Assert.IsType<EllipsoidGlobe>(truth.Of(view.Body)?.Globe);
        (Vec3 x, Vec3 y) = Silhouette.Axes(limb.Direction);
        Vec3 offset = limb.Direction - globe.CentreKm.Normalized();
        return view.Camera.Fx * new Vec3(offset.Dot(x), offset.Dot(y), limb.RadiusRad - globe.RadiusRad);
    }

    private static double SquaredSigmas(CloseUp view, FrameTruth truth, LimbMeasurement limb)
    {
        Vec3 error = ErrorPx(view, truth, limb) / view.Camera.Fx;
        Matrix3 covariance = limb.CovarianceRad2 + limb.EdgeSigmaRad * limb.EdgeSigmaRad * Matrix3.Outer(Vec3.UnitZ, Vec3.UnitZ);
        return error.Dot(covariance.Inverse() * error);
    }
}
