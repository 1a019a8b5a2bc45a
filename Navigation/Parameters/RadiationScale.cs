using Vbn.Core.Dynamics;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>The share by which radiation pressure is stronger than <c>[spacecraft]</c> says.</summary>
internal sealed class RadiationScale(SpacecraftSettings spacecraft, ParameterSettings settings) : ScaledForce(
    settings.WithRole(new(Name, settings.RadiationSigma) { Readouts = [new(Name, "", Nominal: 1)] }),
    new RadiationPressure(spacecraft.RadiationGmKm3S2))
{
    public const string Name = "radiation.scale";

    protected override bool HasGradient => false;
}
