using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Dynamics;

/// <summary>Position and velocity under the known forces. It is the first part of every dynamics.</summary>
/// <param name="forces">Null for free motion, as of an offset from a reference trajectory.</param>
internal sealed class OrbitMotion(StateBlock orbit, Forces? forces) : IDynamicsPart
{
    public IReadOnlyList<StateBlock> Blocks => [orbit];

    /// <summary>The integrator applies them itself, since they choose its centre.</summary>
    public Forces? Forces => forces;

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Slot position = rates[StateBlock.Orbit];
        for (int axis = 0; axis < 3; axis++)
        {
            rates.AddPartial(position + axis, position + 3 + axis, 1);
        }
    }
}
