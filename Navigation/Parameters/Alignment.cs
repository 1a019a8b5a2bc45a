using Vbn.Core;
using Vbn.Core.Camera;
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

        PixelJacobian byTurn = inImage.ByTurn();
        Pixel removed = byTurn * removedRad;
        measurement.Innovation[0] -= removed.X;
        measurement.Innovation[1] -= removed.Y;
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(Name, axis, -byTurn.OfX[axis], -byTurn.OfY[axis]);
        }
    }
}
