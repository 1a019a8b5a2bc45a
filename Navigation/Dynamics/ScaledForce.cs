using Vbn.Core;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Dynamics;

/// <summary>A force's estimated parameter: a block of one component, and the force that each unit of it adds to the known ones.</summary>
internal class ScaledForce(StateBlock block, IForce perUnit) : IDynamicsPart
{
    public IReadOnlyList<StateBlock> Blocks { get; } = [block];

    /// <summary>False where the force's gradient is negligible beside gravity's.</summary>
    protected virtual bool HasGradient => true;

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Slot parameter = rates[block.Name];
        double value = rates.ValueOf(parameter);
        Matrix3 gradientPerS2 = default;
        Vec3 perUnitKmS2 = perUnit.AccelerationKmS2(rates.Point, ref gradientPerS2);
        rates.AddAcceleration(value * perUnitKmS2);
        rates.AddAccelerationPartial(parameter, perUnitKmS2);
        if (HasGradient)
        {
            rates.AddGradient(value * gradientPerS2);
        }
    }
}
