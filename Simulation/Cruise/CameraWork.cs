using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Cruise;

/// <summary>What the cameras do in a cruise: take frames, or in a covariance analysis stand in for them.</summary>
internal interface ICameraWork
{
    /// <param name="window">Visits of one beacon, with no slew between them.</param>
    /// <returns>What is done at each of them, in turn.</returns>
    Func<Visit, Moment, IEnumerable<SampleEvent>> Begin(IReadOnlyList<Visit> window);
}

/// <summary>Where the spacecraft really points in one window: Andreis et al. (2024), section V.B.2.</summary>
internal sealed class WindowPointing
{
    private readonly CameraRig rig;
    private readonly Angle roll;
    private readonly Vec3 biasSigmas, slewAxis;

    /// <param name="rollDeg">Null for a random one.</param>
    public WindowPointing(CameraRig rig, int firstFrame, double? rollDeg)
    {
        this.rig = rig;
        FirstFrame = firstFrame;
        RandomStream random = (rig.NextFrameKey with { Frame = firstFrame }).Stream(RandomPurpose.WindowPointing);
        roll = rollDeg is { } degrees ? Angle.FromDegrees(degrees) : Angle.FromRadians(random.NextUniform(0, Math.Tau));
        biasSigmas = random.NextGaussianVector();
        slewAxis = Sky.Direction(Angle.FromRadians(random.NextUniform(0, Math.Tau)), default);
    }

    public int FirstFrame { get; }

    /// <summary>Of the aimed camera. Its jitter is drawn for the next frame that the rig will take.</summary>
    public Pose PoseAt(Epoch epoch, StateVector fromSun, Vec3 aim)
    {
        PointingSettings settings = rig.NextDrawn.World.Pointing;
        RandomStream random = rig.NextFrameKey.Stream(RandomPurpose.Jitter);
        Vec3 biasRad = Angle.FromDegrees(settings.BiasSigmaDeg).Radians * biasSigmas;
        Vec3 jitterRad = Angle.FromDegrees(settings.JitterSigmaDeg).Radians * random.NextGaussianVector();
        Rotation attitude = Rotation.FromVector(biasRad + jitterRad) * Rotation.LookingAt(aim, roll);
        return new(epoch, fromSun, attitude, settings.RateRadS(slewAxis));
    }
}

/// <summary>Every camera takes a frame at each visit, and every case navigates by it.</summary>
internal sealed class FrameTaking(CruiseScenario scenario, FlightSides sides, CameraRig rig, Ephemeris world) : ICameraWork
{
    private readonly TrueCamera aimed = scenario.AimedCamera;
    private readonly (TrueCamera Camera, bool FacesTarget)[] cameras =
        [.. scenario.Cameras.Select(camera => (camera, camera.SeesBoresightOf(scenario.AimedCamera)))];

    public Func<Visit, Moment, IEnumerable<SampleEvent>> Begin(IReadOnlyList<Visit> window)
    {
        var pointing = new WindowPointing(rig, rig.NextFrame, window[0].RollDeg);
        return (visit, moment) => Take(visit, moment, pointing);
    }

    private IEnumerable<SampleEvent> Take(Visit visit, Moment moment, WindowPointing pointing)
    {
        Vec3 aim = sides.Ask(0, navigator => navigator.DirectionTo(visit.Body, visit.Epoch));
        Pose spacecraft = aimed.SpacecraftFor(pointing.PoseAt(moment.Epoch, moment.FromSun, aim));
        foreach ((TrueCamera camera, bool facesTarget) in cameras)
        {
            bool isAimed = camera.Name == aimed.Name;
            Body? only = facesTarget && !scenario.Schedule.EveryPlanetInField ? visit.Body : null;
            var predictions = new StateEstimate?[sides.Navigators.Count];
            FrameResult Navigate(int place, FrameReading frame)
            {
                ReadingStep step = sides.Ask(place, navigator => navigator.Process(frame with { Only = only }));
                FlightModel model = sides.Navigators[place].Model;
                StateEstimate? beside = step.Prediction is { } state ? model.OrbitBeside(state, visit.Body) : null;
                StateVector offset = LoggedPrediction.OffsetOf(visit.Body, visit.Epoch, model.Ephemeris, () => world);
                predictions[place] = beside is null ? null : beside with { State = beside.State + offset };
                return (FrameResult)step.Account;
            }

            FrameProcessed taken = rig.Expose(camera, spacecraft, visit.Body, isAimed ? visit.ExposureMs : null);
            taken = rig.Process(taken with { FacesTarget = facesTarget }, isAimed ? aim : null, Navigate);
            yield return taken with
            {
                Aim = new(visit.Body, moment.FromSun, aim, pointing.FirstFrame),
                Cases = [.. taken.Cases.Zip(predictions, (step, prediction) => step with { Prediction = prediction })],
            };
        }
    }
}
