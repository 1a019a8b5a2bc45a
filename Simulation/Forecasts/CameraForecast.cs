using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Random;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Forecasts;

/// <summary>
/// Says what each visit of a flight should observe. Where the noise comes from the frame, some frames are rendered and measured by the
/// flight side itself, so a forecast needs no model of its own for any camera, exposure or resolved body. Ask in time order.
/// </summary>
/// <param name="scenario">With a truth that is as the flight side is told.</param>
/// <param name="visitsPerRender">How many visits of a body one rendered frame may stand for.</param>
internal sealed class CameraForecast(
    CruiseScenario scenario, FlightModel model, CameraStore store, TrueCamera camera, int visitsPerRender)
{
    /// <summary>R varies from frame to frame. This many frames in a cruise fix its covariance to a few percent.</summary>
    private const int RenderedFrames = 60;

    /// <summary>A frame may miss its body by chance. After this many misses in a row, the body is taken to be too hard to see.</summary>
    private const int MaxMisses = 3;

    /// <summary>The orbit is taken to be known about this well, so that each body is sought where it is.</summary>
    private const double KnownToKm = 100;

    private readonly Dictionary<(Body, double?), Entry> previews = [];
    private readonly CameraInstrument instrument = model.CameraNamed(camera.Name);
    private readonly TrueCamera aimed = scenario.AimedCamera;

    public string CameraName => camera.Name;

    /// <summary>Takes one frame's word for a <see cref="MarginalSighting"/>, as a search through many exposures must.</summary>
    public bool IsRough { get; init; }

    private CameraRig Rig => field ??= new([scenario], new(model.Ephemeris, new(scenario.Seed) { IsErrorFree = true }, new()), store);

    private Matrix<double> Known => field ??= KnownCovariance(model.NewFilter().Snapshot);

    /// <summary>For each camera that sees the beacon that is tracked.</summary>
    /// <param name="visits">In the whole flight.</param>
    public static CameraForecast[] OfAll(CruiseScenario scenario, FlightModel model, CameraStore store, int visits) =>
    [
        .. scenario.Cameras.Where(camera => camera.SeesBoresightOf(scenario.AimedCamera))
            .Select(camera => new CameraForecast(scenario, model, store, camera, Math.Max(1, visits / RenderedFrames))),
    ];

    /// <param name="state">At the visit's time.</param>
    public CaseForecast Of(Visit visit, StateValues state)
    {
        var snapshot = new StateSnapshot(visit.Epoch, state, Known);
        Vec3 sightKm = model.Ephemeris.Heliocentric(visit.Body, visit.Epoch).PositionKm - state.Orbit.PositionKm;
        if (scenario.HasFixedNoise)
        {
            var planet = PlanetView.From(model.Ephemeris, visit.Body, visit.Epoch, state.Orbit.PositionKm);
            return new([new(instrument.Expected(planet, snapshot, PixelCovariance.Round(model.Settings.Measurement.SigmaPx)))]);
        }

        (Body, double?) key = (visit.Body, visit.ExposureMs);
        Entry? entry = previews.GetValueOrDefault(key);
        if (entry is null || entry.Uses >= visitsPerRender || entry.Misses is > 0 and < MaxMisses || !entry.Preview.StandsFor(sightKm))
        {
            CaseForecast first = Render(visit, snapshot);
            CaseForecast made = IsRough ? first : MarginalSighting.Forecast(visit.Body, [first], () => [Render(visit, snapshot)])[0];
            var preview = new FramePreview(visit, sightKm, made.Observations) { Miss = made.Miss, Row = made.Row };
            entry = new(preview, 0, preview.ShowsTarget ? 0 : (entry?.Misses ?? 0) + 1);
        }

        previews[key] = entry with { Uses = entry.Uses + 1 };
        return new(entry.Preview.MovedTo(visit, snapshot, model.Ephemeris, instrument), entry.Preview.Miss, entry.Preview.Row);
    }

    private static Matrix<double> KnownCovariance(StateSnapshot prior)
    {
        (int start, int size) = prior.Layout.PlaceOf(StateBlock.Orbit);
        Matrix<double> covariance = prior.Covariance.Clone();
        covariance.SetSubMatrix(start, start, Matrix<double>.Build.DenseDiagonal(size, size, axis => axis < 3 ? KnownToKm * KnownToKm : 0));
        return covariance;
    }

    private CaseForecast Render(Visit visit, StateSnapshot state)
    {
        PointingSettings pointing = scenario.World.Pointing;
        double pointingSigmaDeg = double.Hypot(pointing.BiasSigmaDeg, pointing.JitterSigmaDeg);
        RandomStream random = Rig.NextFrameKey.Stream(RandomPurpose.WindowPointing);
        Rotation error = Rotation.FromVector(Angle.FromDegrees(pointingSigmaDeg).Radians * random.NextGaussianVector());
        Vec3 boresight = LimbPointing.Boresight(visit.Body, state.Orbit, model.Ephemeris, model.AimedCamera?.Camera);
        Vec3 driftRadS = pointing.RateRadS(Vec3.UnitX);
        Pose spacecraft = aimed.SpacecraftFor(new(visit.Epoch, state.Values.Orbit, error * FramePreview.Aim(visit, boresight), driftRadS));

        List<IObservation> found = [];
        FrameResult Measure(int place, FrameReading frame)
        {
            Body? only = scenario.Schedule.EveryPlanetInField ? null : visit.Body;
            (found, Account account) = instrument.Measure(frame with { Only = only }, state).About(state);
            return (FrameResult)account;
        }

        FrameProcessed taken = Rig.Expose(camera, spacecraft, visit.Body, camera.Name == aimed.Name ? visit.ExposureMs : null);
        FrameProcessed seen = Rig.Process(taken, aim: null, Measure);
        return RenderedForecast.Of(seen, seen.Cases[0], found, scenario, model, state);
    }

    /// <param name="Misses">How many rendered frames in a row have missed the body.</param>
    private sealed record Entry(FramePreview Preview, int Uses, int Misses);
}
