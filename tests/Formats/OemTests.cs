using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Time;
using Vbn.Formats.Trajectories;

namespace Vbn.Tests;

public class OemTests : Sandbox
{
    /// <summary>In the first segment x = t³, with t in seconds, and the rates are all zero.</summary>
    private const string Message = """
        CCSDS_OEM_VERS = 2.0
        CREATION_DATE = 2027-01-01T00:00:00
        ORIGINATOR = TEST

        META_START
        OBJECT_NAME = PROBE
        CENTER_NAME = MARS BARYCENTER
        REF_FRAME = ICRF
        TIME_SYSTEM = TDB
        USEABLE_START_TIME = 2027-03-12T00:00:01
        USEABLE_STOP_TIME = 2027-03-12T00:00:02.5
        INTERPOLATION = LAGRANGE
        INTERPOLATION_DEGREE = 3
        META_STOP
        COMMENT A remark among the states.
        2027-03-12T00:00:00 0 0 0 0 0 0
        2027-03-12T00:00:01 1 0 0 0 0 0
        2027-03-12T00:00:02 8 0 0 0 0 0
        2027-03-12T00:00:03 2.7D+01 0 0 0 0 0
        COVARIANCE_START
        EPOCH = 2027-03-12T00:00:03
        3.3e-04
        4.6e-04 6.7e-04
        COVARIANCE_STOP

        META_START
        OBJECT_NAME = PROBE
        CENTER_NAME = EARTH
        REF_FRAME = ECLIPJ2000
        TIME_SYSTEM = UTC
        META_STOP
        2027-03-13T00:00:00Z 0 1000 0 1 0 0 7 8 9
        """;

    private static readonly Epoch Midnight = IsoTime.Parse("2027-03-12 TDB");

    [Fact]
    public void EachSegmentHasItsOwnCentreAxesAndSpan()
    {
        Segment[] segments = Read(Message);
        Assert.Equal([4, 399], segments.Select(segment => segment.Centre.NaifId));
        Assert.Equal((1, 2.5), (segments[0].Start.SecondsSince(Midnight), segments[0].End.SecondsSince(Midnight)));

        // The ecliptic's y axis is 23.44° above the equator.
        StateVector state = segments[1].StateFromCentre(segments[1].Start);
        Near.Equal(new Vec3(0, 917.482, 397.777), state.PositionKm, 1e-3);
        Near.Equal(Vec3.UnitX, state.VelocityKmS, 1e-12);
    }

    /// <summary>At t = 1.25: the cubic itself; the line from 1 to 8; and the cubic from 1 to 8 that is level at both ends.</summary>
    [Theory]
    [InlineData("LAGRANGE", 3, 1.953125)]
    [InlineData("LAGRANGE", 1, 2.75)]
    [InlineData("HERMITE", 3, 2.09375)]
    public void TheStatedInterpolationIsUsed(string method, int degree, double expectedKm)
    {
        Segment segment = Read(Message.Replace("LAGRANGE", method).Replace("DEGREE = 3", $"DEGREE = {degree}"))[0];
        Assert.Equal(expectedKm, segment.StateFromCentre(Midnight.PlusSeconds(1.25)).PositionKm.X, 1e-12);
    }

    /// <summary>TAI is 37 s ahead of UTC, GPS is 19 s behind TAI, and TT is 32.184 s ahead of it.</summary>
    [Theory]
    [InlineData("UTC", 0)]
    [InlineData("GPS", -18)]
    [InlineData("TAI", -37)]
    [InlineData("TT", -69.184)]
    public void EachTimeSystemHasItsOffset(string system, double laterS) => Assert.Equal(
        laterS, Read(Message.Replace("= UTC", $"= {system}"))[1].Start.SecondsSince(IsoTime.Parse("2027-03-13T00:00:00Z")), 1e-6);

    [Theory]
    [InlineData("PROBE\nCENTER_NAME = EARTH", "LANDER\nCENTER_NAME = EARTH", "more than one object")]
    [InlineData("REF_FRAME = ECLIPJ2000\n", "", "line 26: the segment has no REF_FRAME")]
    [InlineData(" 7 8 9", " 7 8", "line 32: the row has 9 items")]
    public void WhatCannotBeHonouredIsRefused(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Message.Replace(good, bad))).Message);

    private Segment[] Read(string text) => TrajectoryFile.Read(Write("a.oem", text));
}
