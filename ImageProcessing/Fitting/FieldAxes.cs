using Vbn.Core;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>Places in the field as a lens's aberrations see them: from the optical axis, with the corners 1 away.</summary>
internal readonly record struct FieldAxes(Pixel OpticalAxis, double CornerPx)
{
    public static FieldAxes Of(CameraModel camera) => new(camera.PrincipalPoint, camera.Centre.Length);

    public Pixel PlaceOf(Pixel pixel) => 1 / CornerPx * (pixel - OpticalAxis);
}
