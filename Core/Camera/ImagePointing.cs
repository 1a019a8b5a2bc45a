using Vbn.Core.Geometry;

namespace Vbn.Core.Camera;

/// <summary>Where an image's centre looks, and the position angle of decreasing y there.</summary>
internal readonly record struct ImagePointing(Angle RightAscension, Angle Declination, Angle UpPositionAngle)
{
    public static ImagePointing Of(CameraModel camera, in Rotation attitude)
    {
        Rotation toIcrf = attitude.Inverse();
        Vec3 centre = toIcrf * camera.Direction(camera.Centre), above = toIcrf * camera.Direction(camera.Centre - new Pixel(0, 1));
        return new(Sky.RightAscension(centre), Sky.Declination(centre), Sky.PositionAngle(centre, above));
    }

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public Rotation AttitudeOf(CameraModel camera)
    {
        // Any attitude shows how the image's centre lies on the camera's axes, but one that looks at a pole has no position angle.
        Rotation any = Rotation.LookingAt(Vec3.UnitX, default);
        return any * Of(camera, any).Axes.Inverse() * Axes;
    }

    private Rotation Axes => Rotation.LookingAt(Sky.Direction(RightAscension, Declination), UpPositionAngle);
}
