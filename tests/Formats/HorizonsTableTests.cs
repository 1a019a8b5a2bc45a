using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Time;
using Vbn.Formats.Trajectories;

namespace Vbn.Tests;

public class HorizonsTableTests : Sandbox
{
    private const double AuKm = 149_597_870.7;

    private const string Table = """
        *******************************************************************************
        Target body name: Probe (spacecraft) (-999)       {source: probe_merged}
        Center body name: Solar System Barycenter (0)     {source: DE441}
        Center-site name: BODY CENTER
        *******************************************************************************
        Output units    : AU-D
        Output type     : GEOMETRIC cartesian states
        Reference frame : Ecliptic of J2000.0
        *******************************************************************************
                    JDTDB,            Calendar Date (TDB),     X,    Y,    Z,    VX,    VY,    VZ,   LT,
        *******************************************************************************
        $$SOE
        2461476.500000000, A.D. 2027-Mar-12 00:00:00.0000, 1.5E+00, 1.0E+00, 0.0E+00, 0.0E+00, 0.0E+00, 1.0E-02, 7.0E-03,
        2461477.500000000, A.D. 2027-Mar-13 00:00:00.0000, 1.5E+00, 1.0E+00, 1.0E-02, 0.0E+00, 0.0E+00, 1.0E-02, 7.0E-03,
        $$EOE
        """;

    /// <summary>The sine and cosine of the obliquity, 84381.448″, are 0.397777156 and 0.917482062.</summary>
    [Theory]
    [InlineData(",", ",")]
    [InlineData(",", "\t")]
    [InlineData("Ecliptic of J2000.0", "ICRF/J2000.0\nCoordinate systm: Ecliptic and Mean Equinox of Reference Epoch")]
    public void AnEclipticTableInAuAndDaysGivesIcrfInKmAndSeconds(string written, string edited)
    {
        Segment segment = Read(Table.Replace(written, edited));
        StateVector state = segment.StateFromCentre(segment.Start);
        Near.Equal(AuKm * new Vec3(1.5, 0.917482062, 0.397777156), state.PositionKm, 0.1);
        Near.Equal(0.01 * AuKm / 86_400 * new Vec3(0, -0.397777156, 0.917482062), state.VelocityKmS, 1e-7);
    }

    [Fact]
    public void AnEquatorialTableInKmIsTakenAsItStands()
    {
        Segment segment = Read(Table.Replace("AU-D", "KM-S").Replace("Ecliptic of J2000.0", "ICRF"));
        Assert.Equal(new StateVector(new(1.5, 1, 0), new(0, 0, 0.01)), segment.StateFromCentre(segment.Start));
    }

    /// <summary>TT is 69.184 s ahead of UTC, and TDB is 1.5 ms ahead of TT in mid-March.</summary>
    [Theory]
    [InlineData("JDCT", 0)]
    [InlineData("JDTT", 0.0015)]
    [InlineData("JDUT", 69.1855)]
    public void TheTimeScaleIsThatOfTheJulianDate(string column, double laterS) =>
        Assert.Equal(laterS, Read(Table.Replace("JDTDB", column)).Start.SecondsSince(IsoTime.Parse("2027-03-12 TDB")), 1e-4);

    [Fact]
    public void TheCentreIsKeptAndABarycentreWithItsEphemeris()
    {
        Segment barycentric = Read(Table);
        Segment geocentric = Read(Table.Replace("Solar System Barycenter (0)", "Earth (399)").Replace("BODY CENTER", "GEOCENTRIC"));
        Assert.Equal((Body.Barycentre, "DE441"), (barycentric.Centre, barycentric.BarycentreOf));
        Assert.Equal((Body.Earth, null), (geocentric.Centre, geocentric.BarycentreOf));
    }

    [Theory]
    [InlineData("Ecliptic of J2000.0", "Ecliptic of B1950.0", "line 8: the frame is Ecliptic of B1950.0")]
    [InlineData("Ecliptic of J2000.0", "ICRF, Earth true equator of date", "line 8: the frame is")]
    [InlineData("cartesian states", "osculating elements", "line 7: the table holds GEOMETRIC osculating elements")]
    [InlineData("AU-D", "M-S", "line 6: the units are M-S")]
    [InlineData("Output units", "Units", "there is no 'Output units' line")]
    [InlineData("JDTDB", "Date", "no JDTDB, JDTT or JDUT column")]
    [InlineData("VZ,", "RG,", "line 13: the row has no VZ")]
    [InlineData("   LT,", "", "line 13: the row's cells do not match")]
    [InlineData("2027-Mar-13", "2027-03-13", "line 14: the row has no date")]
    public void WhatCannotBeHonouredIsRefusedWithItsLine(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Table.Replace(good, bad))).Message);

    private Segment Read(string text) => Assert.Single(TrajectoryFile.Read(Write("table.txt", text)));
}
