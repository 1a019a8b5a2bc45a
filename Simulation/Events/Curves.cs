namespace Vbn.Simulation.Events;

/// <summary>The further plots that some kinds of scenario have. Their names are stored in run folders.</summary>
internal enum CurvePlot
{
    /// <summary>The position error by the hours since a restart.</summary>
    Convergence,

    /// <summary>That of five sightings alone, by the day.</summary>
    Triangulation,

    /// <summary>That of each spacecraft of a formation, by the hour.</summary>
    Members,

    /// <summary>What the heartbeat leaves of the clock's error, in km, by the hour.</summary>
    Clock,

    /// <summary>The position error of a fix by the link's angular error.</summary>
    Sensitivity,
}

/// <summary>One line of a plot, as stored.</summary>
/// <param name="Points">Each is x, a sum of squares, and their number.</param>
internal sealed record Curve(CurvePlot Plot, string Series, List<double[]> Points)
{
    public IEnumerable<(double X, double Rms)> RootMeanSquares() => Points.Select(point => (point[0], Math.Sqrt(point[1] / point[2])));
}

/// <summary>Pools values, over a sample or over a campaign.</summary>
internal sealed class CurvePool
{
    private readonly OrderedDictionary<(CurvePlot Plot, string Series), SortedDictionary<double, Sums>> curves = [];

    public List<Curve> Curves => [.. curves.Select(curve => new Curve(curve.Key.Plot, curve.Key.Series, PointsOf(curve.Value)))];

    public void Add(CurvePlot plot, string series, double x, double squareSum, double count = 1)
    {
        if (!double.IsFinite(squareSum))
        {
            return;
        }

        if (!curves.TryGetValue((plot, series), out SortedDictionary<double, Sums>? byX))
        {
            byX = [];
            curves.Add((plot, series), byX);
        }

        Sums before = byX.GetValueOrDefault(x);
        byX[x] = new(before.OfSquares + squareSum, before.Count + count);
    }

    public void Add(Curve curve) => curve.Points.ForEach(point => Add(curve.Plot, curve.Series, point[0], point[1], point[2]));

    private static List<double[]> PointsOf(SortedDictionary<double, Sums> byX) =>
        [.. byX.Select(point => new[] { point.Key, point.Value.OfSquares, point.Value.Count })];

    private readonly record struct Sums(double OfSquares, double Count);
}
