using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Reports.Html;

namespace Vbn.Reports.Plots;

internal static class ThrustPlot
{
    public static Figure Of(ThrustSettings thrust, Epoch start, Epoch end)
    {
        using var chart = new Chart(ErrorPlots.DaysLabel, "Thrust (mN)");
        var plan = new ThrustPlan(thrust);
        List<(double, double)> points = [];
        Epoch from = start;
        while (from != end)
        {
            Epoch to = plan.BeginStretch(from, end);
            double thrustMillinewtons = 1000 * plan.Throttle * thrust.MaxThrustN;
            points.Add((from.SecondsSince(start) / Constants.SecondsPerDay, thrustMillinewtons));
            points.Add((to.SecondsSince(start) / Constants.SecondsPerDay, thrustMillinewtons));
            from = to;
        }

        chart.Line(points, Chart.Colour(0), width: 1);
        return chart.ToFigure("Commanded thrust.", $"It burns {Words.Number(thrust.PropellantKg(start, end))} kg.");
    }
}
