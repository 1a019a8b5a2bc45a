using System.Diagnostics.CodeAnalysis;
using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Pipeline.Flight;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Truth;

namespace Vbn.Api;

/// <summary>One frame, as a camera delivers it.</summary>
public sealed class SimulatedExposure
{
    internal SimulatedExposure(FrameProcessed taken)
    {
        Camera = taken.Label.Camera;
        Time = taken.Label.Stamp;
        Frame = taken.Frame.Copy();
        Frame.Companions = taken.Companions with { LongExposure = null, ExposureMs = taken.Label.ExposureMs };
        Telemetry = new() { Camera = Camera, ExposureMs = taken.Label.ExposureMs };
        if (taken.Label.Supplied is { } supplied)
        {
            Telemetry = Telemetry with { TrackerAttitude = supplied.Rotation, TrackerSigma = Angle.FromArcseconds(supplied.SigmaArcsec) };
        }
    }

    /// <summary>One of <see cref="FlightSetup.Cameras"/>.</summary>
    public string Camera { get; }

    /// <summary>Mid-exposure, by the on-board clock.</summary>
    public Epoch Time { get; }

    /// <summary>Its pixels.</summary>
    public Frame Frame { get; }

    /// <summary>Its exposure, and the attitude of the scenario's star tracker if it has one.</summary>
    public FrameTelemetry Telemetry { get; }
}

/// <summary>
/// One sample of a scenario with images: its true trajectory, and its cameras and its clock with their errors. One instance serves one
/// thread.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The rig's renderers come from a store that nothing else uses.")]
public sealed class SimulatedFlight
{
    private readonly CruiseScenario scenario;
    private readonly TrueFlight truth;
    private readonly CameraRig rig;
    private Epoch now;

    private SimulatedFlight(CruiseScenario scenario, Ephemeris ephemeris, int sample)
    {
        this.scenario = scenario;
        var key = new RandomKey(scenario.Seed, sample);
        InitialStateSettings estimate = scenario.InitialEstimate(key);
        Setup = new(scenario.Flight with { InitialState = estimate }, estimate, ephemeris, scenario.End);
        truth = new(scenario, ephemeris, key);
        rig = new([scenario], new(ephemeris, key, new()), new(ephemeris));
        now = scenario.Start;
    }

    /// <summary>What this sample's flight side is told. Its first guess has the sample's error.</summary>
    public FlightSetup Setup { get; }

    /// <summary>Opens the first case of a scenario.</summary>
    /// <param name="scenario">A TOML file, or the name of a bundled scenario such as <c>earth-mars</c>.</param>
    /// <param name="sample">From 0. With the scenario's seed it decides every random error.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>optics.exposure_ms=200</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong, or the scenario is not a cruise with images.</exception>
    public static SimulatedFlight Load(
        string scenario, int sample = 0, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(sample);
        Campaign campaign = ScenarioFile.Load(scenario, Overrides.Of(changes), KernelInput.Open(kernels));
        return campaign.Cases[0].Scenario is CruiseScenario { HasCameras: true, Flight.InitialState: not null } cruise
            ? new(cruise, campaign.EphemerisOf(campaign.Cases[0]), sample)
            : throw new InputException($"{scenario}: this is not a cruise with images. Give a scenario with [camera] and [initial_state].");
    }

    /// <summary>Flies on to a time, and returns the true Sun-centred state.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time.</exception>
    public StateVector TruthAt(Epoch time)
    {
        MoveTo(time);
        return truth.Path.At(time);
    }

    /// <summary>
    /// Flies on to a time, and takes a new frame, with its own noise, by the camera that is pointed at the beacons. If a bright body makes
    /// the exposure too short for stars, the frame carries a long one, from which <see cref="AttitudeSolver"/> takes its attitude.
    /// </summary>
    /// <param name="time">Mid-exposure, by the on-board clock.</param>
    /// <param name="attitude">From ICRF to the camera.</param>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time.</exception>
    /// <exception cref="ArgumentException">The attitude is <c>default</c>, or not finite.</exception>
    public Frame Render(Epoch time, Rotation attitude) => Rendered(time, attitude, exposureMs: null);

