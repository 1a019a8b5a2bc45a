using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>How far the clock that stamps the observations is ahead of the true time, and how fast that grows.</summary>
internal sealed class Clock(ParameterSettings settings) : IDynamicsPart
{
    public const string Name = "clock";

    public IReadOnlyList<StateBlock> Blocks { get; } =
    [
        settings.WithRole(
            new(Name, settings.ClockSigmaS, settings.ClockRateSigma) { Readouts = [new("clock.offset", "s"), new("clock.rate", "s/s")] }),
    ];

    /// <summary>When something with a time stamp really happened, and the spacecraft's barycentric state then.</summary>
    /// <param name="state">At the stamp, taken as a true time.</param>
    public static (Epoch Epoch, StateVector Observer) TrueObserver(StateValues state, Epoch stamp, Ephemeris ephemeris)
    {
        Epoch epoch = stamp.PlusSeconds(-state[Name]);
        return (epoch, TrueOrbit(state) + ephemeris.Barycentric(Body.Sun, epoch));
    }

    /// <summary>The same from the Sun. The orbit is taken as straight over the clock's error.</summary>
    public static StateVector TrueOrbit(StateValues state)
    {
        (Vec3 positionKm, Vec3 velocityKmS) = state.Orbit;
        return new(positionKm - state[Name] * velocityKmS, velocityKmS);
    }

    /// <param name="perSecond">How fast each predicted value changes with the true time.</param>
    public static void AddPartials(Measurement measurement, params ReadOnlySpan<double> perSecond)
    {
        Span<double> byOffset = stackalloc double[perSecond.Length];
        Spans.AddScaled(byOffset, -1, perSecond);
        measurement.AddPartials(Name, 0, byOffset);
    }

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Slot offset = rates[Name];
        rates.AddRate(offset, rates.ValueOf(offset + 1));
        rates.AddPartial(offset, offset + 1, 1);
    }
}
