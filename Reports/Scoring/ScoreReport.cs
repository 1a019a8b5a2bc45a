using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Scoring;

namespace Vbn.Reports.Scoring;

/// <summary>The page of <c>score</c>.</summary>
/// <param name="yours">Says what the user's case is made of.</param>
internal sealed class ScoreReport(string title, IReadOnlyList<CaseScore> cases, string yours, double matchPx)
{
    /// <summary>A bin with fewer objects gives no figure worth plotting.</summary>
    private const int FewestInBin = 5;
    private const int MaxListedFrames = 20;

    private readonly HtmlPage page = new(title);

    public string Html()
    {
        page.Paragraph(yours);
        page.Table(ScoreMeasure.Table(cases));
        page.Note(
            $"A star or a body counts if its light is {FrameTargets.LeastSignalNoises} times a pixel's noise, and is found if a centroid "
            + $"lies within {matchPx} px of it. Errors are RMS, and a centroid's is on one axis. "
            + "The orbit is one flight, so its error is one draw.");
        AddDetection();
        AddAttitudes();
        AddOrbit();
        return page.ToString();
    }

    private static IEnumerable<(double, double)> ByMagnitude(CaseScore one, Func<DetectionTally, double?> value) =>
        from bin in one.Detection?.ByMagnitude ?? []
        let shown = value(bin.Value)
        where shown is not null
        select (bin.Key + DetectionScore.BinMagnitudes / 2, shown.Value);

    private void AddDetection()
    {
        const string Magnitude = "V magnitude";
        int frames = cases[0].Frames.Count;
        page.Heading("Detection");
        page.Plots(
        [
            Plot(
                new(Magnitude, "found (%)"), one => ByMagnitude(one, bin => bin.Objects >= FewestInBin ? 100 * bin.Recall : null),
                "Detections."),
            Plot(
                new(Magnitude, "RMS error on one axis (px)", AxisScale.Logarithmic),
                one => ByMagnitude(one, bin => bin is { Found: >= FewestInBin, RmsPx: > 0 } ? bin.RmsPx : null), "Centroid error."),
            Plot(
                new("magnitude by its flux", "false alarms a frame"), one => ByMagnitude(one, bin => (double)bin.FalseAlarms / frames),
                "False alarms.", "In bins of half a magnitude."),
        ], threeAcross: true);
        page.Table(TextTable.Of(
            "False alarms and bodies",
            cases.Where(one => one.Detection is not null).Select(one => (one.Name, Score: one.Detection ?? new())),
            ("Case", one => one.Name),
            ("Cosmic rays", one => Words.Count(one.Score.CosmicRays)),
            ("Hot pixels", one => Words.Count(one.Score.HotPixels)),
            ("Other false alarms", one => Words.Count(one.Score.All.FalseAlarms - one.Score.CosmicRays - one.Score.HotPixels)),
            ("Bodies found", one => Words.Percent(one.Score.Bodies.Found, one.Score.Bodies.Objects)),
            ("Their error (px)", one => Words.Number(one.Score.Bodies.RmsPx))));
    }

    private void AddAttitudes()
    {
        static IEnumerable<(double, double)> Cumulative(CaseScore one) => one.Frames.Select(frame => frame.AttitudeErrorArcsec)
            .OfType<double>()
            .Order().Select((arcsec, index) => (Math.Max(0.01, arcsec), 100.0 * (index + 1) / one.Frames.Count));

        page.Heading("Attitude");
        Figure errors =
            Plot(new("error, roll included (″)", "frames within it (%)") { XScale = AxisScale.Logarithmic }, Cumulative, "Attitude error.");
        page.Plots([errors]);
        (CaseScore Case, FrameScore Frame)[] bad =
        [
            .. from one in cases
               from frame in one.Frames.Where(frame => frame.IsWrong || frame.AttitudeErrorArcsec is null).Take(MaxListedFrames)
               select (one, frame),
        ];
        if (bad.Length > 0)
        {
            page.Table(TextTable.Of(
                $"Frames with no attitude or a wrong one, up to {MaxListedFrames} a case; scores.csv has all", bad,
                ("Case", one => one.Case.Name),
                ("File", one => one.Frame.File),
                ("Why", one => one.Frame.IsWrong ? $"{Words.Number(one.Frame.AttitudeErrorArcsec)}″ from the truth" : one.Frame.Reason)));
        }
    }

    private void AddOrbit()
    {
        static IEnumerable<(double, double)> Over(CaseScore one, Func<OrbitPoint, double> value) =>
            one.Frames.Select(frame => frame.Orbit).OfType<OrbitPoint>().Select(point => (point.Days, value(point)));

        page.Heading("Orbit");
        if (cases.All(one => one.OrbitFailure is null && one.Final is null))
        {
            page.Paragraph("The set has no [initial_state] before its last frame, so no orbit was flown.");
            return;
        }

        page.Plots(
        [
            Plot(
                new("days", "error (km)", AxisScale.Logarithmic), one => Over(one, point => point.ErrorKm),
                "The on-board position's true error."),
            Plot(new("days", "1σ (km)", AxisScale.Logarithmic), one => Over(one, point => point.SigmaKm), "The filter's own claim."),
        ]);
        page.Table(TextTable.Of(
            "After the last frame", cases,
            ("Case", one => one.Name),
            ("Beacons used", one => Words.Count(one.Beacons)),
            ("Position error (km)", one => Words.Number(one.Final?.ErrorKm)),
            ("Claimed 1σ (km)", one => Words.Number(one.Final?.SigmaKm)),
            ("Velocity error (m/s)", one => Words.Number(one.Final?.ErrorMS)),
            ("Why it stopped", one => one.OrbitFailure ?? Words.Blank)));
    }

    /// <param name="chart">It is disposed of.</param>
    private Figure Plot(Chart chart, Func<CaseScore, IEnumerable<(double, double)>> points, string title, string caption = "")
    {
        using (chart)
        {
            // The user's case comes first, and is drawn last so that it lies on top.
            foreach ((int index, CaseScore one) in cases.Index().Reverse())
            {
                chart.Line(points(one), Chart.Colour(cases.Count - 1 - index), one.Name, isDashed: index == 0 && cases.Count > 2);
            }

            return chart.ToFigure(title, caption);
        }
    }
}
