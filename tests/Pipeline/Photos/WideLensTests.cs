using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Tests;

/// <summary>A fitted lens must hold in the corners too, or say that it may not.</summary>
public class WideLensTests
{
    private const double WideDeg = 88;

    [Theory]
    [InlineData("equidistant", 88)]
    [InlineData("equisolid", 82)]
    [InlineData("stereographic", 95)]
    public void AFisheyeHoldsToItsCorners(string projection, double trueFieldDeg)
    {
        Func<double, double> radius = projection switch
        {
            "equidistant" => MadeSky.Equidistant,
            "equisolid" => MadeSky.Equisolid,
            _ => MadeSky.Stereographic,
        };
        var sky = new MadeSky(trueFieldDeg) { Radius = radius, Stars = 150 };
        IdentifiedField field = MadePhotos.AssertHolds(sky, MadePhotos.Identify(sky.Draw(), WideDeg), 0.5);
        Assert.Equal(LensModel.Fisheye, field.Camera.Model);
        Near.Share(sky.FocalLengthPx, field.Camera.FocalLengthPx.X, 1e-3);
    }

    [Fact]
    public void AWidePinholeIsNotTakenForAFisheye()
    {
        var sky = new MadeSky(WideDeg) { Stars = 150 };
        Assert.Equal(LensModel.Pinhole, MadePhotos.AssertHolds(sky, MadePhotos.Identify(sky.Draw(), WideDeg), 0.3).Camera.Model);
    }

    [Fact]
    public void TheAxisOfACroppedImageIsFound()
    {
        var sky = new MadeSky(30) { Radius = MadeSky.Barrel(-0.1), AxisOffsetPx = new(190, -130) };
        IdentifiedField field = MadePhotos.AssertHolds(sky, MadePhotos.Identify(sky.Draw(), 30), 0.3);
        Near.Equal(new Pixel(255.5 + 190, 191.5 - 130), field.Camera.PrincipalPoint, 8);
        Assert.Equal(-0.1, field.Camera.Distortion.K1, 0.01);
    }

    [Fact]
    public void StarsInAPatchAreMatchedButDoNotVouchForTheRest()
    {
        var sky = new MadeSky(WideDeg) { Radius = MadeSky.Equisolid, Stars = 250 };
        StarFix fix = MadePhotos.Identify(sky.Draw(values => HideAllButTheMiddle(sky, values)), WideDeg);
        Assert.True(fix.Field is not null, fix.Reason);
        Assert.Contains("too little to vouch for the rest", fix.Caution);
        Assert.InRange(sky.WorstErrorPx(fix.Field), 0, FieldCoverage.Of(fix.Field).WorstErrorPx);
    }

    [Fact]
    public void AGivenCameraThatIsWrongInTheCornersIsNamed()
    {
        var sky = new MadeSky(30) { Radius = MadeSky.Barrel(-0.2), Stars = 120 };
        var camera = new CameraSettings { Width = sky.Width, Height = sky.Height, Fx = 0.996 * sky.FocalLengthPx };
        StarFix fix = new PhotoSolver(new() { Camera = camera }, Ephemeris.Bundled, new()).Identify(sky.Draw(), MadeSky.Time);
        Assert.Contains("the camera does not hold across the frame", fix.Caution);
    }

    internal static void HideAllButTheMiddle(MadeSky sky, float[] values)
    {
        var random = new RandomStream(3);
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            if ((new Pixel(pixel % sky.Width, pixel / sky.Width) - new Pixel(sky.Width / 2, sky.Height / 2)).Length > sky.Width / 5)
            {
                values[pixel] = MadeSky.SkyDn + MadeSky.NoiseDn * (float)random.NextGaussian();
            }
        }
    }
}
