namespace Vbn.Core;

/// <summary>The sum of the forces that a selection names, in the Sun-centred frame.</summary>
internal sealed class Forces(Ephemeris ephemeris, ForceSelection selection)
{
    private readonly IForce[] parts = [.. PartsOf(selection, ephemeris)];

    /// <param name="gradientPerS2">The derivative with respect to the position.</param>
    public Vec3 AccelerationKmS2(Epoch epoch, in StateVector state, out Matrix3 gradientPerS2)
    {
        Vec3 sunKm = selection.ThirdBodies.Count > 0 ? ephemeris.Barycentric(Body.Sun, epoch).PositionKm : default;
        var point = new ForcePoint(epoch, state, sunKm);
        gradientPerS2 = default;
        Vec3 total = default;
        foreach (IForce part in parts)
        {
            total += part.AccelerationKmS2(point, ref gradientPerS2);
        }

        return total;
    }

    /// <summary>For a position and a velocity alone.</summary>
    /// <param name="extraKmS2">Any further acceleration, by the epoch and the position.</param>
    public DormandPrince Integrator(Func<Epoch, Vec3, Vec3>? extraKmS2 = null) => new(
        6,
        (epoch, values, rates) =>
        {
            var motion = StateVector.From(values);
            Vec3 extra = extraKmS2?.Invoke(epoch, motion.PositionKm) ?? default;
            motion.VelocityKmS.CopyTo(rates);
            (AccelerationKmS2(epoch, motion, out _) + extra).CopyTo(rates[3..]);
        },
        Constants.SecondsPerDay);

    /// <summary>A state at another epoch, earlier or later.</summary>
    public StateVector Coast(in StateVector state, Epoch from, Epoch to)
    {
        double[] values = state.ToArray();
        Integrator().Integrate(from, to, values);
        return StateVector.From(values);
    }

    private static IEnumerable<IForce> PartsOf(ForceSelection selection, Ephemeris ephemeris)
    {
        yield return new SolarGravity();
        if (selection.RadiationGmKm3S2 != 0)
        {
            yield return new RadiationPressure(selection.RadiationGmKm3S2);
        }

        foreach (Body body in selection.ThirdBodies)
        {
            yield return new ThirdBodyGravity(ephemeris, body, selection.Oblateness);
        }

        if (selection.Relativity)
        {
            yield return new SolarRelativity();
        }
    }
}
