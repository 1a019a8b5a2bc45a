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
        var pointing = new WindowPointing(rig, rollDeg: null);
        int renderEvery = (window.Count - 1) / rendersPerWindow + 1;
        int index = 0, retries = 0;
        Preview[][] previews = [];
        return (visit, moment) =>
        {
            bool isLost = previews.Any(ofCamera => ofCamera.Any(preview => preview.Miss is not null));
            if (cases.All(one => one.HasFixedNoise))
            {
                previews = [.. cameras.Select(camera => sides.Navigators.Select(one => WithFixedNoise(one, camera, visit)).ToArray())];
            }
            else if (index++ % renderEvery == 0 || (isLost && retries++ < MaxRetries))
            {
                previews = Rendered(visit, moment, pointing);
            }

            foreach ((int place, Navigator navigator) in sides.Navigators.Index())
            {
                navigator.Forecast(visit.Epoch, _ =>
                    from ofCamera in cameras.Zip(previews)
                    from observation in ofCamera.Second[place].Observations
                    select (ofCamera.First.Name, observation));
            }

            return [.. previews.Select(ofCamera => new FrameForecast(visit.Epoch, visit.Body, [.. ofCamera.Select(one => one.Miss)]))];
        };
    }

    private static Preview WithFixedNoise(Navigator navigator, TrueCamera camera, Visit visit)
    {
        FlightModel model = navigator.Model;
        StateSnapshot state = navigator.SnapshotAt(visit.Epoch);
        var planet = PlanetView.From(model.Ephemeris, visit.Body, visit.Epoch, state.Values.Orbit.PositionKm);
        var noise = PixelCovariance.Round(model.Settings.Measurement.SigmaPx);
        return new([model.CameraNamed(camera.Name).Expected(planet, state, noise)], Miss: null);
    }

    /// <returns>By camera, then by case.</returns>
    private Preview[][] Rendered(Visit visit, Moment moment, WindowPointing pointing)
    {
        Body? only = cases[0].Schedule.EveryPlanetInField ? null : visit.Body;
        Vec3 aim = sides.Navigators[0].DirectionTo(visit.Body, visit.Epoch);
        Pose spacecraft = aimed.SpacecraftFor(pointing.PoseAt(moment, aim));
        List<IObservation>[] found = new List<IObservation>[cases.Count];
        FrameResult Measure(int place, FrameReading frame)
        {
            Navigator navigator = sides.Navigators[place];
            StateSnapshot state = navigator.SnapshotAt(visit.Epoch);
            (found[place], Account account) = navigator.Model.InstrumentOf(frame).Measure(frame with { Only = only }, state).About(state);
            return (FrameResult)account;
        }

        Preview[] Through(TrueCamera camera)
        {
            FrameProcessed frame = rig.Process(rig.Expose(camera, spacecraft, visit.Body), camera.Name == aimed.Name ? aim : null, Measure);
            return
            [
                .. frame.Cases.Zip(found, (step, observations) =>
                    new Preview([.. FrameJudge.TrueOf(observations, frame, step.Step)], FrameJudge.TargetFault(frame, step))),
            ];
        }

        return Array.ConvertAll(cameras, Through);
    }

    /// <summary>What one case makes of one camera's frame.</summary>
    private sealed record Preview(List<IObservation> Observations, Fault? Miss);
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
            navigator.Forecast(visit.Epoch, state =>
                from camera in cameras
                from expected in camera.Of(visit, state.Values)
                select (camera.CameraName, expected.Observation));
        }

        // Cases that fly together have the same cameras.
        return
        [
            .. Enumerable.Range(0, forecasts[0].Length).Select(camera =>
                new FrameForecast(visit.Epoch, visit.Body, [.. forecasts.Select(ofCase => ofCase[camera].MissOf(visit))])),
        ];
    };
}
