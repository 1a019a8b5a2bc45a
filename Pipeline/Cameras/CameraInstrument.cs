using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Cameras;

/// <summary>
/// An instrument of the kind <c>camera</c>. The flight's <c>[star_id]</c>, <c>[measurement]</c> and profile serve every camera.
/// </summary>
internal sealed record CameraInstrumentSettings : InstrumentSettings
{
    public required CameraSettings Camera { get; init; }

    /// <summary>The turn that takes the spacecraft's axes to the camera's: its axis, times its angle.</summary>
    public Vec3 MountingDeg { get; init; }

    /// <summary>Null for the flight's own <c>[detection]</c>.</summary>
    public DetectionSettings? Detection { get; init; }

    /// <summary>From the spacecraft's axes to the camera's.</summary>
    public Rotation Mounting => Rotation.FromVector(MountingDeg.Map(double.DegreesToRadians)).Inverse();

    /// <summary>The camera's attitude, from one of the spacecraft's axes.</summary>
    public SuppliedAttitude? Mounted(SuppliedAttitude? supplied) =>
        supplied is null ? null : supplied with { Rotation = Mounting * supplied.Rotation };

    public override IInstrument Build(string name, FlightContext flight) => new CameraInstrument(name, this, flight);
}

/// <summary>A calibrated camera.</summary>
internal sealed class CameraInstrument : IInstrument
{
    /// <summary>Of the one that <c>[camera]</c> describes. Its axes are the spacecraft's.</summary>
    public const string UsualName = "camera";

    private const string AberrationKeys = "measurement.aberration and measurement.stellar_aberration";

    private readonly FlightContext flight;

    public CameraInstrument(string name, CameraInstrumentSettings settings, FlightContext flight)
    {
        this.flight = flight;
        Name = name;
        Camera = settings.Camera.ToModel();
        Mounting = settings.Mounting;
        FrontEnd = new(flight, Camera, new(name == UsualName ? null : name));
    }

    public string Name { get; }

    public CameraModel Camera { get; }

    /// <summary>From the spacecraft's axes to the camera's.</summary>
    public Rotation Mounting { get; }

    public FrameFrontEnd FrontEnd { get; }

    public IReadOnlyList<IModifier> Modifiers => FrontEnd.Modifiers;

    public ResidualAxes Axes { get; } = new("px", "x", "y");

    public string NoiseKey => flight.Preset.FitsSpots ? "precise.noise_floor_px" : "measurement.sigma_px";

    public bool Searches => true;

    /// <summary>Where a camera's calibration is in the settings.</summary>
    public static string TableOf(string name) => name == UsualName ? "[camera]" : $"[instruments.{name}.camera]";

    public FrontEndResult Measure(Reading reading, StateSnapshot prediction) => FrontEnd.Measure((FrameReading)reading, prediction);

    public IEnumerable<InputFault> Faults(IReadOnlyList<Observation> sightings, IntegritySettings settings)
    {
        static bool HasNoStars(Observation one) => one is ImageObservation { Pointing.AlignmentRad: not null };
        var faults = new BearingFaults(Name, settings) { IsOnGivenAxes = HasNoStars };
        MeasurementSettings given = flight.Measurement;
        bool lacksStars = sightings.Any(HasNoStars);

        // The stars' aberration all but cancels a planet's, unless the settings allow for only one of them.
        bool allowsForOne = given.Aberration != given.StellarAberration;
        return
        [
            faults.LightTime(given.LightTime, "measurement.light_time"), .. faults.Biases(sightings),
            .. lacksStars || allowsForOne ? [faults.Aberration(AberrationKeys, isOfAll: allowsForOne)] : Array.Empty<InputFault>(),
            .. lacksStars ? faults.Axes(sightings[0].Epoch, "quaternions").Append(faults.Tracker()) : [],
        ];
    }

    public IEnumerable<Rereading> Rereadings(IReadOnlyList<Reading> readings)
    {
        static Rereading Switched(Cause cause, string effect, string keys, bool isThere, MeasurementSettings other) =>
            new(cause, $"The frames fit {(isThere ? "with" : "without")} {effect}. Check {keys}.", reading => reading)
            {
                Settings = context => context with { Measurement = other },
            };

        MeasurementSettings given = flight.Measurement;
        bool hasLightTime = !given.LightTime;
        bool hasAberration = !(given.Aberration && given.StellarAberration);
        List<Rereading> others =
        [
            Switched(Cause.LightTime, "light time", "measurement.light_time", hasLightTime, given with { LightTime = hasLightTime }),
            Switched(
                Cause.Aberration, "aberration", AberrationKeys, hasAberration,
                given with { Aberration = hasAberration, StellarAberration = hasAberration }),
        ];
        if (readings.Cast<FrameReading>().Any(frame => frame.RestsOnSuppliedAttitude))
        {
            others.AddRange(
                Rereading.OnOtherAxes("quaternions", (one, toIcrf) => ((FrameReading)one).WithSupplied(read => read * toIcrf.Inverse())));
        }

        return others;
    }

    /// <summary>Whether a beacon is worth pointing this camera at.</summary>
    public bool CanMeasure(in PlanetView body, StateEstimate estimate)
    {
        Vec3 observerKm = estimate.State.PositionKm;
        return ApparentSize.WhyDeclined(body.Body, body.RangeKm(observerKm), Camera.PixelAngle, flight.Preset.MeasuresDiscs) is null
            && !ApparentSize.IsLostInPlanet(body, flight.Ephemeris, estimate.Epoch, observerKm, Camera.PixelAngle)
            && !ApparentSize.IsHidden(body, flight.Ephemeris, estimate.Epoch, observerKm);
    }

    /// <summary>A sighting of a planet on the boresight, for its partials and its noise alone.</summary>
    public PixelObservation Expected(PlanetView planet, StateSnapshot state, PixelCovariance noise)
    {
        // An attitude from the stars turns to follow the principal point, and with no other term.
        Vec3[] turnByLensRad = [default, -Vec3.UnitY / Camera.FocalLengthPx.X, Vec3.UnitX / Camera.FocalLengthPx.Y, default, default];
        var pointing = new Pointing(Camera, Rotation.LookingAt(planet.Direction, default)) { TurnByLensRad = turnByLensRad };
        var spike = new Centroid(Camera.PrincipalPoint, 0, IsSaturated: true);
        return FrontEnd.Points.Observed(planet, spike, noise, pointing, state) with { Modifiers = Modifiers };
    }

    /// <summary>A whole window as one sighting. A bright planet is fitted to 0.005 px, and one fainter than V = 3 by its photons.</summary>
    public PixelObservation ExpectedWindow(PlanetView planet, StateSnapshot state, int frames)
    {
        double sigmaPx = 0.005 * Math.Sqrt(1 + Math.Pow(10, 0.4 * (planet.Magnitude - 3)));
        return Expected(planet, state, PixelCovariance.Round(sigmaPx / Math.Sqrt(frames)));
    }
}