    /// <summary>The same with another exposure than that of the scenario's optics.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time, or the exposure is impossible.</exception>
    public Frame Render(Epoch time, Rotation attitude, double exposureMs) => Rendered(time, attitude, Possible(exposureMs));

    /// <summary>Flies on to a time, and changes the true velocity by just this much. Tell the filter with its own Burn.</summary>
    /// <param name="deltaVKmS">On ICRF axes.</param>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time, or the change is not finite.</exception>
    /// <exception cref="InvalidOperationException">The scenario's path comes from a file.</exception>
    public void Burn(Epoch time, Vec3 deltaVKmS)
    {
        if (!double.IsFinite(deltaVKmS.Length))
        {
            throw new ArgumentOutOfRangeException(nameof(deltaVKmS), deltaVKmS, "Give a finite change of velocity.");
        }

        TrueTrajectory path = truth.Path as TrueTrajectory
            ?? throw new InvalidOperationException("A [trajectory] from a file cannot be steered.");
        MoveTo(time);
        path.Burn(now, deltaVKmS);
    }

    private static double Possible(double exposureMs) => exposureMs is >= 0.001 and <= 1e6
        ? exposureMs
        : throw new ArgumentOutOfRangeException(nameof(exposureMs), exposureMs, "Give from 0.001 to a million ms.");

    private Frame Rendered(Epoch time, Rotation attitude, double? exposureMs)
    {
        FrameProcessed taken = rig.Expose(scenario.AimedCamera, SpacecraftAt(time, attitude), target: default, exposureMs);
        Frame frame = taken.Frame.Copy();
        frame.Companions = taken.Companions with { LongExposure = taken.LongFrame?.Frame.Copy() };
        return frame;
    }

    /// <summary>
    /// Flies on to a time, and takes all the frames that a campaign would, in time order: one by each camera, and after a short exposure
    /// of a bright body a long one for the stars.
    /// </summary>
    /// <inheritdoc cref="Render(Epoch, Rotation)"/>
    public IReadOnlyList<SimulatedExposure> Expose(Epoch time, Rotation attitude) => Exposed(time, attitude, exposureMs: null);

    /// <summary>The same with another exposure for the camera that is pointed at the beacons.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time, or the exposure is impossible.</exception>
    public IReadOnlyList<SimulatedExposure> Expose(Epoch time, Rotation attitude, double exposureMs) =>
        Exposed(time, attitude, Possible(exposureMs));

    private SimulatedExposure[] Exposed(Epoch time, Rotation attitude, double? exposureMs)
    {
        Pose spacecraft = SpacecraftAt(time, attitude);
        string aimed = scenario.AimedCamera.Name;
        IEnumerable<FrameProcessed> taken = scenario.Cameras
            .SelectMany(camera => rig.Expose(camera, spacecraft, target: default, camera.Name == aimed ? exposureMs : null).Exposures());
        return [.. taken.Select(frame => new SimulatedExposure(frame)).OrderBy(exposure => exposure.Time)];
    }

    private Pose SpacecraftAt(Epoch stamp, Rotation attitude)
    {
        if (!attitude.IsProper)
        {
            throw new ArgumentException("This is no rotation. Make one with Rotation.LookingAt or FromQuaternion.", nameof(attitude));
        }

        MoveTo(stamp);
        Moment moment = truth.MomentOf(stamp, target: default);
        return scenario.AimedCamera.SpacecraftFor(
            new(moment.Epoch, moment.FromSun, attitude, rig.NextDrawn.World.Pointing.RateRadS(Vec3.UnitX)));
    }

    private void MoveTo(Epoch time)
    {
        // A frame's time comes back through the clock's error, and may be a rounding error early.
        ArgumentOutOfRangeException.ThrowIfLessThan(time, now.PlusSeconds(-Navigator.TimeRoundingS));
        now = time > now ? time : now;
    }
}
