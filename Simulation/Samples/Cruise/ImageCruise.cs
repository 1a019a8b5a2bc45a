using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>
/// A cruise navigated from rendered frames: Andreis et al. (2024), section V.B.2. The first case's filter points the camera.
/// </summary>
/// <param name="rig">Is not made until a frame is wanted.</param>
internal class ImageCruise(IReadOnlyList<ImageScenario> cases, SampleContext context, Lazy<CameraRig> rig) : CruiseSample(cases, context)
{
    protected IReadOnlyList<ImageScenario> Cases => cases;

    protected CameraRig Rig => rig.Value;

    protected override IEnumerable<SampleEvent> Track(Body target, Epoch[] epochs)
    {
        foreach ((Epoch stamp, Pose pose) in epochs.Zip(Poses(target, epochs)))
        {
            yield return Navigate(pose, target, stamp);
        }

        yield return new WindowEnded();
    }

    /// <param name="exposureMs">Null for the scenario's own.</param>
    protected FrameProcessed Navigate(Pose pose, Body target, Epoch stamp, double? exposureMs = null)
    {
        Body? only = Schedule.EveryPlanetInField ? null : target;
        NavigationStep Process(int place, StarFix fix) => Timed(place, () => Navigators[place].Process(stamp, fix, only));
        FrameProcessed frame = Rig.Take(pose, target, Process, exposureMs);
        return frame with { Label = frame.Label with { Manoeuvres = Manoeuvres } };
    }

    /// <summary>Where the camera really is and points. Each is drawn for the next frame that the rig will take.</summary>
    /// <param name="plannedRoll">Null for a random one.</param>
    protected IEnumerable<Pose> Poses(Body target, Epoch[] epochs, Angle? plannedRoll = null)
    {
        PointingSettings pointing = cases[0].Pointing;
        RandomStream ofWindow = Rig.NextFrameKey.Stream(RandomPurpose.WindowPointing);
        Angle roll = plannedRoll ?? Angle.FromRadians(ofWindow.NextUniform(0, Math.Tau));
        Vec3 biasRad = Angle.FromDegrees(pointing.BiasSigmaDeg).Radians * ofWindow.NextGaussianVector();
        Vec3 driftRadS = Angle.FromDegrees(pointing.SlewRateDegS).Radians
            * Sky.Direction(Angle.FromRadians(ofWindow.NextUniform(0, Math.Tau)), default);
        foreach (Epoch stamp in epochs)
        {
            Vec3 jitterRad = Angle.FromDegrees(pointing.JitterSigmaDeg).Radians
                * Rig.NextFrameKey.Stream(RandomPurpose.Jitter).NextGaussianVector();
            FlyCorrectionsTo(stamp);
            Vec3 aim = Timed(0, () => Navigators[0].DirectionTo(target, stamp));
            Rig.Aim = aim;
            (Epoch epoch, StateVector state) = TruthAtStamp(stamp);
            yield return new(epoch, state, Rotation.FromVector(biasRad + jitterRad) * Rotation.LookingAt(aim, roll), driftRadS);
        }
    }
}
