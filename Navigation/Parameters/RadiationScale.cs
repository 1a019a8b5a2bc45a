using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The share by which radiation pressure is stronger than <c>[spacecraft]</c> says.</summary>
internal sealed class RadiationScale(SpacecraftSettings spacecraft, ParameterSettings settings) : ScaledForce(
    settings.WithRole(new(Name, settings.RadiationSigma) { Readouts = [new(Name, "", Nominal: 1)] }),
    new RadiationPressure(spacecraft.RadiationGmKm3S2))
{
    public const string Name = "radiation.scale";

    protected override bool HasGradient => false;
}
