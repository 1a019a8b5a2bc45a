using System.Text.RegularExpressions;

namespace Vbn.Tests;

/// <summary>What <c>solve</c> and <c>calibrate</c> say must be so, and their advice must work when it is followed.</summary>
public class AdviceTests : Sandbox
{
    private static readonly MadeSky Field = new(40);

    [Fact]
    public void TheFieldThatIsAdvisedSolvesTheFrame()
    {
        string image = Field.Save(At("a.fits"));
        Outcome wrong = Vbn("solve", image, "--fov", "55", "--out", At("wrong"));
        Assert.Equal(3, wrong.Code);
        string advised = Regex.Match(wrong.Error, @"give --fov (\d+(\.\d+)?)").Groups[1].Value;
        Assert.Equal(40, double.Parse(advised), 0.1);
        Vbn("solve", image, "--fov", advised, "--out", At("out")).Succeeded();
    }

    [Fact]
    public void AHeaderWithTheWrongFieldAndPointingCostsOnlyTime()
    {
        Vbn("solve", Field.Save(At("a.fits"), "PIXSCALE=420|RA=10.0|DEC=-50.0"), "--out", At("out")).Succeeded();
        Assert.Equal(40, TestData.Table(At("out/attitudes.csv"))[0].Number("fov_x_deg"), 0.02);
    }

    [Fact]
    public void AHeadersFieldIsSearchedBeyondTheUsualRange()
    {
        var sky = new MadeSky(115) { Radius = MadeSky.Equidistant, Stars = 150 };
        Vbn("solve", sky.Save(At("a.fits"), $"PIXSCALE={115 * 3600.0 / sky.Width}"), "--out", At("out")).Succeeded();
        Assert.Equal(115, TestData.Table(At("out/attitudes.csv"))[0].Number("fov_x_deg"), 0.2);
    }

    [Fact]
    public void APointingThatTheStarsContradictIsNamed() => Assert.Contains(
        "the stars put it 60° from --near",
        Vbn("solve", Field.Save(At("a.fits")), "--fov", "40", "--near", "83,62", "--out", At("out")).Succeeded().Error);

    [Fact]
    public void ASettingWithNoEffectIsNamed() => Assert.Contains(
        "measurement.sigma_px has no effect",
        Vbn("solve", Field.Save(At("a.fits")), "--fov", "40", "--set", "measurement.sigma_px=2", "--out", At("out")).Succeeded().Error);

    [Fact]
    public void ACalibrationFromAPatchOfTheFrameSaysSo()
    {
        var sky = new MadeSky(88) { Radius = MadeSky.Equisolid, Stars = 250 };
        string image = sky.Save(At("a.fits"), spoil: values => WideLensTests.HideAllButTheMiddle(sky, values));
        Assert.Contains("In all the images together", Vbn("calibrate", image, "--fov", "88", "--out", At("out")).Succeeded().Error);
        Assert.Contains("too little to vouch", File.ReadAllText(At("out/camera.toml")));
    }

    [Fact]
    public void MoreTermsAreAdvisedOnlyWhereTheyHelp()
    {
        var sky = new MadeSky(40) { Radius = angle => Math.Tan(angle) + 0.8 * Math.Pow(angle, 5), Stars = 150 };
        string image = sky.Save(At("a.fits"));
        Assert.Contains("--terms all", Vbn("calibrate", image, "--fov", "40", "--terms", "k1", "--out", At("few")).Succeeded().Error);
        Assert.DoesNotContain("--terms", Vbn("calibrate", image, "--fov", "40", "--out", At("usual")).Succeeded().Error);
    }
}
