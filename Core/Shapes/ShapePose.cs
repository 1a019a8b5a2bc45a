namespace Vbn.Core.Shapes;

/// <summary>Where a shape is in a camera's frame, and how it is turned. Lengths are as if the body had just the shape's size.</summary>
/// <param name="CentreKm">Of the shape's origin.</param>
/// <param name="ToCamera">From the shape's axes to the camera's.</param>
internal readonly record struct ShapePose(Vec3 CentreKm, Rotation ToCamera)
{
    /// <summary>The camera, on the shape's axes.</summary>
    public Vec3 EyeKm => ToCamera.Inverse() * -CentreKm;

    /// <summary>A point of the shape, in the camera's frame.</summary>
    public Vec3 SightKm(Vec3 pointKm) => CentreKm + ToCamera * pointKm;

    /// <param name="turnRad">About its origin. Both vectors are on the camera's axes.</param>
    public ShapePose Moved(Vec3 shiftKm, Vec3 turnRad = default) => new(CentreKm + shiftKm, Rotation.FromVector(turnRad) * ToCamera);

    /// <summary>As the camera would see it after a small turn of its attitude.</summary>
    public ShapePose SeenTurned(Vec3 turnRad) => new(Rotation.FromVector(turnRad) * CentreKm, Rotation.FromVector(turnRad) * ToCamera);
}
