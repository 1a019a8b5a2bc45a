using System.Collections.Frozen;

namespace Vbn.Core.Bodies;

/// <summary>
/// The bodies that are known without being described. Each GM is that of NAIF's gm_de440.tpc, and includes the moons of every planet
/// but the Earth. Figures are the IAU's. The errors of place and the constants of Kaula's rule are round figures.
/// </summary>
internal static class BodyTable
{
    /// <summary>It gives a second degree like that of Titan's or Ganymede's tidal bulge.</summary>
    private const double SatelliteKaulaConstant = 1e-4;

    public static IReadOnlyList<BodyProperties> Rows { get; } = WithSpins(
    [
        new(10, "sun")
        {
            Parent = null,
            GmKm3S2 = 132_712_440_041.27942,
            Figure = Ellipsoid.Sphere(696_000),
        },
        new(199, "mercury")
        {
            GmKm3S2 = 22_031.8685514,
            Gravity = new ZonalField(2440, 5.03e-5),
            KaulaConstant = 4e-5,
            PlaceSigmaKm = 0.3,
            Figure = Ellipsoid.Spheroid(2440.53, 2438.26, 2439.4),
            Photometry = PhaseLaws.Mercury,
            ColourBv = 0.97,
            Surface = new(ReliefKm: 1.5),
        },
        new(299, "venus")
        {
            GmKm3S2 = 324_858.592,
            Gravity = new ZonalField(6051.8, 4.404e-6),
            KaulaConstant = 1.2e-5,
            PlaceSigmaKm = 0.2,
            Figure = Ellipsoid.Sphere(6051.8),
            Photometry = PhaseLaws.Venus,
            ColourBv = 0.7,
            Surface = new(ReliefKm: 3, AirKm: 20, CloudKm: 70),
        },
        new(399, "earth")
        {
            GmKm3S2 = 398_600.43550702266,
            Gravity = new ZonalField(6378.1366, 1.08263e-3),
            KaulaConstant = 1e-5,
            PlaceSigmaKm = 0.2,
            Figure = Ellipsoid.Spheroid(6378.1366, 6356.7519, 6371.0),
            Photometry = PhaseLaws.Earth,
            ColourBv = 0.47,
            Surface = new(ReliefKm: 3, AirKm: 25) { IsAirClear = true },
        },
        new(301, "moon")
        {
            GmKm3S2 = 4902.8001184575496,
            Gravity = new ZonalField(1738, 2.033e-4),
            KaulaConstant = 2e-4, // LP165P has that from degree 10, and half of it at degrees 2 to 4
            KaulaDegree = 10,
            PlaceSigmaKm = 0.001,
            Figure = Ellipsoid.Sphere(1737.4),
            Photometry = PhaseLaws.Moon,
            ColourBv = 0.92,
            Surface = new(ReliefKm: 2),
            Parent = Body.Earth,
        },
        new(3, "earth-moon") { GmKm3S2 = 403_503.23562548019 },
        new(499, "mars")
        {
            GmKm3S2 = 42_828.375815756102,
            Gravity = new ZonalField(3396, 1.9566e-3),
            KaulaConstant = 1.5e-4,
            PlaceSigmaKm = 0.3,
            Figure = Ellipsoid.Spheroid(3396.19, 3376.2, 3389.5),
            Photometry = PhaseLaws.Mars,
            ColourBv = 1.36,
            Surface = new(ReliefKm: 2.5, AirKm: 12) { IsAirClear = true },
        },
        new(599, "jupiter")
        {
            GmKm3S2 = 126_712_764.1,
            Gravity = new ZonalField(71_492, 1.46965e-2, -5.866e-4, 3.42e-5),
            KaulaConstant = 5e-6,
            PlaceSigmaKm = 5,
            Figure = Ellipsoid.Spheroid(71_492, 66_854, 69_911),
            Photometry = PhaseLaws.Jupiter,
            ColourBv = 0.86,
            Surface = new(ReliefKm: 50, AirKm: 100),
        },
        new(699, "saturn")
        {
            GmKm3S2 = 37_940_584.8418,
            Gravity = new ZonalField(60_330, 1.62907e-2, -9.353e-4, 8.63e-5),
            KaulaConstant = 3e-5,
            PlaceSigmaKm = 2,
            Figure = Ellipsoid.Spheroid(60_268, 54_364, 58_232),
            Photometry = PhaseLaws.Saturn,
            ColourBv = 1.07,
            Surface = new(ReliefKm: 80, AirKm: 200),
            Outline = Outline.Ringed,
        },
        new(799, "uranus")
        {
            GmKm3S2 = 5_794_556.4,
            Gravity = new ZonalField(25_559, 3.5107e-3, -3.405e-5),
            KaulaConstant = 2e-6,
            PlaceSigmaKm = 700,
            Figure = Ellipsoid.Spheroid(25_559, 24_973, 25_362),
            Photometry = PhaseLaws.Uranus,
            ColourBv = 0.5,
            Surface = new(ReliefKm: 40, AirKm: 80),
        },
        new(899, "neptune")
        {
            GmKm3S2 = 6_836_527.1005804,
            Gravity = new ZonalField(25_225, 3.4084e-3, -3.34e-5),
            KaulaConstant = 2e-6,
            PlaceSigmaKm = 2000,
            Figure = Ellipsoid.Spheroid(24_764, 24_341, 24_622),
            Photometry = PhaseLaws.Neptune,
            ColourBv = 0.39,
            Surface = new(ReliefKm: 40, AirKm: 80),
        },
        new(999, "pluto")
        {
            GmKm3S2 = 975.5,
            PlaceSigmaKm = 3000,
            Figure = Ellipsoid.Sphere(1188.3),
            Photometry = PhaseLaws.Bowell(-1.0),
            Surface = new(ReliefKm: 1.5),
        },
        Satellite(401, "phobos", 7.087546e-4, 9376, 1, Ellipsoid.Triaxial(13, 11.4, 9.1), 11.8) with { Outline = Outline.Irregular },
        Satellite(402, "deimos", 9.61557e-5, 23_458, 2, Ellipsoid.Triaxial(7.8, 6, 5.1), 12.89) with { Outline = Outline.Irregular },
        Satellite(501, "io", 5959.915466, 421_800, 3, Ellipsoid.Triaxial(1829.4, 1819.4, 1815.7), -1.68),
        Satellite(502, "europa", 3202.7121, 671_100, 3, Ellipsoid.Triaxial(1562.6, 1560.3, 1559.5), -1.41),
        Satellite(503, "ganymede", 9887.832753, 1_070_400, 3, Ellipsoid.Sphere(2631.2), -2.09),
        Satellite(504, "callisto", 7179.283403, 1_882_700, 3, Ellipsoid.Sphere(2410.3), -1.05),
        Satellite(601, "mimas", 2.503489, 185_500, 2, Ellipsoid.Triaxial(207.8, 196.7, 190.6), 3.3),
        Satellite(602, "enceladus", 7.210367, 238_000, 1, Ellipsoid.Triaxial(256.6, 251.4, 248.3), 2.1),
        Satellite(603, "tethys", 41.213529, 294_700, 1, Ellipsoid.Triaxial(538.4, 528.3, 526.3), 0.6),
        Satellite(604, "dione", 73.116072, 377_400, 1, Ellipsoid.Triaxial(563.4, 561.3, 559.6), 0.8),
        Satellite(605, "rhea", 153.941752, 527_100, 1, Ellipsoid.Triaxial(765, 763.1, 762.4), 0.1),
        Satellite(606, "titan", 8978.137096, 1_221_900, 1, Ellipsoid.Triaxial(2575.15, 2574.78, 2574.47), -1.28)
            with { Surface = new(ReliefKm: 10, AirKm: 100, CloudKm: 250) },
        Satellite(607, "hyperion", 0.370491, 1_481_500, 5, Ellipsoid.Triaxial(180.1, 133, 102.7), 4.6) with { Outline = Outline.Irregular },
        Satellite(608, "iapetus", 120.515106, 3_560_800, 5, Ellipsoid.Triaxial(745.7, 745.7, 712.1), 1.5)
            with { Surface = new(ReliefKm: 4) },
        Satellite(701, "ariel", 83.463444, 190_900, 30, Ellipsoid.Triaxial(581.1, 577.9, 577.7), 1.45),
        Satellite(702, "umbriel", 85.093381, 266_000, 30, Ellipsoid.Sphere(584.7), 2.1),
        Satellite(703, "titania", 226.9437, 436_300, 30, Ellipsoid.Sphere(788.9), 1.02),
        Satellite(704, "oberon", 205.32343, 583_500, 30, Ellipsoid.Sphere(761.4), 1.23),
        Satellite(705, "miranda", 4.319517, 129_900, 30, Ellipsoid.Triaxial(240.4, 234.2, 232.9), 3.6),
        Satellite(801, "triton", 1428.495463, 354_800, 30, Ellipsoid.Sphere(1352.6), -1.24),
        Satellite(901, "charon", 105.879989, 19_596, 5, Ellipsoid.Sphere(606), 0.9),
    ]);

