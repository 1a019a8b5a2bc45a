using Vbn.Core;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Dynamics;

/// <summary>An acceleration on each ICRF axis that is itself a state: Andreis et al. (2024), equation 24.</summary>
internal sealed class UnmodelledAcceleration(StateBlock block) : IDynamicsPart
{
    public const string Family = "acceleration";

    public IReadOnlyList<StateBlock> Blocks { get; } = [block with { TimePowers = [2, 2, 2] }];

    public static UnmodelledAcceleration Of(string name, GaussMarkov process) =>
        new(StateBlock.Round($"{Family}.{name}", 3, process.Sigma) with { CorrelationTimeS = process.CorrelationTimeS });

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Slot x = rates[block.Name];
        rates.AddAcceleration(new(rates.ValueOf(x), rates.ValueOf(x + 1), rates.ValueOf(x + 2)));
        rates.AddAccelerationPartial(x, Vec3.UnitX);
        rates.AddAccelerationPartial(x + 1, Vec3.UnitY);
        rates.AddAccelerationPartial(x + 2, Vec3.UnitZ);
    }
}
