using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Cruise;

/// <summary>
/// Stands in for the frames of a schedule's legs. Where R comes from the frame, a few frames of each window are rendered to learn it, and
/// each stands for those that follow.
/// </summary>
internal sealed class WindowForecast(IReadOnlyList<CruiseScenario> cases, FlightSides sides, CameraRig rig) : ICameraWork
{
    /// <summary>R varies from frame to frame. This many in a cruise fix the covariance to a few percent.</summary>
    private const int RenderedFrames = 80;

    /// <summary>A frame that does not show its planet is followed by another, this many times in a window.</summary>
    private const int MaxRetries = 2;

    private readonly TrueCamera aimed = cases[0].AimedCamera;
    private readonly TrueCamera[] cameras = [.. cases[0].Cameras.Where(camera => camera.SeesBoresightOf(cases[0].AimedCamera))];
    private readonly int rendersPerWindow = Math.Max(1, RenderedFrames / (2 * cases[0].Timeline.Legs().Count()));

    public Func<Visit, Moment, IEnumerable<SampleEvent>> Begin(IReadOnlyList<Visit> window)
    {
        var pointing = new WindowPointing(cases[0].World.Pointing, rig, rollDeg: null);
        int renderEvery = (window.Count - 1) / rendersPerWindow + 1;
        int index = 0, retries = 0;
        List<IObservation>[] previews = [];
        return (visit, moment) =>
        {
            bool isLost = previews.Any(found => found.Count(one => one.Body == visit.Body) < cameras.Length);
            if (cases.All(one => one.HasFixedNoise))
            {
                previews = [.. sides.Navigators.Select(navigator => WithFixedNoise(navigator, visit))];
            }
            else if (index++ % renderEvery == 0 || (isLost && retries++ < MaxRetries))
            {
                previews = Rendered(visit, moment, pointing);
            }

            foreach ((Navigator navigator, List<IObservation> observations) in sides.Navigators.Zip(previews))
            {
                navigator.Forecast(visit.Epoch, _ => observations);
            }

            return [];
        };
    }

    private List<IObservation> WithFixedNoise(Navigator navigator, Visit visit)
    {
        FlightModel model = navigator.Model;
        StateSnapshot state = navigator.SnapshotAt(visit.Epoch);
        var planet = PlanetView.From(model.Ephemeris, visit.Body, visit.Epoch, state.Values.Orbit.PositionKm);
        var noise = PixelCovariance.Round(model.Settings.Measurement.SigmaPx);
        return [.. cameras.Select(camera => model.CameraNamed(camera.Name).Expected(planet, state, noise))];
    }

    private List<IObservation>[] Rendered(Visit visit, Moment moment, WindowPointing pointing)
    {
        Body? only = cases[0].Schedule.EveryPlanetInField ? null : visit.Body;
        Vec3 aim = sides.Navigators[0].DirectionTo(visit.Body, visit.Epoch);
        Pose spacecraft = aimed.SpacecraftFor(pointing.PoseAt(moment, aim));
        List<IObservation>[] found = [.. cases.Select(_ => new List<IObservation>())];
        FrameResult Measure(int place, FrameReading frame)
        {
            Navigator navigator = sides.Navigators[place];
            StateSnapshot state = navigator.SnapshotAt(visit.Epoch);
            (List<IObservation> observations, Account account) =
                navigator.Model.InstrumentOf(frame).Measure(frame with { Only = only }, state).About(state);
            found[place].AddRange(observations);
            return (FrameResult)account;
        }

        foreach (TrueCamera camera in cameras)
        {
            rig.Process(rig.Expose(camera, spacecraft, visit.Body), camera.Name == aimed.Name ? aim : null, Measure);
        }

        return found;
    }
}

/// <summary>Stands in for the frames of a plan, and renders only a few of them.</summary>
internal sealed class PlanForecast(IReadOnlyList<CruiseScenario> cases, FlightSides sides, CameraStore store) : ICameraWork
{
    private readonly CameraForecast[][] forecasts =
        [.. cases.Zip(sides.Navigators, (one, navigator) => CameraForecast.OfAll(one, navigator.Model, store, one.PlanRows.Count()))];

    public Func<Visit, Moment, IEnumerable<SampleEvent>> Begin(IReadOnlyList<Visit> window) => (visit, _) =>
    {
        foreach ((Navigator navigator, CameraForecast[] cameras) in sides.Navigators.Zip(forecasts))
        {
            navigator.Forecast(
                visit.Epoch, state => cameras.SelectMany(camera => camera.Of(visit, state.Values)).Select(one => one.Observation));
        }

        return [];
    };
}
