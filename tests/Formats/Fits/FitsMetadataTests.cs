using Vbn.Core.Geometry;
using Vbn.Core.Images;
using Vbn.Formats.Fits;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Tests;

public class FitsMetadataTests : ImageSandbox
{
    private const string Midnight = "DATE-OBS='2027-03-12T00:00:00'";
    private const string Tangent = "CTYPE1='RA---TAN'|CTYPE2='DEC--TAN'|CRVAL1=10|CRVAL2=0|CRPIX1=400.5|CRPIX2=250.5";

    [Theory]
    [InlineData("DATE-BEG='2027-03-12T00:00:00'|TIMEUNIT='d'|XPOSURE=0.006944444444444444", "2027-03-12T00:05:00Z")]
    [InlineData(Midnight + "|TIMEUNIT='d'|EXPTIME=10", "2027-03-12T00:00:05Z")]
    [InlineData(Midnight + "|TELAPSE=60|XPOSURE=10", "2027-03-12T00:00:30Z")]
    [InlineData(Midnight + "|EXPOSURE=500 / Exposure time [ms]", "2027-03-12T00:00:00.25Z")]
    [InlineData("DATE-OBS='2027-03-12 00:00:00'|EXPTIME=1.0D1", "2027-03-12T00:00:05Z")]
    [InlineData("DATE-OBS='2027-03-12'|UT='00:00:00'|EXPTIME=10", "2027-03-12T00:00:05Z")]
    [InlineData("DATE-OBS='2027/03/12' / date|TIME-OBS='10:19:58.5'|EXPTIME=3", "2027-03-12T10:20:00Z")]
    [InlineData("DATE-OBS='14/10/96'|UTSTART='3:04:05'", "1996-10-14T03:04:05Z")]
    [InlineData("DATE_OBS='2027-03-12T00:00:00.000Z'", "2027-03-12T00:00:00Z")]
    [InlineData("DATE-OBS='2027-03-11'|TIME-OBS='23:59:50'|DATE-END='2027-03-12T00:00:10'", "2027-03-12T00:00:00Z")]
    [InlineData("DATE-END='2027-03-12T00:00:10'|EXPTIME=10", "2027-03-12T00:00:05Z")]
    [InlineData(Midnight + " / UTC at mid-exposure|EXPTIME=10", "2027-03-12T00:00:00Z")]
    [InlineData(Midnight + " / end of exposure|EXPTIME=10", "2027-03-11T23:59:55Z")]
    [InlineData("DATE-OBS='2027-03-12'|MJD-OBS=61476.25|EXPTIME=10", "2027-03-12T06:00:05Z")]
    [InlineData("JD=2461476.75|EXPTIME=10", "2027-03-12T06:00:05Z")]
    [InlineData("EXPSTART=61476.25|EXPEND=61476.26", "2027-03-12T06:07:12Z")]
    [InlineData("MJDREFI=61476|MJDREFF=0.25|TSTART=1|TSTOP=3|TIMEOFFS=1|TIMEUNIT='min'|TIMESYS='TT'", "2027-03-12T06:03:00 TT")]
    [InlineData("DATE-OBS='2016-12-31T23:59:59'|EXPTIME=4", "2017-01-01T00:00:00Z")]
    [InlineData(Midnight + "|TIMESYS='GPS'", "2027-03-12T00:00:19 TAI")]
    [InlineData(Midnight + "|TIMESYS='UTC(NIST)'", "2027-03-12T00:00:00Z")]
    [InlineData(Midnight + "|TIMESYS='TT(TAI)'", "2027-03-12T00:00:00 TT")]
    [InlineData(Midnight + "|TIMESYS='IAT'", "2027-03-12T00:00:00 TAI")]

    // These two are the worked example of "SOFA Time Scale and Calendar Tools".
    [InlineData("DATE-AVG='2006-01-15T21:25:43.322690'|TIMESYS='TCG'", "2006-01-15T21:24:37.5Z")]
    [InlineData("DATE-AVG='2006-01-15T21:25:56.893952'|TIMESYS='TCB'", "2006-01-15T21:24:37.5Z")]
    [InlineData("DATE='2027-03-12T00:00:00'|MJD=61476", null)]
    public void TheTimeIsMidExposure(string cards, string? expected) => AssertTime(expected, TimeOf(cards));

    [Theory]
    [InlineData("DATE-OBS='2027-03-12'", "DATE-OBS: '2027-03-12' has no time of day")]
    [InlineData(Midnight + "|TIMESYS='LOCAL'", "'LOCAL' cannot be related to UTC")]
    [InlineData("DATE-OBS='2027-02-30T00:00:00'", "not in the calendar")]
    [InlineData(Midnight, "no exposure time")]
    [InlineData(Midnight + "|EXPTIME=1|TREFPOS='BARYCENTER'", "minutes from that at the camera")]
    public void AMissingOrDoubtfulTimeIsExplained(string cards, string expected) => Assert.Contains(expected, TimeOf(cards).Note);

