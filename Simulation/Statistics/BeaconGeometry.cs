using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Simulation.Samples;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Statistics;

/// <summary>How the beacons look from one point of a path.</summary>
/// <param name="Views">Of each beacon that may be chosen, with the magnitude that the choice goes by.</param>
/// <param name="Pairs">Of those that are visible, the best first.</param>
internal sealed record Vantage(
    double Days, Epoch Epoch, Vec3 PositionKm, PlanetView[] Views, (Body First, Body Second, Triangulation Lines)[] Pairs);

/// <summary>How the beacons look along a path.</summary>
/// <param name="Sigma">Of one sighting.</param>
/// <param name="Pixel">For the object-to-pixel ratio.</param>
internal sealed record BeaconGeometry(
    Ephemeris Ephemeris, BeaconSettings Beacons, IReadOnlyList<Vantage> Path, Angle Sigma = default, Angle Pixel = default)
{
    private const int PathSteps = 120;

    public IReadOnlyList<Body> Candidates { get; } = [.. BeaconSelection.Candidates(Ephemeris, Beacons)];

    /// <param name="path">Sun-centred, in time order.</param>
    public static BeaconGeometry Along(
        IEnumerable<(Epoch Epoch, Vec3 PositionKm)> path, Epoch start, Ephemeris ephemeris, BeaconSettings beacons) =>
        new(ephemeris, beacons, [.. path.Select(point => VantageAt(point.Epoch, point.PositionKm, start, ephemeris, beacons))]);

    /// <summary>Along a scenario's trajectory without its random errors. Null for a scenario that has none among the planets.</summary>
    public static BeaconGeometry? Of(IScenario scenario, Ephemeris ephemeris)
    {
        IMotion? motion = scenario switch
        {
            // A rendezvous has no path but the one that it is steered along.
            CruiseScenario { Flight.InitialState: not null, Transfer: null or { Rendezvous: null } } cruise =>
                TrueFlight.Nominal(cruise, ephemeris),
            TriangulationScenario restarts => TriangulationSample.Reference(restarts, ephemeris),
            _ => null,
        };
        if (motion is null || scenario is not IHeliocentricScenario flight)
        {
            return null;
        }

        ephemeris = (scenario as CruiseScenario)?.FlightSide(ephemeris).Ephemeris ?? ephemeris;
        double spanS = flight.End.SecondsSince(flight.Start);
        IEnumerable<Epoch> epochs = Enumerable.Range(0, PathSteps + 1).Select(step => flight.Start.PlusSeconds(spanS * step / PathSteps));
        IEnumerable<(Epoch, Vec3)> path = epochs.Select(epoch => (epoch, motion.At(epoch).PositionKm));
        (Angle sigma, Angle pixel) = scenario switch
        {
            CruiseScenario { HasCameras: true } imaging => SensorOf(imaging),
            CruiseScenario cruise => SensorOf(cruise.Flight.Directions),
            TriangulationScenario restarts => SensorOf(restarts.Directions),
            _ => default,
        };
        return Along(path, flight.Start, ephemeris, flight.Beacons) with { Sigma = sigma, Pixel = pixel };
    }

    private static Vantage VantageAt(Epoch epoch, Vec3 positionKm, Epoch start, Ephemeris ephemeris, BeaconSettings beacons)
    {
        PlanetView View(Body beacon) => BeaconSelection.Judged(ephemeris, beacons, beacon, epoch, positionKm);
        PlanetView[] views = [.. BeaconSelection.Candidates(ephemeris, beacons).Select(View)];
        PlanetView[] visible = Array.FindAll(views, view => view.IsVisible(beacons));
        IEnumerable<(Body, Body, Triangulation)> pairs =
            from first in visible.Index()
            from second in visible.Skip(first.Index + 1)
            let lines = first.Item.With(second)
            orderby lines.MeritAu2(Angle.FromRadians(1))
            select (first.Item.Body, second.Body, lines);
        return new(epoch.SecondsSince(start) / Constants.SecondsPerDay, epoch, positionKm, views, [.. pairs]);
    }

    private static (Angle Sigma, Angle Pixel) SensorOf(CruiseScenario scenario)
    {
        Angle pixel = scenario.AimedCamera.Rendering.Camera.ToModel().PixelAngle;
        return (Angle.FromRadians(scenario.Flight.Measurement.SigmaPx * pixel.Radians), pixel);
    }

    private static (Angle Sigma, Angle Pixel) SensorOf(DirectionSettings sensor) =>
        (Angle.FromArcseconds(sensor.SigmaArcsec), Angle.FromArcseconds(sensor.PixelArcsec));
}