    private static FrozenDictionary<int, BodyProperties> ByNumber { get; } = Rows.ToFrozenDictionary(row => row.NaifId);

    /// <summary>A body that is not listed is a point without mass or name.</summary>
    public static BodyProperties Find(int naifId) => ByNumber.TryGetValue(naifId, out BodyProperties? row) ? row : new(naifId, null);

    public static BodyProperties? Named(string name) =>
        Rows.FirstOrDefault(row => name.Equals(row.Name, StringComparison.OrdinalIgnoreCase));

    private static BodyProperties[] WithSpins(BodyProperties[] rows) =>
        Array.ConvertAll(rows, row => row with { Spin = IauSpins.Of(row.NaifId) });

    /// <param name="absoluteMagnitude">V when full, 1 au from the Sun and from the observer.</param>
    private static BodyProperties Satellite(
        int naifId, string name, double gmKm3S2, double orbitKm, double sigmaKm, Ellipsoid figure, double absoluteMagnitude) =>
        new(naifId, name)
        {
            Parent = new(naifId / 100 * 100 + 99),
            GmKm3S2 = gmKm3S2,
            OrbitKm = orbitKm,
            PlaceSigmaKm = sigmaKm,
            KaulaConstant = SatelliteKaulaConstant,
            Figure = figure,
            Photometry = PhaseLaws.Bowell(absoluteMagnitude),
            Surface = new(ReliefKm: 1),
        };
}
