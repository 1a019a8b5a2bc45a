using Vbn.Core;
using Vbn.Core.Time;

namespace Vbn.Benchmarks;

/// <summary>The mistakes that users make, each at three sizes.</summary>
internal static class Mistakes
{
    /// <summary>Six legs of the reference cruise, with three frames of each planet on each.</summary>
    public const string Scenario = "earth-mars-precise";

    public static readonly string[] Schedule = ["schedule.legs=6", "schedule.interval_s=1800"];

    private static readonly string[] NoStars = ["sky.star_magnitude_limit=-2", "truth.tracker_sigma_arcsec=2"];

    /// <summary>The sky of the paper, which its profile is made for.</summary>
    private static readonly string[] Points =
        ["profile=paper", "sky.discs=false", "sky.moon=false", "sky.parallax=false", "precise.phase=false"];

    private static readonly string[] PaperProfile = ["--profile", "paper"];

    public static IEnumerable<Mistake> Clean() =>
    [
        new("none", "precise profile", ""),
        new("none", "paper profile, on points", "") { Scenario = Points },
        new("none", "no stars, a 2″ tracker", "") { Scenario = NoStars },
    ];

    public static IEnumerable<Mistake> All() =>
    [
        .. Sizes([20, 40, 80], gain => new("an 8-bit camera, with the Moon beside the Earth", $"{gain} e⁻/DN", "wrong_beacon")
        {
            Scenario =
            [
                "camera.saturation=255", $"detector.gain_e_per_dn={gain}", "detector.bias_dn=10", $"detector.read_noise_e={1.5 * gain}",
                "schedule.coast_days=18", "schedule.legs=3",
            ],
        }),
        Quaternions("scalar-last", (w, x, y, z) => [x, y, z, w]),
        Quaternions("camera to ICRF", (w, x, y, z) => [-w, x, y, z]),
        Quaternions("both", (w, x, y, z) => [x, y, z, -w]),
        .. Sizes([10, 30, 300], arcsec => new("a misaligned tracker, with stars", $"{arcsec}″", "alignment")
        {
            Scenario = ["truth.tracker_sigma_arcsec=2", Misalignment(arcsec)],
        }),
        .. Sizes([10, 30, 300], arcsec => new("a misaligned tracker, no stars", $"{arcsec}″", "alignment")
        {
            Scenario = [.. NoStars, Misalignment(arcsec)],
        }),
        .. Sizes([1800, 900, 450], intervalS => new("the paper profile on lit planets", $"a frame each {intervalS} s", "phase")
        {
            Scenario = [$"schedule.interval_s={intervalS}"],
            Arguments = _ => PaperProfile,
        }),
        .. Sizes([10, 15, 20], days => new("the same, sparser, recovering after two", $"{days}-day coasts", "phase")
        {
            Scenario = ["schedule.interval_s=3600", $"schedule.coast_days={days}"],
            Arguments = _ => [.. PaperProfile, "--set", "filter.recover_after=2"],
        }),
        .. Sizes([0.3, 0.5, 2], percent => new("the focal length off", $"{percent}%", "camera")
        {
            Scenario = [$"truth.focal_error={percent / 100}"],
        }),
        .. Sizes([0.03, 0.3, 1], percent => new("the same in the paper profile", $"{percent}%", "camera")
        {
            Scenario = [.. Points, $"truth.focal_error={percent / 100}", "pointing.bias_sigma_deg=2"],
        }),
        .. Sizes([2, 5, 20], px => new("the principal point off", $"{px} px", "camera")
        {
            Scenario = [$"truth.cx_error_px={0.6 * px}", $"truth.cy_error_px={-0.8 * px}"],
        }),
        StartAs("Earth-centred", (set, state) => state - set.Heliocentric(Body.Earth)),
        StartAs("on ecliptic axes", (_, state) => Rotation.EclipticToIcrf.Inverse() * state),
        StartAs("barycentric", (set, state) => state - set.Heliocentric(Body.Barycentre)),
        .. Sizes([10, 100, 1000], sigmas => new("the start too far off", $"{sigmas}σ", "start")
        {
            Arguments = set => Start(set.Start + new StateVector(
                sigmas * set.StartSigmaKm * new Vec3(0.6, 0, 0.8), sigmas * set.StartSigmaKmS * new Vec3(0, -0.1, 0))),
        }),
        .. Sizes([69, 3600, 86_400], seconds => new("the clock ahead", $"{seconds:N0} s", "clock")
        {
            Scenario = [$"truth.clock_offset_s={seconds}"],
        }),
        .. Sizes([0.5, 3.7, 30], mS => new("a burn that is not listed", $"{mS} m/s", "manoeuvre")
        {
            Scenario = [$"truth.manoeuvres.one={{ epoch = \"2027-04-07 TDB\", delta_v_m_s = [{0.6 * mS}, {-0.48 * mS}, {0.64 * mS}] }}"],
        }),
        .. Sizes([1.5, 3, 10], times => new("radiation pressure too weak", $"{times} times", "forces")
        {
            Scenario = [$"truth.radiation_pressure_error={times - 1}"],
        }),
        .. Sizes([10, 3, 1], every => new("frames listed again, 5 s later", $"1 in {every}", "duplicates")
        {
            Frames = rows => rows.SelectMany((row, index) => index % every == 0 ? [row, Copy(row)] : new[] { row }),
        }),
    ];

    private static IEnumerable<Mistake> Sizes(double[] sizes, Func<double, Mistake> atSize) => sizes.Select(atSize);

    private static string Misalignment(double arcsec) => $"truth.tracker_alignment_arcsec=[{0.8 * arcsec}, {-0.6 * arcsec}, 0]";

    private static string[] Copy(string[] row) => [RenderedSet.CopyPrefix + row[0], IsoTime.Format(Epoch.Parse(row[1]).PlusSeconds(5))];

    private static Mistake Quaternions(string size, Func<double, double, double, double, double[]> written) =>
        new("quaternions in another convention, no stars", size, "quaternion_order")
        {
            Scenario = NoStars,
            Frames = rows => rows.Select(row =>
            {
                double[] parts = Array.ConvertAll(row[2..6], double.Parse);
                return (string[])[row[0], row[1], .. written(parts[0], parts[1], parts[2], parts[3]).Select(part => $"{part}"), row[6]];
            }),
        };

    private static Mistake StartAs(string size, Func<RenderedSet, StateVector, StateVector> written) =>
        new("the start in another frame", size, "start") { Arguments = set => Start(written(set, set.Start)) };

    private static string[] Start(StateVector state)
    {
        static string List(Vec3 vector) => $"[{vector.X:R}, {vector.Y:R}, {vector.Z:R}]";
        return
        [
            "--set", $"initial_state.position_km={List(state.PositionKm)}",
            "--set", $"initial_state.velocity_km_s={List(state.VelocityKmS)}",
        ];
    }
}
