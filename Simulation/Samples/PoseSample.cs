using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Timing;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Samples;

/// <summary>One frame from a random place and attitude, solved lost in space: Andreis et al. (2024), section V.A.</summary>
internal static class PoseSample
{
    private const int MaxDraws = 100_000;
    private const double MinSunDistanceKm = 0.1 * Constants.AstronomicalUnitKm;

    /// <summary>Every case gets the same error in its position, scaled by its own sigma. The velocity is known.</summary>
    public static FrameProcessed Take(IReadOnlyList<CruiseScenario> cases, PoseSettings poses, SampleContext context, CameraRig rig)
    {
        (Ephemeris ephemeris, RandomKey key, StageTimes times) = context;
        CruiseScenario drawn = rig.NextDrawn;
        (Pose pose, Body? target) = Draw(drawn, drawn.Poses ?? poses, ephemeris, key);
        Vec3 errorSigmas = key.Stream(RandomPurpose.InitialError).NextGaussianVector();
        FrameResult Measure(CruiseScenario scenario, FrameReading frame)
        {
            double sigmaKm = (scenario.Poses ?? poses).SigmaPositionKm;
            StateVector believed = pose.State with { PositionKm = pose.State.PositionKm + sigmaKm * errorSigmas };
            var model = FlightModel.Of(scenario.Flight, InitialStateSettings.Of(pose.Epoch, believed, sigmaKm, 0), ephemeris, end: null);
            FrameReading ofTarget = frame with { Only = target };
            return model.CameraNamed(frame.Instrument).FrontEnd.About(ofTarget, StateEstimate.Round(pose.Epoch, believed, sigmaKm, 0));
        }

        FrameProcessed taken = rig.Expose(cases[0].AimedCamera, pose, target.GetValueOrDefault()) with { FacesTarget = target is not null };
        return rig.Process(taken, aim: null, (place, frame) => times.Measure(Stage.Navigation, () => Measure(cases[place], frame)));
    }

    /// <summary>Draws until a visible planet is in the field, unless the pointing is given. Of several, any one is the target.</summary>
    private static (Pose Pose, Body? Target) Draw(CruiseScenario scenario, PoseSettings poses, Ephemeris ephemeris, RandomKey key)
    {
        CameraModel camera = scenario.AimedCamera.Rendering.Camera.ToModel();
        RandomStream random = key.Stream(RandomPurpose.RandomPose);
        double Within(double limit) => random.NextUniform(-limit, limit);
        for (int draw = 0; draw < MaxDraws; draw++)
        {
            Epoch epoch = poses.Epoch.PlusSeconds(random.NextUniform(0, poses.SpanDays * Constants.SecondsPerDay));
            Vec3 positionKm = Constants.AstronomicalUnitKm * new Vec3(
                Within(poses.HalfWidthAu), Within(poses.HalfWidthAu), Within(poses.HalfHeightAu));
            Vec3 circularKmS = Math.Sqrt(Body.Sun.GmKm3S2 / positionKm.Length) * Vec3.UnitZ.Cross(positionKm).Normalized();
            Vec3 boresight = Sky.Direction(Angle.FromDegrees(Within(180)), Angle.FromDegrees(Within(poses.MaxLatitudeDeg)));
            double halfTurnDeg = random.NextUniform(0, 180);
            Rotation attitude = poses.Boresight is { } given
                ? Rotation.LookingAt(given, Angle.FromDegrees(poses.UpPaDeg ?? 2 * halfTurnDeg))
                : Rotation.LookingAt(boresight, Angle.FromDegrees(halfTurnDeg)) * Rotation.EclipticToIcrf.Inverse();
            StateVector state = Rotation.EclipticToIcrf * new StateVector(positionKm, circularKmS);
            var pose = new Pose(epoch, state, attitude, scenario.World.Pointing.RateRadS(Vec3.UnitX));
            PlanetView[] inField = Array.FindAll(
                BeaconSelection.Visible(ephemeris, scenario.Beacons, epoch, pose.State.PositionKm),
                planet => camera.Sees(pose.Attitude * planet.Direction, out _));
            if ((inField.Length > 0 || poses.Boresight is not null) && positionKm.Length > MinSunDistanceKm)
            {
                return (pose, inField.Length > 0 ? inField[random.NextBelow(inField.Length)].Body : null);
            }
        }

        throw new InputException(
            $"scenario {scenario.Name}: no visible planet in {MaxDraws} random poses. "
            + "Raise beacons.magnitude_limit or lower beacons.sun_exclusion_deg.");
    }
}
