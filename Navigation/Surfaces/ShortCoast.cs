using Vbn.Core;
using Vbn.Core.Bodies;

namespace Vbn.Navigation.Surfaces;

/// <summary>
/// The motion about a small body from one frame back to the one before: under its field, the Sun's tide and sunlight. So an observation of
/// two frames needs only the later state.
/// </summary>
/// <param name="RadiationGmKm3S2">Radiation pressure times the squared distance from the Sun.</param>
/// <param name="UnknownKmS2">The deviation of the accelerations that the filter does not know, on each axis.</param>
internal sealed record ShortCoast(Body Body, double RadiationGmKm3S2, double UnknownKmS2)
{
    /// <summary>A step turns the body, or the orbit, by at most this. Runge and Kutta's method then errs by a millionth.</summary>
    private const double StepRad = 0.15;
    private const int MostSteps = 40;

    /// <summary>What is left out of the body's field and of sunlight, as shares.</summary>
    private const double FieldShare = 0.005, SunlightShare = 0.2;

    /// <param name="spacecraft">From the body.</param>
    /// <param name="bodyKm">From the Sun.</param>
    public Vec3 PositionKm(StateVector spacecraft, Epoch from, Epoch to, Vec3 bodyKm, double gmKm3S2, int steps)
    {
        Vec3 ofSunOnBody = PointMass.Pull(Body.Sun.GmKm3S2, bodyKm);
        StateVector Rates(StateVector at, Epoch epoch) => new(
            at.VelocityKmS,
            Body.Properties.Gravity.AccelerationKmS2(gmKm3S2, at.PositionKm, Body.Properties.Spin, epoch)
            + PointMass.Pull(Body.Sun.GmKm3S2 - RadiationGmKm3S2, bodyKm + at.PositionKm) - ofSunOnBody);
        static StateVector Times(double seconds, StateVector rates) => new(seconds * rates.PositionKm, seconds * rates.VelocityKmS);

        double stepS = to.SecondsSince(from) / steps;
        for (int step = 0; step < steps; step++)
        {
            Epoch begin = from.PlusSeconds(step * stepS), middle = begin.PlusSeconds(stepS / 2);
            StateVector first = Rates(spacecraft, begin);
            StateVector second = Rates(spacecraft + Times(stepS / 2, first), middle);
            StateVector third = Rates(spacecraft + Times(stepS / 2, second), middle);
            StateVector fourth = Rates(spacecraft + Times(stepS, third), begin.PlusSeconds(stepS));
            spacecraft += Times(stepS / 6, first + fourth + Times(2, second + third));
        }

        return spacecraft.PositionKm;
    }

    public int StepsFor(StateVector spacecraft, double seconds)
    {
        double rateRadS = Math.Abs(Body.Properties.Spin?.RateRadS ?? 0) + spacecraft.VelocityKmS.Length / spacecraft.PositionKm.Length;
        return (int)Math.Clamp(Math.Ceiling(rateRadS * seconds / StepRad), 1, MostSteps);
    }

    /// <summary>The deviation of its position on each axis, by what it leaves out.</summary>
    public double SigmaKm(Vec3 spacecraftKm, Vec3 bodyKm, double seconds)
    {
        double ofField = FieldShare * Body.GmKm3S2 / spacecraftKm.LengthSquared;
        double ofSunlight = SunlightShare * RadiationGmKm3S2 / bodyKm.LengthSquared;
        return new Vec3(UnknownKmS2, ofField, ofSunlight).Length * seconds * seconds / 2;
    }
}
