using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>Puts the size of a fault of the sightings into the state, to learn whether that mends a fit.</summary>
/// <param name="instrument">Whose observations carry this modifier.</param>
internal sealed class FaultAllowance(InputFault fault, string instrument, Ephemeris ephemeris) : IModifier
{
    public const string Name = "fault";

    /// <summary>In the fault's largest plausible size. It is wide, so that it hardly pulls.</summary>
    public const double PriorSigma = 3;

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) => [StateBlock.Round(Name, fault.Components, PriorSigma)];

    public void Apply(Observation observation, Measurement measurement)
    {
        var sighted = Sighted.Of(instrument, observation, measurement, ephemeris);
        for (int component = 0; component < fault.Components; component++)
        {
            measurement.AddLinearTerm(Name, component, fault.OnSighting?.Invoke(sighted, component));
        }
    }
}
