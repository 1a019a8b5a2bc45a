using Vbn.Core;

namespace Vbn.Navigation.Observations;

/// <summary>An observation in a frame, in px. Its first two components are a place in the image, or a shift of one.</summary>
internal abstract record ImageObservation(Epoch Epoch, Body Body, Pointing Pointing) : Observation(Epoch, Body)
{
    public override bool IsBearing => true;

    /// <summary>The gradient of each of the first components by a small turn of the attitude, about the camera's axes.</summary>
    public abstract Vec3[] ByTurn();

    /// <summary>How each term of a <see cref="LensCorrection"/> moves all the components, with the attitude held.</summary>
    public abstract double[][] ByLens();
}
