using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;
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
        var pointing = new WindowPointing(rig, rig.NextFrame, rollDeg: null);
        int renderEvery = (window.Count - 1) / rendersPerWindow + 1;
        int index = 0, retries = 0;
        CaseForecast[][] previews = [];
        return (visit, moment) =>
        {
            bool isLost = previews.Any(ofCamera => ofCamera.Any(preview => preview.Miss is not null && !MarginalSighting.IsIn(preview)));

            // An asteroid that is resolved is so near that no frame of it stands for another.
            bool isClose = previews.SelectMany(ofCamera => ofCamera).SelectMany(preview => preview.Observations)
                .Any(one => one.Observation is ShapeObservation or PixelObservation { IsOfLight: true });
            if (cases.All(one => one.HasFixedNoise))
            {
                previews = [.. cameras.Select(camera => sides.Navigators.Select(one => WithFixedNoise(one, camera, visit)).ToArray())];
            }
            else if (index++ % renderEvery == 0 || isClose || (isLost && retries++ < MaxRetries))
            {
                previews = Rendered(visit, moment, pointing);
            }

            foreach ((int place, Navigator navigator) in sides.Navigators.Index())
            {
                navigator.Forecast(visit.Epoch, state =>
                    from ofCamera in cameras.Zip(previews)
                    from expected in ofCamera.Second[place].Observations
                    select (ofCamera.First.Name, expected.OnAverage(state, navigator.Model.Ephemeris).Observation));
            }

            return [.. previews.Select(ofCamera => new FrameForecast(visit.Epoch, visit.Body, ofCamera))];
        };
    }

    private static CaseForecast WithFixedNoise(Navigator navigator, TrueCamera camera, Visit visit)
    {
        FlightModel model = navigator.Model;
        StateSnapshot state = navigator.SnapshotAt(visit.Epoch);
        var planet = PlanetView.From(model.Ephemeris, visit.Body, visit.Epoch, state.Values.Orbit.PositionKm);
        var noise = PixelCovariance.Round(model.Settings.Measurement.SigmaPx);
        return new([new(model.CameraNamed(camera.Name).Expected(planet, state, noise))]);
    }

    /// <returns>By camera, then by case.</returns>
    private CaseForecast[][] Rendered(Visit visit, Moment moment, WindowPointing pointing)
    {
        Body? only = cases[0].Schedule.EveryPlanetInField ? null : visit.Body;
        Vec3 aim = sides.Navigators[0].DirectionTo(visit.Body, visit.Epoch);
        List<IObservation>[] found = new List<IObservation>[cases.Count];
        StateSnapshot[] states = [.. sides.Navigators.Select(navigator => navigator.SnapshotAt(visit.Epoch))];
        FrameResult Measure(int place, FrameReading frame)
        {
            IInstrument camera = sides.Navigators[place].Model.InstrumentOf(frame);
            (found[place], Account account) = camera.Measure(frame with { Only = only }, states[place]).About(states[place]);
            return (FrameResult)account;
        }

        CaseForecast[] Through(TrueCamera camera, WindowPointing pointed)
        {
            Pose spacecraft = aimed.SpacecraftFor(pointed.PoseAt(moment.Epoch, moment.FromSun, aim));
            FrameProcessed frame = rig.Process(rig.Expose(camera, spacecraft, visit.Body), camera.Name == aimed.Name ? aim : null, Measure);
            return
            [
                .. frame.Cases.Select((step, place) =>
                    RenderedForecast.Of(frame, step, found[place], cases[place], sides.Navigators[place].Model, states[place])),
            ];
        }

        return Array.ConvertAll(cameras, camera => MarginalSighting.Forecast(
            visit.Body, Through(camera, pointing), () => Through(camera, new(rig, rig.NextFrame, rollDeg: null))));
    }
}

/// <summary>Stands in for the frames of a plan, and renders only a few of them.</summary>
internal sealed class PlanForecast(IReadOnlyList<CruiseScenario> cases, FlightSides sides, CameraStore store) : ICameraWork
{
    private readonly CameraForecast[][] forecasts =
        [.. cases.Zip(sides.Navigators, (one, navigator) => CameraForecast.OfAll(one, navigator.Model, store, one.PlanRows.Count()))];

    public Func<Visit, Moment, IEnumerable<SampleEvent>> Begin(IReadOnlyList<Visit> window) => (visit, _) =>
    {
        var byCase = new CaseForecast[forecasts.Length][];
        foreach ((int place, Navigator navigator) in sides.Navigators.Index())
        {
            navigator.Forecast(visit.Epoch, state =>
            {
                byCase[place] = Array.ConvertAll(forecasts[place], camera => camera.Of(visit, state.Values));
                return from ofCamera in forecasts[place].Zip(byCase[place])
                       from expected in ofCamera.Second.Observations
                       select (ofCamera.First.CameraName, expected.OnAverage(state, navigator.Model.Ephemeris).Observation);
            });
        }

        // Cases that fly together have the same cameras.
        return
        [
            .. Enumerable.Range(0, forecasts[0].Length).Select(camera =>
                new FrameForecast(visit.Epoch, visit.Body, [.. byCase.Select(ofCase => ofCase[camera])])),
        ];
    };
}
