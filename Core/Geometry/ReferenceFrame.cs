namespace Vbn.Core.Geometry;

internal enum ReferenceFrame
{
    Icrf,
    Ecliptic,
}

internal static class ReferenceFrames
{
    public static Rotation ToIcrf(this ReferenceFrame frame) =>
        frame == ReferenceFrame.Ecliptic ? Rotation.EclipticToIcrf : Rotation.Identity;
}
