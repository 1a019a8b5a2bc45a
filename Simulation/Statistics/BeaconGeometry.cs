using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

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
        new(ephemeris, beacons, [.. path.Select(point =>
        {
            PlanetView[] views =
                [.. BeaconSelection.Candidates(ephemeris, beacons)
                    .Select(beacon => BeaconSelection.Judged(ephemeris, beacons, beacon, point.Epoch, point.PositionKm))];
            PlanetView[] visible = Array.FindAll(views, view => view.IsVisible(beacons));
            return new Vantage(
                point.Epoch.SecondsSince(start) / Constants.SecondsPerDay, point.Epoch, point.PositionKm, views,
                [.. visible.SelectMany(
                    (first, index) => visible.Skip(index + 1).Select(second => (first.Body, second.Body, Lines: first.With(second))))
                    .OrderBy(pair => pair.Lines.MeritAu2(Angle.FromRadians(1)))]);
        })]);

    /// <summary>Along a scenario's trajectory without its random errors. Null for a scenario that has none among the planets.</summary>
    public static BeaconGeometry? Of(IScenario scenario, Ephemeris ephemeris)
    {
        IMotion? motion = scenario switch
        {
            ICruiseScenario { InitialState: not null } cruise => TrueTrajectory.Of(cruise, ephemeris, new() { IsErrorFree = true }),
            TriangulationScenario restarts => TriangulationSample.Reference(restarts, ephemeris),
            _ => null,
        };
        if (motion is null || scenario is not IHeliocentricScenario flight)
        {
            return null;
        }

        if (scenario is ImageScenario { InitialState: { } start } images)
        {
            ephemeris = new FlightModel(images.Flight(start), start, ephemeris).Reaching(images.End).Ephemeris;
        }

        BeaconGeometry geometry = Along(
            Enumerable.Range(0, PathSteps + 1)
                .Select(step => flight.Start.PlusSeconds(flight.End.SecondsSince(flight.Start) * step / PathSteps))
                .Select(epoch => (epoch, motion.At(epoch).PositionKm)),
            flight.Start, ephemeris, flight.Beacons);
        (Angle sigma, Angle pixel) = scenario switch
        {
            ImageScenario imaging when imaging.Camera.ToModel().PixelAngle is var size =>
                (Angle.FromRadians(imaging.Measurement.SigmaPx * size.Radians), size),
            DirectionScenario { Directions: var sensor } =>
                (Angle.FromArcseconds(sensor.SigmaArcsec), Angle.FromArcseconds(sensor.PixelArcsec)),
            TriangulationScenario { Directions: var sensor } =>
                (Angle.FromArcseconds(sensor.SigmaArcsec), Angle.FromArcseconds(sensor.PixelArcsec)),
            _ => default,
        };
        return geometry with { Sigma = sigma, Pixel = pixel };
    }
}
