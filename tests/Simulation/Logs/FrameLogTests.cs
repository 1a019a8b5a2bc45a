using Vbn.Core.Random;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Logs;

namespace Vbn.Tests;

public class FrameLogTests
{
    /// <summary>
    /// The block that <see cref="Example"/> was first stored as. Run folders hold such blocks, so it is never made again.
    /// </summary>
    private const string Stored =
        "F9UAAMTv37/cmXWopqDbdAXc6UZgtVAVWXXOf6FcABQVubcap4wqrJm/6G1lixU5mjRZOz05+gUOJ67Ev6hVzExuT+pb+YdPu++knfyoxaq4+PpQ/F+wdMBn"
        + "ir84W/ZoApKf7FhBZFkvYNIUWi6UXLiyo74tPaQkQwwz2T+pAcxUblp7ikgIIYQQIh8AAJSDAABAPQgAADSDdKaBhTepvgIkMz1tdBifNl7znzY6jE8bHff5"
        + "TuRwFqAPlkKO6I8E1YZJYSfhQ/5v/sMB";

    private static readonly Fault Rejection = new(FailureCause.BeaconRejected, "innovation of 6.9 sigma", Body.Mars);
    private static readonly LogKey Key =
        new(["camera"], [Body.Mars], ["optics.defocus_px"], (first, count) => (first, count) == (3, 1) ? [Rejection] : []);

    private static LoggedFrame Example { get; } = new(new(0, Epoch.Parse("2027-03-26T01:02:03.25 TDB"))
    {
        ExposureMs = 400,
        Outcome = AttitudeOutcome.LostInSpace,
        Objects = 61,
        StarsFound = 58,
        StarsMatched = 55,
        Look = new(75, 3.4, 1.2, 2.3),
        StarResidualArcsec = 5.2,
        AttitudeErrorArcsec = 1.5,
        Target = Body.Mars,
        Faults = [Rejection],
        Draws = [("optics.defocus_px", 0.73)],
        Bodies =
        [
            new(Body.Mars)
            {
                Magnitude = -2.41,
                Snr = 3980,
                SunDeg = 161.1,
                SizePx = 0.367,
                EdgePx = -0.2,
                Ellipse = SearchEllipse.WithAxes(new(516.25, 565.125), 2.5, 1.5, Angle.FromDegrees(30)),
                Measured = new(516.69, 565.96),
                Truth = new(516.7, 565.9),
                InnovationSigmas = 6.9,
                CausedRecovery = true,
                Spot = Spot.Cut,
            },
        ],
    })
    {
        Attitude = new(new(0.6, 0, 0.8), Angle.FromDegrees(-100), 54, new(1e-3, 0, 0)),
        Aim = new(Body.Mars, new(new(1.23456789e8, -2, 3), new(4, 5, Math.PI)), new(0, 0.8, 0.6), 7),
        Prediction = new(new(new(100, -200, 300), new(0.01, 0.02, -0.03)), new(400, 500, 600), new(-70, 80, 90)),
    };

    [Fact]
    public void AFrameComesBackWithinItsGrains()
    {
        var log = new FrameLog();
        log.Add(Example, firstFault: 3);
        AssertIsExample(log.Blocks!.Single());
    }

    [Fact]
    public void AStoredBlockStillReadsTheSame() => AssertIsExample(Convert.FromBase64String(Stored));

    [Fact]
    public void ALongSampleGoesOnInASecondBlockAndWhatIsUnknownStaysUnknown()
    {
        var log = new FrameLog();
        int[] numbers = [.. Enumerable.Range(0, FrameLog.BlockFrames + 5)];
        Array.ForEach(numbers, number => log.Add(new(new(number, Paper.Start) { StarsMatched = number }), 0));
        LoggedFrame[] frames = [.. log.Blocks!.SelectMany((block, number) => FrameLog.Unpack(block, number, Key))];
        Assert.Equal(2, log.Blocks!.Length);
        Assert.Equal(numbers, frames.Select(frame => frame.Row.Frame));
        Assert.Equal(numbers, frames.Select(frame => frame.Row.StarsMatched!.Value));
        Assert.All(frames, frame => Assert.True(frame is { Attitude: null, Aim: null, Row: { Objects: null, Look: null, Target: null } }));
    }

    [Fact]
    public void ATableKeepsAnyWholeNumbersExactly()
    {
        var random = new RandomStream(3);
        long[] Row(int row) => [(long)random.NextBits(), row * row, row % 2 == 0 ? long.MinValue : long.MaxValue];
        long[][] rows = [.. Enumerable.Range(0, 300).Select(Row)];
        var table = new PackedTable();
        Array.ForEach(rows, row => Array.ForEach(row, table.NextRow().Add));
        PackedTable back = PackedTable.Unpack(PackedTable.Pack(table)).Single();
        Assert.All(rows, row => Assert.Equal([.. row, 0], new[] { back.NextRow().Take(), back.Take(), back.Take(), back.Take() }));
    }

    private static void AssertIsExample(byte[] block)
    {
        static double?[] Figures(LoggedFrame frame)
        {
            (FrameRow row, BodyRow body) = (frame.Row, frame.Row.Bodies.Single());
            (Vec3 errorKm, Vec3 diagonalKm, Vec3 belowKm) =
                (frame.Prediction!.Error.PositionKm, frame.Prediction.RootDiagonalKm, frame.Prediction.RootBelowKm);
            return
            [
                row.ExposureMs, row.Objects, row.StarsFound, row.StarsMatched, row.Look!.SkyDn, row.Look.NoiseDn, row.Look.WidthPx,
                row.Look.LengthPx, row.StarResidualArcsec, row.AttitudeErrorArcsec, row.Draws.Single().Value, body.Magnitude, body.Snr,
                body.SunDeg, body.SizePx, body.EdgePx, body.Ellipse?.SemiMajorPx, body.Ellipse?.SemiMinorPx, body.InnovationSigmas,
                body.Ellipse?.Orientation.Degrees, frame.Attitude!.Stars, frame.Attitude.RateRadS.X, errorKm.Y, diagonalKm.Z, belowKm.X,
            ];
        }

        LoggedFrame back = FrameLog.Unpack(block, 0, Key).Single();
        Assert.Equal(Figures(Example), Figures(back), (given, kept) => Math.Abs(kept!.Value / given!.Value - 1) < 0.006);
        Assert.Equal((Example.Row.Time, AttitudeOutcome.LostInSpace, Body.Mars), (back.Row.Time, back.Row.Outcome, back.Row.Target));
        Assert.Equal([Rejection], back.Row.Faults);
        Assert.Equal(Example.Aim, back.Aim);
        Near.Equal(Example.Attitude!.Rotation, back.Attitude!.Rotation, 0.2);

        BodyRow mars = back.Row.Bodies[0];
        Assert.Equal((true, Spot.Cut), (mars.CausedRecovery, mars.Spot));
        Near.Equal(new Pixel(516.25, 565.125), mars.Ellipse!.Value.Centre, 1e-3);
        Near.Equal(new Pixel(516.69, 565.96), mars.Measured!.Value, 1e-3);
        Near.Equal(new Pixel(516.7, 565.9), mars.Truth!.Value, 1e-3);
    }
}
