using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Core.Stars;
using Vbn.Pipeline.Cameras;
using Vbn.Render.Settings;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Scenarios;

/// <summary>The tables of a scenario that say what is true. The flight side never sees them.</summary>
internal sealed record WorldSettings
{
    public TrajectorySettings? Trajectory { get; init; }

    public TruthSettings Truth { get; init; } = new();

    public PointingSettings Pointing { get; init; } = new();

    public OpticsSettings Optics { get; init; } = new();

    public DetectorSettings Detector { get; init; } = new();

    public SkySettings Sky { get; init; } = new();

    /// <summary>The true twin of each instrument that is flown, but for that of <c>[camera]</c>, which the tables above describe.</summary>
    public Named<SensorSettings> Sensors { get; init; } = new();

    /// <summary>Without the fixed errors that the flight side is not told of. A covariance analysis moves no state to learn them.</summary>
    public WorldSettings AsDescribed() => this with
    {
        Truth = Truth.AsDescribed(),
        Sensors = Sensors.Entries.Aggregate(Sensors, (all, one) => all.Changed(one.Name, sensor => sensor.AsDescribed())),
    };

    /// <param name="catalog">The stars that the user has added.</param>
    public TrueCamera CameraOf(string name, CameraInstrumentSettings described, StarFileSettings? catalog)
    {
        CameraSensorSettings sensor = Sensors.Find(name) as CameraSensorSettings ?? new() { Errors = Truth.Camera };
        var rendering = new RenderSettings(described.Camera, sensor.Optics ?? Optics, sensor.Detector ?? Detector, Sky, catalog)
        {
            Vibration = new(Pointing.VibrationArcsec, Pointing.VibrationHz),
        };
        Rotation error = Rotation.FromVector(Angle.FromArcseconds(1).Radians * sensor.MountingErrorArcsec).Inverse();
        return new(name, rendering, sensor.Errors, described.Mounting, error * described.Mounting);
    }
}
