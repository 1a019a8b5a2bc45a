using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.Simulation;

namespace Vbn.Reports;

/// <summary>A determined orbit, its uncertainty and its residuals.</summary>
internal sealed class OrbitPlots(OrbitView view)
{
    /// <summary>The path is filled in to about this many points, as readings may lie days apart.</summary>
    private const int PathPoints = 600;

    /// <summary>Residuals beyond so many times their median would flatten the rest, and call for a logarithmic axis.</summary>
    private const double EvenlySpacedMedians = 12;

    public static IReadOnlyList<string> AxisNames { get; } = ["radial", "transverse", "normal"];

    public Figure Trajectory()
    {
        List<(Epoch Epoch, Vec3 PositionKm)> path = FilledPath();
        FlightModel model = view.Solution.Model;
        if (view.Primary == Body.Sun)
        {
            return new GeometryPlots(BeaconGeometry.Along(path, model.Start.Epoch, model.Ephemeris, model.Settings.Beacons)).Trajectory();
        }

        Rotation toPlane = OrbitAxes.Of(view.Last.AboutBody);
        (double X, double Y) Flat(Epoch epoch, Vec3 positionKm)
        {
            Vec3 inPlane = toPlane * (positionKm - view.Ephemeris.Heliocentric(view.Primary, epoch).PositionKm) / 1000;
            return (inPlane.X, inPlane.Y);
        }

        using var chart = new Chart("Along the last radius (1000 km)", "Across it (1000 km)");
        (double X, double Y)[] points = [.. path.Select(point => Flat(point.Epoch, point.PositionKm))];
        if (view.Primary == Body.Earth || view.Primary == Body.Moon)
        {
            Body other = view.Primary == Body.Earth ? Body.Moon : Body.Earth;
            (double X, double Y)[] ofOther =
                [.. path.Select(at => Flat(at.Epoch, view.Ephemeris.Heliocentric(other, at.Epoch).PositionKm))];
            if (double.Hypot(ofOther[^1].X, ofOther[^1].Y) < 3 * points.Max(point => double.Hypot(point.X, point.Y)))
            {
                chart.Line(ofOther, Chart.Faint, Words.Title(other));
                chart.Dots([ofOther[^1]], Chart.Faint, size: 7);
            }
        }

        IEnumerable<(double, double)> outline = Enumerable.Range(0, 73).Select(step => Math.SinCos(Math.Tau * step / 72))
            .Select(turn => (view.Primary.RadiusKm / 1000 * turn.Cos, view.Primary.RadiusKm / 1000 * turn.Sin));
        chart.Line(outline, Chart.Colour(view.Primary), Words.Title(view.Primary), 2);
        chart.Line(points, Chart.Ink, "Spacecraft", 2);
        chart.Dots([points[^1]], Chart.Ink, size: 7);
        chart.Square();
        return chart.ToFigure($"The orbit about {Words.WithArticle(view.Primary)}.", "In its last plane. Dots mark the end.");
    }

    public Figure Uncertainty(Quantity quantity)
    {
        using var chart = new Chart(ErrorPlots.DaysLabel, $"{quantity.Name} ({quantity.Unit})", AxisScale.Logarithmic);
        foreach ((int axis, string name) in AxisNames.Index())
        {
            (double Days, double Size)[] claims =
                [.. view.Path.Select(at => (view.Days(at.Estimate.Epoch), quantity.ThreeSigma(at.Sigma)[axis]))];
            chart.Line(claims, Chart.Colour(axis), name);

            // An error that passes through zero would stretch the axis without end.
            double floor = claims.Min(claim => claim.Size) / 100;
            (double, double)[] errors =
            [
                .. from at in view.Path
                   where at.Error is not null
                   let size = Math.Abs(quantity.Of(at.Error.GetValueOrDefault())[axis])
                   select (view.Days(at.Estimate.Epoch), Math.Max(floor, size)),
            ];
            if (errors.Length > 0)
            {
                chart.Dots(errors, Chart.Colour(axis));
            }
        }

        string caption = view.HasTruth ? "Lines are the claimed 3σ, and dots the size of the true error." : "The claimed 3σ.";
        return chart.ToFigure($"{quantity.Name} uncertainty.", caption);
    }

    /// <summary>One plot for the frames and one for the directions, where there are any.</summary>
    public IEnumerable<Figure> Residuals() => view.Plotted.SelectMany(view.Solution.SightingsOf)
        .GroupBy(one => one.Observation is DirectionObservation)
        .Select(group => Residuals([.. group], areDirections: group.Key));

    private Figure Residuals(ArcObservation[] sightings, bool areDirections)
    {
        double typical = sightings.Select(one => one.Residual.Length).Order().ElementAt(sightings.Length / 2);
        string unit = areDirections ? "″" : "px";
        bool hasBlunders = sightings.Any(one => one.Residual.Length > EvenlySpacedMedians * typical);
        AxisScale scale = hasBlunders ? AxisScale.SignedLogarithmic(EvenlySpacedMedians * typical) : default;
        using var chart = new Chart(ErrorPlots.DaysLabel, $"Measured − fitted ({unit})", scale);
        float size = sightings.Length < 100 ? 6 : 3;
        ArcObservation[] used = Array.FindAll(sightings, one => one.IsUsed), rejected = Array.FindAll(sightings, one => !one.IsUsed);
        IEnumerable<(double, double)> Of(ArcObservation[] some, Func<Pixel, double> part) =>
            some.Select(one => (view.Days(one.Observation.Epoch), part(one.Residual)));
        if (used.Length > 0)
        {
            chart.Dots(Of(used, residual => residual.X), Chart.Colour(0), areDirections ? "east" : "x", size);
            chart.Dots(Of(used, residual => residual.Y), Chart.Colour(1), areDirections ? "north" : "y", size);
        }

        if (rejected.Length > 0)
        {
            (double, double)[] both = [.. Of(rejected, residual => residual.X), .. Of(rejected, residual => residual.Y)];
            chart.Dots(both, Chart.Faint, "rejected", size + 1);
        }

        return chart.ToFigure("Residuals after the fit.", "They should scatter evenly about zero. A step or a trend shows a fault.");
    }

    private List<(Epoch, Vec3)> FilledPath()
    {
        var forces = new Forces(view.Ephemeris, view.Solution.Model.Forces);
        IReadOnlyList<OrbitPoint> known = view.Path;
        double stepS = known[^1].Estimate.Epoch.SecondsSince(known[0].Estimate.Epoch) / PathPoints;
        List<(Epoch, Vec3)> path = [];
        foreach ((int index, OrbitPoint point) in known.Index())
        {
            (Epoch epoch, StateVector state, _) = point.Estimate;
            path.Add((epoch, state.PositionKm));
            while (index + 1 < known.Count && known[index + 1].Estimate.Epoch.SecondsSince(epoch) > 1.5 * stepS)
            {
                state = forces.Coast(state, epoch, epoch.PlusSeconds(stepS));
                epoch = epoch.PlusSeconds(stepS);
                path.Add((epoch, state.PositionKm));
            }
        }

        return path;
    }
}
