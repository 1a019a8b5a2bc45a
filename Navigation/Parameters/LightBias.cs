using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>Why the centre of a body's light, as one camera measures it, is not where a plain lit sphere's would be.</summary>
/// <param name="Bodies">Those that get states.</param>
internal sealed record LightBias(PhotocentreError Photocentre, SpotError Spot, IReadOnlyList<Body> Bodies) : IModifier
{
    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) =>
        Bodies.SelectMany(body => Photocentre.Blocks(body).Append(Spot.BlockOf(body))).Concat(Spot.Blocks);

    public void Apply(Observation observation, Measurement measurement)
    {
        foreach ((string block, int component, Pixel shiftPx) in (observation as PixelObservation)?.Biases ?? [])
        {
            measurement.AddLinearTerm(block, component, shiftPx.X, shiftPx.Y);
        }
    }
}
