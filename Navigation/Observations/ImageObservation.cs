using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.Navigation.Observations;

/// <summary>An observation in a frame. Its first two components are a place in the image, in px.</summary>
internal abstract record ImageObservation(Epoch Epoch, Body Body, Pointing Pointing) : Observation(Epoch, Body)
{
    public override bool IsBearing => true;

    /// <summary>How that place moves with a small turn of the attitude, about the camera's axes.</summary>
    public abstract PixelJacobian ByTurn();

    /// <summary>How each term of a <see cref="LensCorrection"/> moves the components, with the attitude held.</summary>
    public abstract IReadOnlyList<Vec3> ByLens();
}
