using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Render.Settings;

namespace Vbn.Render.Stars;

/// <summary>How many stars there are, by V magnitude and galactic latitude. It is the mean over longitude, good to about 30%.</summary>
internal static class StarCounts
{
    private const double SquareDegreesPerSteradian = 180 * 180 / (Math.PI * Math.PI);

    private static readonly Vec3 GalacticPole = Sky.Direction(Angle.FromDegrees(192.85948), Angle.FromDegrees(27.12825));
    private static readonly double[] SinLatitudes =
        Array.ConvertAll([0.0, 5, 10, 20, 30, 60, 90], degrees => Math.Sin(double.DegreesToRadians(degrees)));

    private static readonly double[] Magnitudes = [9, 12, 15, 17, 19, 21, 23, 25, 31];

    /// <summary>
    /// log₁₀ of the stars in a square degree that are brighter, for each latitude. V 9 is counted in the bundled catalogue, and V 15 to 25
    /// are Allen's Astrophysical Quantities as EXOSIMS tabulates them. V 12 joins the two smoothly, and V 31 carries the last slope on.
    /// </summary>
    private static readonly double[][] LogCounts =
    [
        [0.73, 2.00, 3.105, 3.842, 4.474, 5.078, 5.536, 5.813, 6.5],
        [0.69, 1.97, 3.085, 3.809, 4.428, 5.011, 5.448, 5.722, 6.4],
        [0.61, 1.89, 2.985, 3.648, 4.210, 4.705, 5.059, 5.319, 6.0],
        [0.51, 1.75, 2.781, 3.363, 3.845, 4.236, 4.510, 4.749, 5.4],
        [0.41, 1.62, 2.591, 3.124, 3.559, 3.909, 4.168, 4.393, 5.0],
        [0.27, 1.37, 2.209, 2.673, 3.052, 3.389, 3.665, 3.863, 4.4],
        [0.23, 1.30, 2.110, 2.553, 2.924, 3.245, 3.500, 3.695, 4.2],
    ];

    /// <summary>For each latitude of the table, the stars in a steradian that lie between two magnitudes.</summary>
    public static double[] Between(double brightest, double faintest) => Array.ConvertAll(LogCounts, logs =>
        SquareDegreesPerSteradian
        * (Math.Pow(10, Curve.At(Magnitudes, logs, faintest)) - Math.Pow(10, Curve.At(Magnitudes, logs, brightest))));

    /// <summary>For each latitude of the table, their light in a steradian, in stars of V = 0.</summary>
    public static double[] LightBetween(double brightest, double faintest)
    {
        const double Step = 0.5;
        double[] light = new double[SinLatitudes.Length];
        for (double magnitude = brightest; magnitude < faintest; magnitude += Step)
        {
            double end = Math.Min(faintest, magnitude + Step);
            Spans.AddScaled(light, Math.Pow(10, -0.4 * (magnitude + end) / 2), Between(magnitude, end));
        }

        return light;
    }

    /// <summary>One of those lists, along a unit ICRF direction.</summary>
    public static double Along(Vec3 direction, double[] byLatitude) =>
        Curve.At(SinLatitudes, byLatitude, Math.Abs(direction.Dot(GalacticPole)));
}
