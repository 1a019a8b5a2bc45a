using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>The small turn from a camera's true attitude to the one that the star tracker supplies, about the camera's axes.</summary>
internal sealed class Alignment(BlockOwner owner = default) : IModifier
{
    public const string Family = "alignment";

    public string Name { get; } = owner.Block(Family);

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors)
    {
        double sigmaRad = Angle.FromArcseconds(priors.AlignmentSigmaArcsec).Radians;
        Readout Of(char axis) => new(owner.Shown($"{Family}.{axis}"), "arcsec", Scale: Angle.FromRadians(1).Arcseconds);
        return [priors.WithRole(StateBlock.Round(Name, 3, sigmaRad) with { Readouts = [.. "xyz".Select(Of)] })];
    }

    public void Apply(Observation observation, Measurement measurement)
    {
        if (observation is not ImageObservation { Pointing.AlignmentRad: { } removedRad } inImage)
        {
            return;
        }

        Vec3[] byTurn = inImage.ByTurn();
        for (int row = 0; row < byTurn.Length; row++)
        {
            measurement.Innovation[row] -= byTurn[row].Dot(removedRad);
        }

        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(Name, axis, Array.ConvertAll(byTurn, gradient => -gradient[axis]));
        }
    }
}
