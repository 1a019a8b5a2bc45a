using Vbn.Core.Random;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Tests;

public class LensFitTests
{
    private static readonly MadeSky Barrel = MadeField.Usual with { FieldDeg = 40, Radius = MadeSky.Barrel(-0.15), Stars = 60 };
    private static readonly CameraModel Guess = CameraModel.FromFieldOfView(1024, 1024, Angle.FromDegrees(43));

    [Fact]
    public void FramesWithAttitudesOfTheirOwnGiveTheTrueLens()
    {
        MadeSky sky = Barrel with { AxisOffsetPx = new(12, -7) };
        StarSighting[][] frames =
            [.. new[] { sky, sky with { Attitude = MadeSky.Towards(10, -50) } }.Select(one => new MadeField(one, noisePx: 0).Sightings)];

        CameraModel camera = LensFit.Of(Guess, frames, [LensTerm.Focal, LensTerm.Cx, LensTerm.Cy, LensTerm.K1])!.Camera;

        Assert.Equal(sky.FocalLengthPx, camera.FocalLengthPx.X, 1e-3);
        Assert.Equal(-0.15, camera.Distortion.K1, 1e-5);
        Near.Equal(new Pixel(523.5, 504.5), camera.PrincipalPoint, 1e-2);
    }

    [Fact]
    public void ItsDeviationsAreThoseOfItsErrors()
    {
        const int Trials = 300;
        var random = new RandomStream(6);
        StarSighting[] exact = new MadeField(Barrel, noisePx: 0).Sightings[..15];
        StarSighting Noisy(StarSighting star) =>
            star with { Position = star.Position + 0.2 * new Pixel(random.NextGaussian(), random.NextGaussian()) };

        LensTerm[] terms = [LensTerm.Focal, LensTerm.K1];
        LensFit[] fits =
            [.. Enumerable.Range(0, Trials).Select(_ => LensFit.Of(Guess, [Array.ConvertAll(exact, Noisy)], terms)!)];

        double Rms(Func<LensFit, double> of) => Math.Sqrt(fits.Average(fit => of(fit) * of(fit)));
        Near.Share(0.2, Rms(fit => fit.RmsPx), 0.025);
        Near.Share(Rms(fit => fit.Camera.FocalLengthPx.X - Barrel.FocalLengthPx), Rms(fit => fit.Sigmas[LensTerm.Focal]), 0.12);
        Near.Share(Rms(fit => fit.Camera.Distortion.K1 + 0.15), Rms(fit => fit.Sigmas[LensTerm.K1]), 0.12);
    }

    [Fact]
    public void TooFewStarsForTheTermsGiveNoFit()
    {
        StarSighting[] three = new MadeField(Barrel).Sightings[..3];
        Assert.NotNull(LensFit.Of(Guess, [three], [LensTerm.Focal, LensTerm.K1]));
        Assert.Null(LensFit.Of(Guess, [three], [LensTerm.Focal, LensTerm.K1, LensTerm.K2]));
    }

    [Theory]
    [InlineData(0, 1, "Focal K1")]
    [InlineData(40, 1, "Focal K1 Cx Cy")]
    [InlineData(0, 1.003, "Focal K1 Aspect")]
    public void OnlyTheTermsThatTheStarsCallForAreChosen(double axisOffsetPx, double aspect, string terms)
    {
        var made = new MadeField(Barrel with { FieldDeg = 25, AxisOffsetPx = new(axisOffsetPx, 0), PixelAspect = aspect }, noisePx: 0.1);
        Assert.Equal(terms, string.Join(' ', LensChoice.Suited(Guess.Zoomed(1.7), made.Sightings, knownAspect: 1)!.Terms));
    }
}
