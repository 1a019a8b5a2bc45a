using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The small turn from the camera's true attitude to the one that the star tracker supplies, about the camera's axes.</summary>
internal static class Alignment
{
    public const string Name = "alignment";

    public static StateBlock Block(ParameterSettings settings) => settings.WithRole(
        StateBlock.Round(Name, 3, Angle.FromArcseconds(settings.AlignmentSigmaArcsec).Radians) with
        {
            Readouts = [.. "xyz".Select(axis => new Readout($"{Name}.{axis}", "arcsec", Scale: Angle.FromRadians(1).Arcseconds))],
        });

    /// <param name="removedRad">The turn that was taken out of the attitude that the prediction used.</param>
    /// <param name="byTurn">How the predicted pixel moves as that attitude turns.</param>
    public static void AddTo(Measurement measurement, Vec3 removedRad, in PixelJacobian byTurn)
    {
        Pixel removed = byTurn * removedRad;
        measurement.Innovation[0] -= removed.X;
        measurement.Innovation[1] -= removed.Y;
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(Name, axis, -byTurn.OfX[axis], -byTurn.OfY[axis]);
        }
    }
}
