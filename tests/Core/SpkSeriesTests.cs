using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Ephemerides.Spk;

namespace Vbn.Tests;

/// <summary>The SPK types that hold series, and kernels together. They are made as NAIF's SPK Required Reading lays them out.</summary>
public class SpkSeriesTests
{
    private const double RadiusKm = 7000, RateRadS = 1e-3;
    private const int EclipticFrame = 17;

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void ChebyshevRecordsFollowAnOrbit(int type, bool isBigEndian)
    {
        const int Records = 5;
        const double StartS = -300, IntervalS = 1500;
        List<double> words = [];
        for (int record = 0; record < Records; record++)
        {
            double middleS = StartS + (record + 0.5) * IntervalS;
            words.AddRange(middleS, IntervalS / 2);
            for (int component = 0; component < (type == 2 ? 3 : 6); component++)
            {
                words.AddRange(ChebyshevCoefficients(time => Orbit(middleS + time * IntervalS / 2).ToArray()[component]));
            }
        }

        words.AddRange(StartS, IntervalS, words.Count / Records, Records);
        AssertOrbit(Open(MadeKernel.Bytes(type, isBigEndian, 7200, [.. words])), [0, 1199.9, 1200, 1200.1, 4321, 7200]);
    }

    /// <summary>The position stands still, so only a velocity that is not its slope can be other than zero.</summary>
    [Fact]
    public void Type3HasItsOwnSeriesForTheVelocity()
    {
        double[] words = [5, 5, 1, 0, 2, 0, 3, 0, 4, 10, 5, 20, 6, 30, 0, 10, 14, 1];
        StateVector state = Open(MadeKernel.Bytes(3, false, 10, words)).StateFromCentre(Epoch.FromTdbSeconds(7.5));
        Assert.Equal(new StateVector(new(1, 2, 3), new(9, 15, 21)), state);
    }

    [Theory]
    [InlineData(1, 15, false)]
    [InlineData(1, 15, true)]
    [InlineData(21, 20, false)]
    [InlineData(21, 25, true)]
    public void DifferenceRecordsFollowAnOrbit(int type, int maxTerms, bool isBigEndian)
    {
        // More than 100 records, so that the segment has a directory.
        double[] endsS = [.. Enumerable.Range(1, 120).Select(StepTimeS)];
        IEnumerable<double> records = Enumerable.Range(1, endsS.Length).SelectMany(step => DifferenceRecord(step, maxTerms));
        double[] trailer = type == 21 ? [maxTerms, endsS.Length] : [endsS.Length];
        byte[] kernel = MadeKernel.Bytes(type, isBigEndian, endsS[^1], [.. records, .. endsS, endsS[99], .. trailer]);
        AssertOrbit(Open(kernel), [0, 13.5, endsS[7], 2222.2, 5025, endsS[^1]]);
    }

    [Fact]
    public void AStateIsChainedThroughItsCentresAndTurnedFromTheEcliptic()
    {
        Segment moon = Open(Fixed(new(1000, 0, 0), target: 401, centre: 499));
        Segment craft = Open(Fixed(new(0, 1000, 0), target: -7, centre: 401, frame: EclipticFrame));
        Ephemeris ephemeris = Ephemeris.Bundled.With([craft, moon]);
        Epoch epoch = Epoch.FromTdbSeconds(50);

        // The ecliptic's y axis is 23.44° above the equator.
        StateVector fromMars = ephemeris.Barycentric(new(-7), epoch) - Ephemeris.Bundled.Barycentric(Body.Mars, epoch);
        Near.Equal(new Vec3(1000, 917.482, 397.777), fromMars.PositionKm, 1e-3);
    }

    [Fact]
    public void ALaterKernelWinsWithinItsSpanAndEarlierOnesFillTheRest()
    {
        Segment earlier = Open(Fixed(new(1, 0, 0), Body.Earth.NaifId, endS: 200));
        Segment later = Open(Fixed(new(2, 0, 0), Body.Earth.NaifId, endS: 100));
        Ephemeris ephemeris = Ephemeris.Bundled.With([earlier]).With([later]);
        static Vec3 EarthKm(Ephemeris from, double seconds) => from.Barycentric(Body.Earth, Epoch.FromTdbSeconds(seconds)).PositionKm;

        Assert.Equal(new(2, 0, 0), EarthKm(ephemeris, 50));
        Assert.Equal(new(1, 0, 0), EarthKm(ephemeris, 150));
        Assert.Equal(EarthKm(Ephemeris.Bundled, 250), EarthKm(ephemeris, 250));
    }

