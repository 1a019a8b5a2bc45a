using System.IO.Compression;
using System.Text;
using Vbn.Core.Geometry;
using Vbn.Core.Stars;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class StarFileTests : Sandbox
{
    private const string Plain = "ra,dec,mag\n90,30,11.5\n180.25,-45,12\n";

    [Fact]
    public void ARowGivesItsDirectionAndMagnitude()
    {
        List<Star> stars = Read(Plain);
        Assert.Equal([11.5, 12], stars.Select(star => star.Magnitude));
        Near.Equal(new Vec3(0, Math.Sqrt(3) / 2, 0.5), stars[0].DirectionJ2000, 1e-12);
    }

    /// <summary>The star moves 3″ east and 4″ south a year. At a declination of 60°, 3″ east is 6″ of right ascension.</summary>
    [Theory]
    [InlineData("phot_g_mean_mag", "", 2016)]
    [InlineData("mag", "", 2000)]
    [InlineData("phot_g_mean_mag", "J2015.5", 2015.5)]
    public void AStarIsAtItsListedPlaceAtItsEpochAndMovesFromThere(string magnitude, string epoch, double year)
    {
        Star star = Assert.Single(Read($"source_id,ra,dec,pmra,pmdec,parallax,{magnitude},ref_epoch\n7,10,60,3000,-4000,250,12,{epoch}"));
        Vec3 After(double years) => star.DirectionAt(Epoch.FromTdbSeconds((year + years - 2000) * 365.25 * 86_400));
        static Vec3 Place(double raDeg, double decDeg) => Sky.Direction(Angle.FromDegrees(raDeg), Angle.FromDegrees(decDeg));

        Assert.InRange(After(0).AngleTo(Place(10, 60)).Arcseconds, 0, 1e-3);
        Assert.InRange(After(1).AngleTo(Place(10 + 6 / 3600.0, 60 - 4 / 3600.0)).Arcseconds, 0, 1e-3);
        Assert.Equal(0.25, Angle.FromRadians(star.ParallaxRad).Arcseconds, 1e-12);
    }

    [Theory]
    [InlineData("# An extract\n\n\"Dec\";\"RA\";\"Mag\"\r\n30;90;11,5\r\n-45;180,25;12\r\n")]
    [InlineData("ra\tdec\tmag\tname\n90\t30\t11.5\ta\nra\tdec\tmag\tname\n180.25\t-45\t12\tb\n")]
    [InlineData("ra,dec,mag,pmra,pmdec,parallax\n90,30,11.5,null,null,-3\n1,2,,0,0,0\n180.25,-45,12,,,NaN\n")]
    public void ATableAsArchivesAndPeopleSaveItGivesTheSameStars(string text) => Assert.Equal(Read(Plain), Read(text));

    [Fact]
    public void AGzippedOrUtf16TableGivesTheSameStars()
    {
        using (var packed = new GZipStream(File.Create(At("stars.csv.gz")), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(Plain));
        }

        File.WriteAllText(At("wide.csv"), Plain, Encoding.Unicode);
        Assert.Equal(Read(Plain), StarFile.Read(At("stars.csv.gz")));
        Assert.Equal(Read(Plain), StarFile.Read(At("wide.csv")));
    }

    [Theory]
    [InlineData("ra,dec\n1,2", "no header row")]
    [InlineData("ra,dec,mag\n", "no stars are listed")]
    [InlineData("ra,dec,mag\n1,92,10", "line 2: dec is 92")]
    [InlineData("ra,dec,mag\n,2,10", "line 2: ra is empty")]
    [InlineData("ra,dec,mag\n1,5,2,10", "line 2: the row has more cells")]
    [InlineData("ra,dec,mag\n1,2", "line 2: the row ends before its mag")]
    [InlineData("ra,dec,mag,pmra\n1,2,10,3", "only one of pmra and pmdec")]
    [InlineData("ra,dec,mag,paralax\n1,2,10,3", "Did you mean parallax?")]
    [InlineData("ra,dec,mag,pmra,pmdec\n1,2,10,500000,0", "line 2: pmra is 500000")]
    public void ABadTableIsRefusedWithItsPlace(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    private List<Star> Read(string text) => StarFile.Read(Write("stars.csv", text));
}
