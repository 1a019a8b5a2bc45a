using System.Text.Json;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Random;
using Vbn.Core.Time;
using Vbn.Formats.Files;

namespace Vbn.Tests;

public class TimeTests
{
    [Fact]
    public void UtcBecomesErfasTdb() => Assert.All(TestData.Reference("time-scales", "utc"), row =>
        Assert.Equal(row.Number("tdb_seconds_past_j2000"), IsoTime.Parse(row["utc"]).TdbSeconds, 2e-5));

    [Theory]
    [InlineData("2027-03-12T00:00:37 TAI")]
    [InlineData("2027-03-12T00:01:09.184 TT")]
    [InlineData("2027-03-12")]
    [InlineData("2027-03-12 00:00")]
    [InlineData(" 2027/3/12 0:00:00,0 utc")]
    [InlineData("2027-03-12T02:30:00+02:30")]
    [InlineData("2027-03-11T19:00:00-0500")]
    public void SpellingsOfOneInstantAgree(string text) =>
        Assert.Equal(0, IsoTime.Parse(text).SecondsSince(IsoTime.Parse("2027-03-12T00:00:00Z")), 1e-6);

    [Fact]
    public void LeapSecondsCount() =>
        Assert.Equal(2, IsoTime.Parse("2017-01-01T00:00:00Z").SecondsSince(IsoTime.Parse("2016-12-31T23:59:59Z")), 1e-6);

    [Theory]
    [InlineData("2016-12-31T23:59:59.999Z")]
    [InlineData("2016-12-31T23:59:60.500Z")]
    [InlineData("2017-01-01T00:00:00.000Z")]
    [InlineData("2017-01-01T00:00:36.250Z")]
    [InlineData("1999-12-31T23:59:50.000125Z")]
    public void UtcIsWrittenAsItWasRead(string text) => Assert.Equal(text, IsoTime.Format(IsoTime.Parse(text)));

    [Fact]
    public void TheExactFormKeepsEveryBit()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            var epoch = Epoch.FromTdbSeconds(random.NextUniform(-1e9, 2e9));
            Assert.Equal(epoch, IsoTime.Parse(IsoTime.FormatExact(epoch)));
        }
    }

    [Theory]
    [InlineData("2027-03-12T00:00:00.123456789Z", "2027-03-12T00:00:00.123456790Z", "Utc")]
    [InlineData("2016-12-31T23:59:60.999999999Z", "2017-01-01T00:00:00.000Z", "Utc")]
    [InlineData("2150-07-01T23:59:59.000000001 TAI", "2150-07-01T23:59:59.000000002 TAI", "Tai")]
    [InlineData("1969-07-20T20:17:39.999999999 TT", "1969-07-20T20:17:40.000 TT", "Tt")]
    [InlineData("1600-01-01T00:00:00.000000003 TDB", "1600-01-01T00:00:00.000000004 TDB", "Tdb")]
    public void ANanosecondIsResolvedInEveryScale(string first, string next, string scale)
    {
        Assert.Equal(1e-9, Epoch.Parse(next).SecondsSince(Epoch.Parse(first)), 1e-15);
        Assert.True(Epoch.Parse(first) < Epoch.Parse(next));
        Assert.Equal(first, IsoTime.FormatExact(Epoch.Parse(first), Enum.Parse<TimeScale>(scale)));
    }

    [Fact]
    public void UtcAndTaiDifferByWholeSecondsExactly() =>
        Assert.Equal(Epoch.Parse("2027-03-12T00:00:37.000000001 TAI"), Epoch.Parse("2027-03-12T00:00:00.000000001Z"));

    [Fact]
    public void AMillionSmallStepsDoNotDrift()
    {
        Epoch start = Epoch.Parse("2027-03-12T00:00:00 TDB"), end = start;
        for (int step = 0; step < 1_000_000; step++)
        {
            end = end.PlusSeconds(0.1);
        }

        Assert.Equal(Epoch.Parse("2027-03-13T03:46:40 TDB"), end);
        Assert.Equal(start, start.PlusSeconds(-1234.567890123).PlusSeconds(1234.567890123));
    }

    [Fact]
    public void TheEndsOfTimeStayInOrder()
    {
        Epoch never = Epoch.FromTdbSeconds(double.MaxValue), always = Epoch.FromTdbSeconds(double.MinValue);

        Assert.True(always < Paper.Start && Paper.Start < never && Paper.Start.PlusSeconds(double.PositiveInfinity) > never);
        Assert.Equal(double.MaxValue, never.PlusSeconds(0.5).TdbSeconds);
        Assert.StartsWith("J2000+", never.ToString());
    }

    /// <summary>The Earth moves 0.3 mm in 10 ns, and its barycentric place is rounded to 0.03 mm.</summary>
    [Fact]
    public void KernelsAndTablesTellNanosecondsApart()
    {
        Epoch epoch = Epoch.Parse("2027-03-12T01:02:03.123456789Z");
        StateVector earth = Ephemeris.Bundled.Barycentric(Body.Earth, epoch);
        Vec3 laterKm = Ephemeris.Bundled.Barycentric(Body.Earth, epoch.PlusSeconds(3e-8)).PositionKm;
        Near.Equal(3e-8 * earth.VelocityKmS, laterKm - earth.PositionKm, 1.5e-7);

        StateVector[] states = [new(default, Vec3.UnitX), new(Vec3.UnitX, Vec3.UnitX)];
        var table = new StateTable([epoch, epoch.PlusSeconds(1)], states, Interpolation.Hermite, 2);
        Assert.Equal(1e-9, table.At(epoch.PlusSeconds(1e-9)).PositionKm.X, 1e-15);
    }

    [Fact]
    public void StoredEpochsKeepTheNanosecondAndEarlierOnesReadAsBefore()
    {
        static Epoch Read(string json) => JsonSerializer.Deserialize<Epoch>(json, StoredJson.Compact);
        Epoch[] epochs =
        [
            Epoch.Parse("2027-03-12T00:00:00.5 TDB"), Epoch.Parse("2027-03-12T00:00:00.000000001Z"), Epoch.Parse("1990-01-01T00:00:00.3Z"),
            Paper.Start, Epoch.FromTdbSeconds(-1e-9), Epoch.FromTdbSeconds(double.MaxValue),
        ];

        Assert.All(epochs, epoch => Assert.Equal(epoch, Read(JsonSerializer.Serialize(epoch, StoredJson.Compact))));
        Assert.Equal(858081669.1855236, Read("858081669.1855236").TdbSeconds);
        Assert.Equal(Read("858081669.1855236"), Epoch.Parse("2027-03-12T00:01:09.185523629188538 TDB"));
    }

    [Theory]
    [InlineData("03/04/2027", "not an ISO 8601 time")]
    [InlineData("2027-02-30T00:00:00Z", "not in the calendar")]
    [InlineData("2018-12-31T23:59:60Z", "leap seconds")]
    [InlineData("2016-12-31T23:59:60 TT", "leap seconds")]
    [InlineData("2027-03-12T00:00:00Z TDB", "both")]
    [InlineData("2027-03-12T00:00:00 GPS", "not an ISO 8601 time")]
    [InlineData("1969-07-20T20:17:00Z", "before 1972")]
    public void ABadTimeIsExplained(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => IsoTime.Parse(text)).Message);
}
