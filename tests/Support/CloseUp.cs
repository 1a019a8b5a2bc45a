using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Limb;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Render;
using Vbn.Render.Settings;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

/// <summary>One rendered frame of a body at a chosen size and phase, with its truth.</summary>
internal sealed record CloseUp(Body Body, double RadiusPx, double PhaseDeg)
{
    public static readonly CameraSettings Lens = new() { Width = 256, Height = 256, Fx = 2000, Saturation = 4095 };
    public static readonly Epoch Time = Epoch.Parse("2027-08-10T00:00:00 TDB");

    public CameraSettings Camera { get; init; } = Lens;

    public OpticsSettings Optics { get; init; } = new();

    public DetectorSettings Detector { get; init; } = new() { CosmicRays = 0 };

    public SkySettings Sky { get; init; } = new() { Discs = true, Moon = true };

    /// <summary>How far towards the Sun from the body's centre the camera points.</summary>
    public double AimPx { get; init; } = 3.3;

    public Ephemeris Ephemeris { get; init; } = Ephemeris.Bundled;

    public Epoch Epoch { get; init; } = Time;

    public int Seed { get; init; } = 1;

    /// <summary>Spots that are no stars, as a navigator is told of them.</summary>
    public IReadOnlyList<Centroid> Spikes { get; init; } = [];

    public StateVector BodyState => Ephemeris.Heliocentric(Body, Epoch);

    public double RangeKm => Body.Properties.Figure.EquatorialRadiusKm / Math.Sin(Math.Atan(RadiusPx / Camera.Fx));

    public Pose Pose
    {
        get
        {
            Vec3 sun = -BodyState.PositionKm.Normalized();
            Vec3 toCamera = Rotation.FromVector(double.DegreesToRadians(PhaseDeg) * sun.Cross(Vec3.UnitZ).Cross(sun).Normalized()) * sun;
            Vec3 aim = -toCamera + AimPx / Camera.Fx * LitSphere.Sunward(-toCamera, -sun);
            return new(Epoch, BodyState + new StateVector(RangeKm * toCamera, default), Rotation.LookingAt(aim, Angle.FromRadians(Seed)));
        }
    }

    /// <summary>All that a navigator would know of it.</summary>
    public LimbTarget Target => new(Body.Properties.Figure.RadiiKm)
    {
        Orientation = Body.Properties.Spin?.ToBodyFixed(Epoch) * Pose.Attitude.Inverse(),
        Sun = Pose.Attitude * -BodyState.PositionKm.Normalized(),
    };

    /// <summary>What a navigator makes of the frame, with a star tracker's attitude and a start that is good to a pixel or so.</summary>
    public (FrameResult Step, FrameTruth Truth) Navigate(Profile profile = Profile.Precise, Pose? from = null)
    {
        Pose pose = from ?? Pose;
        (Frame frame, FrameTruth truth) = Render(pose);
        var start = InitialStateSettings.Of(Epoch, pose.State, RangeKm / Camera.Fx, 1e-3);
        var settings = new FlightSettings { Camera = Camera, Profile = profile };
        var navigator = new Navigator(FlightModel.Of(settings, start, Ephemeris, Epoch));
        var field = new IdentifiedField(Camera.ToModel(), Spikes, [], [], double.NaN, new(pose.Attitude, 1));
        var fix = new StarFix(AttitudeOutcome.Supplied, new(default, 0, []), field);
        var reading = new FrameReading(Epoch, fix with { Discs = FrameDiscs.Of(new(frame), Camera.Saturation, null) });
        return ((FrameResult)navigator.Process(reading with { Instrument = CameraInstrument.UsualName }).Account, truth);
    }

    public (Frame Frame, FrameTruth Truth) Render(Pose? pose = null)
    {
        var renderer = new FrameRenderer(new(Camera, Optics, Detector, Sky), new(Sky, Ephemeris));
        FrameTruth truth = renderer.Render(pose ?? Pose, new(Seed));
        return (renderer.Frame, truth);
    }
}
