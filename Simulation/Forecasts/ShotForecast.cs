using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>
/// Says what each shot of a flight should observe. Where the noise comes from the frame, some frames are rendered and measured by the
/// flight side itself, so a forecast needs no model of its own for any camera, exposure or resolved body. Ask in time order.
/// </summary>
/// <param name="scenario">With a truth that is as the flight side is told.</param>
/// <param name="shotsPerRender">How many shots of a body one rendered frame may stand for.</param>
internal sealed class ShotForecast(ICruiseScenario scenario, FlightModel model, CameraStore cameras, int shotsPerRender)
{
    /// <summary>R varies from frame to frame. This many frames in a cruise fix its covariance to a few percent.</summary>
    private const int RenderedFrames = 60;

    /// <summary>A frame may miss its body by chance. After this many misses in a row, the body is taken to be too hard to see.</summary>
    private const int MaxMisses = 3;

    /// <summary>The orbit is taken to be known about this well, so that each body is sought where it is.</summary>
    private const double KnownToKm = 100;

    private readonly Dictionary<(Body, double?), Entry> previews = [];
    private readonly SampleContext context = new(model.Ephemeris, new(scenario.Seed) { IsErrorFree = true }, new());
    private CameraRig? rig;

    private Matrix<double> Known => field ??= KnownCovariance(model.NewFilter().Snapshot);

    public static int ShotsPerRender(int shots) => Math.Max(1, shots / RenderedFrames);

    /// <param name="state">At the shot's time.</param>
    public IReadOnlyList<ExpectedObservation> Of(Shot shot, StateValues state)
    {
        var snapshot = new StateSnapshot(shot.Epoch, state, Known);
        Vec3 sightKm = model.Ephemeris.Heliocentric(shot.Body, shot.Epoch).PositionKm - state.Orbit.PositionKm;
        if (scenario is not ImageScenario images)
        {
            return [OfDirection(shot, sightKm)];
        }

        if (images.HasFixedNoise && model is { Survey: { } survey, Camera: { } camera })
        {
            var planet = PlanetView.From(model.Ephemeris, shot.Body, shot.Epoch, state.Orbit.PositionKm);
            return [new(survey.Expected(planet, camera, snapshot, PixelCovariance.Round(images.Measurement.SigmaPx)))];
        }

        (Body, double?) key = (shot.Body, shot.ExposureMs);
        Entry? entry = previews.GetValueOrDefault(key);
        if (entry is null || entry.Uses >= shotsPerRender || entry.Misses is > 0 and < MaxMisses || !entry.Preview.StandsFor(sightKm))
        {
            FramePreview preview = Render(images, shot, sightKm, snapshot);
            entry = new(preview, 0, preview.ShowsTarget ? 0 : (entry?.Misses ?? 0) + 1);
        }

        previews[key] = entry with { Uses = entry.Uses + 1 };
        return entry.Preview.MovedTo(shot, snapshot, model);
    }

    private static Matrix<double> KnownCovariance(StateSnapshot prior)
    {
        (int start, int size) = prior.Layout.PlaceOf(StateBlock.Orbit);
        Matrix<double> covariance = prior.Covariance.Clone();
        covariance.SetSubMatrix(start, start, Matrix<double>.Build.DenseDiagonal(size, size, axis => axis < 3 ? KnownToKm * KnownToKm : 0));
        return covariance;
    }

    private ExpectedObservation OfDirection(Shot shot, Vec3 sightKm)
    {
        DirectionSettings sensor = model.Settings.Directions;
        double beaconSigmaKm = model.Settings.Beacons.EphemerisSigmaKm;
        var sighting = new DirectionSighting(shot.Epoch, shot.Body, sightKm.Normalized(), Angle.FromArcseconds(sensor.SigmaArcsec));
        double ofBeacon = Math.Pow(beaconSigmaKm / sightKm.Length, 2);
        double ephemerisShare = ofBeacon / (ofBeacon + Math.Pow(sighting.Sigma.Radians, 2));
        return new(new DirectionObservation(sighting, sensor, beaconSigmaKm), EphemerisShare: ephemerisShare);
    }

    private FramePreview Render(ImageScenario images, Shot shot, Vec3 sightKm, StateSnapshot state)
    {
        rig ??= cameras.Lend([images], context);
        double pointingSigmaDeg = double.Hypot(images.Pointing.BiasSigmaDeg, images.Pointing.JitterSigmaDeg);
        RandomStream random = rig.NextFrameKey.Stream(RandomPurpose.WindowPointing);
        Rotation error = Rotation.FromVector(Angle.FromDegrees(pointingSigmaDeg).Radians * random.NextGaussianVector());
        Vec3 boresight = LimbPointing.Boresight(shot.Body, state.Orbit, model.Ephemeris, model.Camera);
        Vec3 driftRadS = Angle.FromDegrees(images.Pointing.SlewRateDegS).Radians * Vec3.UnitX;
        var pose = new Pose(shot.Epoch, state.Values.Orbit, error * FramePreview.Aim(shot, boresight), driftRadS);

        PlanetSurvey survey = model.Survey ?? throw new InvalidOperationException("There is no camera.");
        Body? only = images.Schedule.EveryPlanetInField ? null : shot.Body;
        var guide = new FixedGuide(state);
        NavigationStep step = rig.Take(pose, shot.Body, (_, fix) => survey.Run(fix, guide, only), shot.ExposureMs).Cases[0].Step;
        return new(shot, sightKm, guide.Observations.ConvertAll(observation => WithShares(observation, images, step, state)));
    }

    /// <summary>The shares are those of a body near the axis, where a turn about x or y moves it by the focal length.</summary>
    private ExpectedObservation WithShares(IObservation observation, ImageScenario images, NavigationStep step, StateSnapshot state)
    {
        if (observation is not ISighting sighting)
        {
            return new(observation);
        }

        Matrix<double> noise = observation.Linearised(state.Values, model.Ephemeris).Noise;
        double noiseRad2 = (noise[0, 0] + noise[1, 1]) * Math.Pow(images.Camera.ToModel().PixelAngle.Radians, 2);
        double rangeKm = (model.Ephemeris.Heliocentric(sighting.Body, state.Epoch) - state.Values.Orbit).PositionKm.Length;
        bool addsAttitude = images.PreciseSteps is not null || images.Measurement.NoiseFromFrame || images.Truth.TrackerSigmaArcsec > 0;
        Vec3 attitudeRad2 = addsAttitude ? step.Attitude?.CovarianceRad2.Diagonal ?? default : default;
        double attitudeShare = Math.Min(1, (attitudeRad2.X + attitudeRad2.Y) / noiseRad2);
        double beaconSigmaRad = observation is PixelObservation ? images.Beacons.EphemerisSigmaKm / rangeKm : 0;
        double ephemerisShare = 2 * beaconSigmaRad * beaconSigmaRad / noiseRad2;
        return new(observation, attitudeShare, Math.Min(1 - attitudeShare, ephemerisShare));
    }

    /// <param name="Misses">How many rendered frames in a row have missed the body.</param>
    private sealed record Entry(FramePreview Preview, int Uses, int Misses);
}
