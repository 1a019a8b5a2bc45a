using System.Collections.Frozen;

namespace Vbn.Core.Bodies;

/// <summary>
/// The bodies that are known without being described. Each GM is DE405's, and includes the moons of every planet but the Earth.
/// Figures and spins are the IAU's (Archinal et al. 2011).
/// </summary>
internal static class BodyTable
{
    private const double De405AuKm = 149_597_870.691;
    private const double EarthMoonGm = 8.997011346712499e-10, EarthMoonMassRatio = 81.30056;

    public static IReadOnlyList<BodyProperties> Rows { get; } =
    [
        new(10, "sun")
        {
            Parent = null,
            GmKm3S2 = FromDe405(2.959122082855911e-4),
            Figure = Ellipsoid.Sphere(696_000),
        },
        new(199, "mercury")
        {
            GmKm3S2 = FromDe405(4.912547451450812e-11),
            Gravity = new OblateField(5.03e-5, 2440),
            Figure = Ellipsoid.Spheroid(2440.53, 2438.26, 2439.4),
            Spin = new(281.0097, 61.4143, 329.5469, 6.1385025) { PoleRaDegPerCentury = -0.0328, PoleDecDegPerCentury = -0.0049 },
            Photometry = PhaseLaws.Mercury,
            Surface = new(ReliefKm: 1.5),
        },
        new(299, "venus")
        {
            GmKm3S2 = FromDe405(7.243452486162703e-10),
            Gravity = new OblateField(4.404e-6, 6051.8),
            Figure = Ellipsoid.Sphere(6051.8),
            Spin = new(272.76, 67.16, 160.2, -1.4813688),
            Photometry = PhaseLaws.Venus,
            Surface = new(ReliefKm: 3, AirKm: 20, CloudKm: 70),
        },
        new(399, "earth")
        {
            GmKm3S2 = FromDe405(EarthMoonGm * EarthMoonMassRatio / (1 + EarthMoonMassRatio)),
            Gravity = new OblateField(1.08263e-3, 6378.1366),
            Figure = Ellipsoid.Spheroid(6378.1366, 6356.7519, 6371.0),
            Spin = new(0, 90, 190.147, 360.9856235) { PoleRaDegPerCentury = -0.641, PoleDecDegPerCentury = -0.557 },
            Photometry = PhaseLaws.Earth,
            Surface = new(ReliefKm: 3, AirKm: 25) { IsAirClear = true },
        },
        new(301, "moon")
        {
            GmKm3S2 = FromDe405(EarthMoonGm / (1 + EarthMoonMassRatio)),
            Gravity = new OblateField(2.033e-4, 1738),
            Figure = Ellipsoid.Sphere(1737.4),
            Spin = new(269.9949, 66.5392, 38.3213, 13.17635815)
            {
                PoleRaDegPerCentury = 0.0031,
                PoleDecDegPerCentury = 0.013,
                Nutation = new(125.045, -0.0529921, -3.8787, 1.5419, 3.561),
            },
            Photometry = PhaseLaws.Moon,
            Surface = new(ReliefKm: 2),
            Parent = Body.Earth,
        },
        new(3, "earth-moon") { GmKm3S2 = FromDe405(EarthMoonGm) },
        new(499, "mars")
        {
            GmKm3S2 = FromDe405(9.549535105779258e-11),
            Gravity = new OblateField(1.9566e-3, 3396),
            Figure = Ellipsoid.Spheroid(3396.19, 3376.2, 3389.5),
            Spin = new(317.68143, 52.8865, 176.63, 350.89198226) { PoleRaDegPerCentury = -0.1061, PoleDecDegPerCentury = -0.0609 },
            Photometry = PhaseLaws.Mars,
            Surface = new(ReliefKm: 2.5, AirKm: 12) { IsAirClear = true },
        },
        new(599, "jupiter")
        {
            GmKm3S2 = FromDe405(2.8253459095242264e-7),
            Gravity = new OblateField(1.46965e-2, 71_492),
            Figure = Ellipsoid.Spheroid(71_492, 66_854, 69_911),
            Spin = new(268.056595, 64.495303, 284.95, 870.536) { PoleRaDegPerCentury = -0.006499, PoleDecDegPerCentury = 0.002413 },
            Photometry = PhaseLaws.Jupiter,
            Surface = new(ReliefKm: 50, AirKm: 100),
        },
        new(699, "saturn")
        {
            GmKm3S2 = FromDe405(8.459715185680659e-8),
            Gravity = new OblateField(1.62907e-2, 60_330),
            Figure = Ellipsoid.Spheroid(60_268, 54_364, 58_232),
            Spin = new(40.589, 83.537, 38.9, 810.7939024) { PoleRaDegPerCentury = -0.036, PoleDecDegPerCentury = -0.004 },
            Photometry = PhaseLaws.Saturn,
            Surface = new(ReliefKm: 80, AirKm: 200),
            Outline = Outline.Ringed,
        },
        new(799, "uranus")
        {
            GmKm3S2 = FromDe405(1.2920249167819694e-8),
            Gravity = new OblateField(3.5107e-3, 25_559),
            Figure = Ellipsoid.Spheroid(25_559, 24_973, 25_362),
            Spin = new(257.311, -15.175, 203.81, -501.1600928),
            Photometry = PhaseLaws.Uranus,
            Surface = new(ReliefKm: 40, AirKm: 80),
        },
        new(899, "neptune")
        {
            GmKm3S2 = FromDe405(1.5243589007842763e-8),
            Gravity = new OblateField(3.4084e-3, 25_225),
            Figure = Ellipsoid.Spheroid(24_764, 24_341, 24_622),
            Spin = new(299.36, 43.46, 253.18, 536.3128492) { Nutation = new(357.85, 52.316 / 36_525, 0.7, -0.51, -0.48) },
            Photometry = PhaseLaws.Neptune,
            Surface = new(ReliefKm: 40, AirKm: 80),
        },
        new(999, "pluto")
        {
            GmKm3S2 = FromDe405(2.1886997654259697e-12),
            Figure = Ellipsoid.Sphere(1188.3),
            Spin = new(132.993, -6.163, 302.695, 56.3625225),
            Photometry = PhaseLaws.Bowell(-1.0),
            Surface = new(ReliefKm: 1.5),
        },
        Satellite(401, "phobos", Ellipsoid.Triaxial(13, 11.4, 9.1), 11.8, null) with { Outline = Outline.Irregular },
        Satellite(402, "deimos", Ellipsoid.Triaxial(7.8, 6, 5.1), 12.89, null) with { Outline = Outline.Irregular },
        Satellite(501, "io", Ellipsoid.Triaxial(1829.4, 1819.4, 1815.7), -1.68, new(268.05, 64.5, 200.39, 203.4889538)),
        Satellite(502, "europa", Ellipsoid.Triaxial(1562.6, 1560.3, 1559.5), -1.41, new(268.08, 64.51, 36.022, 101.3747235)),
        Satellite(503, "ganymede", Ellipsoid.Sphere(2631.2), -2.09, new(268.2, 64.57, 44.064, 50.3176081)),
        Satellite(504, "callisto", Ellipsoid.Sphere(2410.3), -1.05, new(268.72, 64.83, 259.51, 21.5710715)),
        Satellite(601, "mimas", Ellipsoid.Triaxial(207.8, 196.7, 190.6), 3.3,
            new(40.66, 83.52, 333.46, 381.994555) { Nutation = new(316.45, 506.2 / 36_525, 0, 0, -44.85) }),
        Satellite(602, "enceladus", Ellipsoid.Triaxial(256.6, 251.4, 248.3), 2.1, new(40.66, 83.52, 6.32, 262.7318996)),
        Satellite(603, "tethys", Ellipsoid.Triaxial(538.4, 528.3, 526.3), 0.6, new(40.66, 83.52, 8.95, 190.6979085)),
        Satellite(604, "dione", Ellipsoid.Triaxial(563.4, 561.3, 559.6), 0.8, new(40.66, 83.52, 357.6, 131.5349316)),
        Satellite(605, "rhea", Ellipsoid.Triaxial(765, 763.1, 762.4), 0.1, new(40.38, 83.55, 235.16, 79.6900478)),
        Satellite(606, "titan", Ellipsoid.Triaxial(2575.15, 2574.78, 2574.47), -1.28,
            new(39.4827, 83.4279, 186.5855, 22.5769768)) with { Surface = new(ReliefKm: 10, AirKm: 100, CloudKm: 250) },
        Satellite(608, "iapetus", Ellipsoid.Triaxial(745.7, 745.7, 712.1), 1.5,
            new(318.16, 75.03, 355.2, 4.5379572) { PoleRaDegPerCentury = -3.949, PoleDecDegPerCentury = -1.143 })
            with { Surface = new(ReliefKm: 4) },
        Satellite(703, "titania", Ellipsoid.Sphere(788.9), 1.02, new(257.43, -15.1, 77.74, -41.3514316)),
        Satellite(704, "oberon", Ellipsoid.Sphere(761.4), 1.23, new(257.43, -15.1, 6.77, -26.7394932)),
        Satellite(801, "triton", Ellipsoid.Sphere(1352.6), -1.24, null),
    ];

    private static FrozenDictionary<int, BodyProperties> ByNumber { get; } = Rows.ToFrozenDictionary(row => row.NaifId);

    /// <summary>A body that is not listed is a point without mass or name.</summary>
    public static BodyProperties Find(int naifId) => ByNumber.TryGetValue(naifId, out BodyProperties? row) ? row : new(naifId, null);

    public static BodyProperties? Named(string name) =>
        Rows.FirstOrDefault(row => name.Equals(row.Name, StringComparison.OrdinalIgnoreCase));

    private static double FromDe405(double gmAu3PerDay2) =>
        gmAu3PerDay2 * Math.Pow(De405AuKm, 3) / (Constants.SecondsPerDay * Constants.SecondsPerDay);

    /// <param name="absoluteMagnitude">V when full, 1 au from the Sun and from the observer.</param>
    private static BodyProperties Satellite(int naifId, string name, Ellipsoid figure, double absoluteMagnitude, Spin? spin) =>
        new(naifId, name)
        {
            Parent = new(naifId / 100 * 100 + 99),
            Figure = figure,
            Spin = spin,
            Photometry = PhaseLaws.Bowell(absoluteMagnitude),
            Surface = new(ReliefKm: 1),
        };
}
