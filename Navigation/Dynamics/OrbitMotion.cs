using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>Position and velocity under the known forces. It is the first part of every dynamics.</summary>
/// <param name="forces">Null for free motion, as of an offset from a reference trajectory.</param>
internal sealed class OrbitMotion(StateBlock orbit, Forces? forces) : IDynamicsPart
{
    public IReadOnlyList<StateBlock> Blocks => [orbit];

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Matrix3 gradientPerS2 = default;
        rates.AddAcceleration(forces?.AccelerationKmS2(epoch, rates.Orbit, out gradientPerS2) ?? default);
        Slot position = rates[StateBlock.Orbit];
        for (int axis = 0; axis < 3; axis++)
        {
            rates.AddRate(position + axis, rates.Orbit.VelocityKmS[axis]);
            rates.AddPartial(position + axis, position + 3 + axis, 1);
            rates.AddAccelerationPartial(position + axis, new(gradientPerS2[0, axis], gradientPerS2[1, axis], gradientPerS2[2, axis]));
        }
    }
}
