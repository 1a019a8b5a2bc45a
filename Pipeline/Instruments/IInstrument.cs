using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Instruments;

/// <summary>How an instrument's residuals are shown.</summary>
/// <param name="Unit">As it ends a column's name, such as <c>arcsec</c>.</param>
/// <param name="Names">Of their first components.</param>
internal sealed record ResidualAxes(string Unit, params IReadOnlyList<string> Names);

/// <summary>A named source of readings, as the flight side knows it. It holds no state, so any thread and any pass may use it.</summary>
internal interface IInstrument
{
    string Name { get; }

    /// <summary>Those that its observations carry. The state gets their blocks.</summary>
    IReadOnlyList<IModifier> Modifiers { get; }

    ResidualAxes Axes { get; }

    /// <summary>The setting to raise if its residuals are larger than was stated.</summary>
    string NoiseKey { get; }

    /// <summary>The prediction tells it where to look, so a better one may find more in the same reading.</summary>
    bool Searches => false;

    /// <summary>The ways in which its own inputs may be wrong. Those of the clock and of the bodies are allowed for anyway.</summary>
    /// <param name="sightings">Its observations, with those that the gate refused. There is at least one.</param>
    IEnumerable<InputFault> Faults(IReadOnlyList<Observation> sightings, IntegritySettings settings) => [];

    /// <summary>The other conventions that some of its readings may be in.</summary>
    IEnumerable<Rereading> Rereadings(IReadOnlyList<Reading> readings) => [];

    /// <summary>Its front end: a function that changes nothing.</summary>
    /// <param name="prediction">At the reading's time.</param>
    FrontEndResult Measure(Reading reading, StateSnapshot prediction);
}