    [Fact]
    public void AnotherFrameAndALoopOfCentresAreNamedWhenAStateIsNeeded()
    {
        static string Refusal(params byte[][] kernels)
        {
            Ephemeris ephemeris = Ephemeris.Bundled.With(kernels.Select(Open));
            return Assert.Throws<InputException>(() => ephemeris.Barycentric(new(-7), Epoch.FromTdbSeconds(50))).Message;
        }

        Assert.Contains("the frame B1950", Refusal(Fixed(default, target: -7, frame: 2)));
        Assert.Contains("form a loop", Refusal(Fixed(default, target: -7, centre: -8), Fixed(default, target: -8, centre: -7)));
    }

    /// <summary>A circle that is tilted, so that each axis has its own numbers.</summary>
    private static StateVector Orbit(double seconds)
    {
        (double sin, double cos) = Math.SinCos(RateRadS * seconds);
        Vec3 first = new(0.6, 0, 0.8), second = new(-0.48, 0.8, 0.36);
        return new(RadiusKm * (cos * first + sin * second), RadiusKm * RateRadS * (cos * second - sin * first));
    }

    /// <summary>Of a function from −1 to 1, by the discrete cosine transform.</summary>
    private static IEnumerable<double> ChebyshevCoefficients(Func<double, double> function)
    {
        const int Terms = 14;
        double[] angles = [.. Enumerable.Range(0, Terms).Select(node => Math.PI * (node + 0.5) / Terms)];
        return Enumerable.Range(0, Terms).Select(
            term => (term == 0 ? 1 : 2) * angles.Average(angle => function(Math.Cos(angle)) * Math.Cos(term * angle)));
    }

    private static double StepTimeS(int step) => 50.0 * step + 9 * Math.Sin(step);

    /// <summary>
    /// The step's end, the times back from there to earlier steps, the state, the acceleration's modified divided differences, and how
    /// many of them count on each axis. The rest hold a number that would spoil the result.
    /// </summary>
    private static double[] DifferenceRecord(int step, int maxTerms)
    {
        int[] termsOfAxis = [9, 8, 10];
        double[] timesS = [.. Enumerable.Range(0, termsOfAxis.Max() + 1).Select(back => StepTimeS(step - back))];
        double[] backS = [.. timesS.Skip(1).Select(timeS => timesS[0] - timeS)];

        double DividedDifference(int axis, int first, int last) => first == last
            ? -RateRadS * RateRadS * Orbit(timesS[first]).PositionKm[axis]
            : (DividedDifference(axis, first, last - 1) - DividedDifference(axis, first + 1, last)) / (timesS[first] - timesS[last]);
        double Modified(int axis, int term) =>
            term < termsOfAxis[axis] ? backS.Take(term).Aggregate(DividedDifference(axis, 0, term), (product, back) => product * back) : 99;

        ((double x, double y, double z), (double vx, double vy, double vz)) = Orbit(timesS[0]);
        IEnumerable<double> differences =
            from axis in Enumerable.Range(0, 3) from term in Enumerable.Range(0, maxTerms) select Modified(axis, term);
        return
        [
            timesS[0], .. backS, .. new double[maxTerms - backS.Length], x, vx, y, vy, z, vz,
            .. differences, termsOfAxis.Max() + 1, .. termsOfAxis.Select(terms => (double)terms),
        ];
    }

    /// <summary>A type 2 kernel of a body that stands still.</summary>
    private static byte[] Fixed(Vec3 positionKm, int target, int centre = 0, int frame = 1, double endS = 100)
    {
        double[] words = [endS / 2, endS / 2, positionKm.X, positionKm.Y, positionKm.Z, 0, endS, 5, 1];
        return [.. MadeKernel.Header(2, false, endS, words.Length, target, centre, frame), .. MadeKernel.Reals(false, words)];
    }

    private static Segment Open(byte[] kernel) => Assert.Single(SpkKernel.Read("made.bsp", () => new MemoryStream(kernel)));

    private static void AssertOrbit(Segment segment, double[] timesS) => Assert.All(timesS, seconds =>
    {
        StateVector state = segment.StateFromCentre(Epoch.FromTdbSeconds(seconds));
        Near.Equal(Orbit(seconds).PositionKm, state.PositionKm, 1e-8);
        Near.Equal(Orbit(seconds).VelocityKmS, state.VelocityKmS, 1e-10);
    });
}
