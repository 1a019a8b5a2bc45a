using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Targeting;
using Vbn.Reports.Html;
using Vbn.Reports.Plots;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Events;

namespace Vbn.Reports.Arrival;

/// <summary>Where a case arrives, and how well it knows its way there. R points down, as B-planes are drawn.</summary>
internal sealed class ArrivalPlots(ArrivalStatistics arrival, bool isClaimOnly)
{
    /// <summary>The last checkpoint is at periapsis, which a logarithmic axis cannot show.</summary>
    private const double LeastHoursToGo = 0.05;

    private readonly Body body = arrival.Aim.Body;

    /// <summary>Close up, about the aim point.</summary>
    public Figure Delivery()
    {
        using var chart = new Chart("B·T less the aim's (km)", "B·R less the aim's (km)");
        AddSpread(chart, 0, 0);
        chart.Dots([(0, 0)], Chart.Ink, "Aim point", size: 8);
        chart.Square();
        chart.FlipY();
        const string Note = "The ellipses are 3σ about the aim, so a bias widens that of the samples. "
            + "The claim is the filter's, just after the last correction.";
        return chart.ToFigure("Delivery.", Note, height: 460);
    }

    /// <summary>Against the body's outline.</summary>
    public Figure WholePlane()
    {
        using var chart = new Chart("B·T (km)", "B·R (km)");
        (double tKm, double rKm) = arrival.Aim.PointAt(arrival.ExcessSpeedKmS);
        double impactKm = BPlane.LengthFor(body.RadiusKm, arrival.ExcessSpeedKmS, body.GmKm3S2);
        chart.Line(Ellipse(Round(body.RadiusKm), 1, 0, 0), Chart.Faint, Words.Title(body), width: 2.4f);
        chart.Line(Ellipse(Round(impactKm), 1, 0, 0), Chart.Ink, "Impact", width: 1.2f, isDashed: true);
        AddSpread(chart, tKm, rKm);
        chart.Dots([(tKm, rKm)], Chart.Ink, size: 4);
        chart.Label("aim", tKm, rKm);
        chart.Square();
        chart.FlipY();
        return chart.ToFigure("The B-plane.", "Gravity bends any path inside the dashed circle into the surface.", height: 460);
    }

    public Figure Errors() => ErrorsFrom(body, arrival.Errors, isClaimOnly);

    public static Figure ErrorsFrom(Body body, IEnumerable<TargetError> errors, bool isClaimOnly)
    {
        using var chart = new Chart("Hours to go", "Position, 3σ (km)", AxisScale.Logarithmic) { XScale = AxisScale.Logarithmic };
        void Add(Func<TargetError, double> sigmaKm, int colour, string name, bool isDashed) => chart.Line(
            errors.Where(at => at.HoursToGo >= 0).Select(at => (Math.Max(LeastHoursToGo, at.HoursToGo), 3 * sigmaKm(at))),
            Chart.Colour(colour), name, isDashed: isDashed);
        if (!isClaimOnly)
        {
            Add(at => at.AlongKm, 0, "Along", isDashed: false);
            Add(at => at.AcrossKm, 1, "Across", isDashed: false);
        }

        Add(at => at.SigmaAlongKm, 0, "Along, claimed", isDashed: true);
        Add(at => at.SigmaAcrossKm, 1, "Across, claimed", isDashed: true);
        chart.FlipX();
        return chart.ToFigure(
            $"Errors relative to {Words.Title(body)}.", "Along the line of sight to it, and across that line.", height: 460);
    }

    private static Matrix3 Round(double radiusKm) => radiusKm * radiusKm * Matrix3.Identity;

    private static IEnumerable<(double X, double Y)> Ellipse(Matrix3 covariance, double sigmas, double tKm, double rKm)
    {
        // The columns of the Cholesky factor take a circle to the ellipse.
        const int Steps = 120;
        double first = Math.Sqrt(covariance[0, 0]), mixed = first > 0 ? covariance[0, 1] / first : 0;
        double second = Math.Sqrt(Math.Max(0, covariance[1, 1] - mixed * mixed));
        return Enumerable.Range(0, Steps + 1).Select(step => Math.SinCos(Math.Tau * step / Steps))
            .Select(turn => (tKm + sigmas * first * turn.Cos, rKm + sigmas * (mixed * turn.Cos + second * turn.Sin)));
    }

    private void AddSpread(Chart chart, double tKm, double rKm)
    {
        if (!isClaimOnly)
        {
            chart.Dots(arrival.Misses.Select(miss => (tKm + miss.X, rKm + miss.Y)), Chart.Colour(5), size: 4);
            chart.Line(Ellipse(arrival.Delivery, 3, tKm, rKm), Chart.Colour(0), "Samples", width: 2);
        }

        chart.Line(Ellipse(arrival.Claim, 3, tKm, rKm), Chart.Colour(1), "Claim", width: 2, isDashed: true);
    }
}
