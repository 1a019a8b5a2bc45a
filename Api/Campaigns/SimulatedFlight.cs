using Vbn.Core;
using Vbn.Render;
using Vbn.Simulation;

namespace Vbn.Api;

/// <summary>One sample of a scenario with images: its true trajectory, and its camera. One instance serves one thread.</summary>
public sealed class SimulatedFlight
{
    private readonly IMotion trajectory;
    private readonly FrameRenderer renderer;
    private RandomKey key;
    private Epoch now;

    private SimulatedFlight(ImageScenario scenario, Ephemeris ephemeris, int sample)
    {
        (key, now) = (new(scenario.Seed, sample), scenario.Start);
        InitialStateSettings estimate = CruiseSample.InitialEstimate(scenario, key);
        Setup = new(scenario.FlightSideAlone() with { InitialState = estimate }, estimate, ephemeris);
        trajectory = TrueTrajectory.Of(scenario, ephemeris, key);
        renderer = new(scenario.Rendering, new(scenario.Sky, ephemeris));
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
        return campaign.Cases[0].Scenario is ImageScenario { InitialState: not null } cruise
            ? new(cruise, campaign.Ephemeris, sample)
            : throw new InputException($"{scenario}: this is not a cruise with images. Give a scenario with [camera] and [initial_state].");
    }

    /// <summary>Flies on to a time, and returns the true Sun-centred state.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time.</exception>
    public StateVector TruthAt(Epoch time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, now);
        return trajectory.At(now = time);
    }

    /// <summary>Flies on to a time, and takes a new frame with its own noise.</summary>
    /// <param name="time">Mid-exposure.</param>
    /// <param name="attitude">From ICRF to the camera.</param>
    /// <exception cref="ArgumentOutOfRangeException">The flight is past that time.</exception>
    /// <exception cref="ArgumentException">The attitude is <c>default</c>, or not finite.</exception>
    public Frame Render(Epoch time, Rotation attitude)
    {
        if (!(Math.Abs(attitude.Matrix.Determinant - 1) < 1e-6))
        {
            throw new ArgumentException("This is no rotation. Make one with Rotation.LookingAt or FromQuaternion.", nameof(attitude));
        }

        renderer.Render(new(time, TruthAt(time), attitude), key);
        key = key with { Frame = key.Frame + 1 };
        return renderer.Frame.Copy();
    }
}
