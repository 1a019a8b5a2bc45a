using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>States that move a body from its ephemeris, along directions that turn with an orbit.</summary>
internal interface IBodyShift : IModifier
{
    /// <summary>How each state moves a body. None for a body that they leave alone.</summary>
    OriginShift[] ShiftsOf(Body body, Epoch epoch);

    void IModifier.Apply(Observation observation, Measurement measurement)
    {
        foreach ((string block, int component, StateVector perUnit) in ShiftsOf(observation.Body, observation.Epoch))
        {
            measurement.AddLinearTerm(block, component, [.. measurement.ByBodyPosition.Select(slope => slope.Dot(perUnit.PositionKm))]);
        }
    }
}
