using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The share by which radiation pressure is stronger than <c>[spacecraft]</c> says.</summary>
internal sealed class RadiationScale(SpacecraftSettings spacecraft, ParameterSettings settings) : IDynamicsPart
{
    public const string Name = "radiation.scale";

    private readonly double strengthKm3S2 = spacecraft.RadiationGmKm3S2;

    public IReadOnlyList<StateBlock> Blocks { get; } =
        [settings.WithRole(new(Name, settings.RadiationSigma) { Readouts = [new(Name, "", Nominal: 1)] })];

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        // The gradient of this small correction is left out.
        Vec3 positionKm = rates.Orbit.PositionKm;
        Vec3 nominalKmS2 = strengthKm3S2 / (positionKm.LengthSquared * positionKm.Length) * positionKm;
        rates.AddAcceleration(rates.ValueOf(rates[Name]) * nominalKmS2);
        rates.AddAccelerationPartial(rates[Name], nominalKmS2);
    }
}
