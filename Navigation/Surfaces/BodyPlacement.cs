using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>The gradient of one value by a shape's place in km, and by its turn in radians. Both are on the camera's axes.</summary>
internal readonly record struct PoseGradient(Vec3 ByCentre, Vec3 ByTurn);

/// <summary>Where a state puts a body with a shape, from the spacecraft, and how it turns it.</summary>
internal sealed class BodyPlacement
{
    private readonly StateValues state;
    private readonly ShapeBlocks names;
    private readonly Spin spin;
    private readonly Epoch start;
    private readonly Vec3 pole, east, north;

    /// <summary>Light time and aberration move the body by this for each km of its range.</summary>
    private readonly Vec3 shiftPerKm;

    /// <param name="stamp">The time of the state.</param>
    /// <param name="start">Of the flight, at which the meridian's offset holds.</param>
    public BodyPlacement(Body body, Epoch stamp, StateValues state, Ephemeris ephemeris, Epoch start, MeasurementSettings settings)
    {
        this.state = state;
        this.start = start;
        names = new(body);
        spin = body.Properties.Spin ?? throw new ArgumentException($"{body} has no spin.", nameof(body));
        pole = spin.Pole(start);
        east = Sky.Direction(Angle.FromDegrees(spin.PoleRaDeg + 90), default);
        north = pole.Cross(east);

        // The clock's error is applied to the relative motion, as the Sun would bend that of either alone by millimetres a second.
        ReadOnlySpan<double> error = state.Of(EphemerisError.NameOf(body));
        var moved = new StateVector(error.IsEmpty ? default : Vec3.From(error), error.Length > 3 ? Vec3.From(error[3..]) : default);
        FromSun = ephemeris.Heliocentric(body, stamp) + moved;
        (Vec3 positionKm, Vec3 velocityKmS) = state.Orbit - FromSun;
        Epoch = stamp.PlusSeconds(-state[Clock.Name]);
        Spacecraft = new(positionKm - state[Clock.Name] * velocityKmS, velocityKmS);

        Vec3 ofAberration = settings.Aberration ? state.Orbit.VelocityKmS : default;
        shiftPerKm = (ofAberration - (settings.LightTime ? FromSun.VelocityKmS : default)) / Constants.LightSpeedKmS;
    }

    /// <summary>When the frame was really taken.</summary>
    public Epoch Epoch { get; }

    /// <summary>Of the body.</summary>
    public StateVector FromSun { get; }

    /// <summary>From the body's centre of mass.</summary>
    public StateVector Spacecraft { get; }

    private double Scale => 1 + state[names.Scale];

    private Rotation Tilt => Rotation.FromVector(state[names.Spin, 0] * north - state[names.Spin, 1] * east);

    /// <summary>From ICRF to the body's axes.</summary>
    public Rotation ToBody(Epoch epoch)
    {
        double aheadRad = state[names.Spin, 2] + state[names.Rate] * epoch.SecondsSince(start);
        return spin.ToBodyFixed(epoch) * (Tilt * Rotation.FromVector(aheadRad * pole)).Inverse();
    }

    /// <param name="spacecraftKm">From the body's centre of mass, at that epoch.</param>
    public ShapePose PoseAt(Epoch epoch, Vec3 spacecraftKm, in Rotation attitude)
    {
        Rotation toCamera = attitude * ToBody(epoch).Inverse();
        Vec3 sightKm = spacecraftKm.Length * shiftPerKm - spacecraftKm;
        return new((attitude * sightKm + toCamera * state.Vector(names.Offset)) / Scale, toCamera);
    }

    /// <summary>The body's centre of mass in the camera's frame, for a pose of its shape.</summary>
    public Vec3 CentreOfMassKm(in ShapePose pose) => Scale * pose.CentreKm - pose.ToCamera * state.Vector(names.Offset);

    /// <summary>Adds the partials of values that depend on a pose, by all that is estimated of the body.</summary>
    /// <returns>For each value, its gradient by the vector from the spacecraft to the body.</returns>
    public Vec3[] AddPartials(Measurement measurement, Epoch epoch, in ShapePose pose, in Rotation attitude, PoseGradient[] gradients)
    {
        (Rotation toSky, Rotation toShape, Vec3 centreKm) = (attitude.Inverse(), pose.ToCamera.Inverse(), pose.CentreKm);
        double[] Each(Func<PoseGradient, double> partial) => Array.ConvertAll(gradients, gradient => partial(gradient));
        double[] OfTurn(Vec3 axis, double factor = 1) => Each(gradient => factor * (toSky * gradient.ByTurn).Dot(axis));

        Vec3 tiltedPole = Tilt * pole;
        measurement.AddPartials(names.Spin, 0, OfTurn(north));
        measurement.AddPartials(names.Spin, 1, OfTurn(-east));
        measurement.AddPartials(names.Spin, 2, OfTurn(tiltedPole));
        measurement.AddPartials(names.Rate, 0, OfTurn(tiltedPole, epoch.SecondsSince(start)));
        measurement.AddPartials(Clock.Name, 0, OfTurn(tiltedPole, -spin.RateRadS));
        measurement.AddPartials(names.Scale, 0, Each(gradient => -gradient.ByCentre.Dot(centreKm) / Scale));
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddPartials(names.Offset, axis, Each(gradient => (toShape * gradient.ByCentre)[axis] / Scale));
        }

        return Array.ConvertAll(gradients, gradient => toSky * gradient.ByCentre / Scale);
    }
}