    [Theory]
    [InlineData("", "2027-03-12T00:30:00 TT")]
    [InlineData("INHERIT=F", null)]
    [InlineData("INHERIT=F|" + Midnight + "|EXPTIME=10", "2027-03-12T00:00:05Z")]
    [InlineData("INHERIT=T|" + Midnight + "|EXPTIME=10", "2027-03-12T00:00:05 TT")]
    [InlineData(Midnight, "2027-03-12T00:00:20 TT")]
    public void AnExtensionsOwnTimeWinsOverThePrimaryUnits(string cards, string? expected)
    {
        byte[] primary = FitsFile.Unit($"{FitsFile.EmptyPrimary}|DATE-AVG='2027-03-12T00:30:00'|XPOSURE=40|TIMESYS='TT'|BZERO=5");
        byte[] extension = FitsFile.Unit($"XTENSION='IMAGE'|BITPIX=8|{FitsFile.Axes}|{cards}", new byte[Width * Height]);
        LoadedImage image = Read([.. primary, .. extension]);
        AssertTime(expected, image.Metadata.Time);
        Assert.Equal(0, image.Frame[0, 0]);
    }

    [Theory]
    [InlineData("RA=83.5|DEC=-0.5", 83.5, -0.5)]
    [InlineData("RA=0|DEC=0|OBJCTRA='05 34 00'|OBJCTDEC='-00 30 00'", 83.5, -0.5)]
    [InlineData("RA='05:34:00.0'|DEC='+22:00:36'", 83.5, 22.01)]
    [InlineData("RA=5.5 / [hours]|DEC=10", 82.5, 10)]

    // The Crab pulsar's catalogue places for 1950 and 2000.
    [InlineData("RA='05:31:31.4'|DEC='21:58:54'|EQUINOX=1950", 83.633, 22.0145)]

    // The image's centre is 100 px of 0.01° from the reference pixel, along +x.
    [InlineData(Tangent + "|CD1_1=-0.01|CD2_2=0.01|RA=1|DEC=1", 9, 0)]
    [InlineData(Tangent + "|CDELT1=-0.01|CDELT2=0.01|CROTA2=90", 10, -1)]
    [InlineData("CTYPE1A='DEC--ARC'|CTYPE2A='RA---ARC'|CRVAL1A=5|CRVAL2A=7|CRPIX1A=400.5|CRPIX2A=250.5|PC1_1A=0.01|PC2_2A=0.01", 7, 6)]
    public void ThePointingIsThatOfTheImagesCentre(string cards, double raDeg, double decDeg)
    {
        Vec3 expected = Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg));
        Assert.Equal(0, Assert.NotNull(HintsOf(cards).Pointing).AngleTo(expected).Degrees, 0.01);
    }

    [Theory]
    [InlineData("FOCALLEN=50|XPIXSZ=10|YPIXSZ=20|XBINNING=2|YBINNING=4", 11.421, 2.0)]
    [InlineData("FOCALLEN=50|PIXSIZE1=5|XBINNING=2|YBINNING=1", 11.421, 0.5)]
    [InlineData("PIXSCALE=3.6", 1, null)]
    [InlineData("CTYPE1='SOLAR-X'|CUNIT1='ARCSEC'|CUNIT2='ARCSEC'|CDELT1=3.6|CDELT2=3.6", 1, 1.0)]
    [InlineData("CTYPE1='RA---ARC'|CTYPE2='DEC--ARC'|CDELT1=-0.09|CDELT2=0.09|FOCALLEN=50|XPIXSZ=10", 90, 1.0)]
    [InlineData("FOCALLEN=0|XPIXSZ=10|CTYPE1='LINEAR'|CDELT1=1|CDELT2=1|SCALE=2", 0, null)]
    public void TheFieldFollowsFromTheScaleOrTheLens(string cards, double fieldDeg, double? aspect)
    {
        Assert.Equal(fieldDeg, HintsOf(cards).FieldOfViewXDeg ?? 0, 1e-3);
        Assert.Equal(aspect, HintsOf(cards).PixelAspect);
    }

    [Fact]
    public void AMosaicAndItsSaturationAreNotedAndItsPixelsLeftAlone()
    {
        LoadedImage image = Read(
            FitsFile.Unit($"SIMPLE=T|BITPIX=8|{FitsFile.Axes}|BAYERPAT='GRBG'|SATURATE=250", Encode(ValuesOf("u1"), "u1", true)));
        AssertValues(ValuesOf("u1"), image);
        Assert.Equal((true, 250), (image.Metadata.IsBayerMosaic, image.Metadata.Hints.SaturationLevel));
    }

    [Fact]
    public void ADamagedHeaderIsReadOrRefused() => AssertSurvivesDamage(
        FitsFile.Unit(
            $"SIMPLE=T|BITPIX=8|{FitsFile.Axes}|{Midnight}|MJD-END=61476.25|TSTART=1|MJDREF=5|EXPTIME=10|RA='05:34:00'|DEC='+22:00:36'"
            + "|CTYPE1='RA---TAN'|CTYPE2='DEC--TAN'|CRVAL1=10|CRVAL2=0|CD1_1=-0.01|CD2_2=0.01|XBINNING=2|YBINNING=2",
            new byte[Width * Height]),
        hotBytes: 1700);

    private static HeaderTime TimeOf(string cards) => FitsTime.Of(FitsFile.Header(cards), FitsFile.Header(""));

    private static ImageHints HintsOf(string cards) => FitsHints.Of(FitsFile.Header(cards), 1000, 500);
}
