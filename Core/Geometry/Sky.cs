namespace Vbn.Core.Geometry;

/// <summary>Spherical coordinates of ICRF directions.</summary>
internal static class Sky
{
    public static Vec3 Direction(Angle rightAscension, Angle declination)
    {
        (double sinRa, double cosRa) = Math.SinCos(rightAscension.Radians);
        (double sinDec, double cosDec) = Math.SinCos(declination.Radians);
        return new(cosDec * cosRa, cosDec * sinRa, sinDec);
    }

    public static Angle RightAscension(Vec3 direction) => Angle.FromRadians(Math.Atan2(direction.Y, direction.X)).Wrapped();

    public static Angle Declination(Vec3 direction) => Angle.FromRadians(Math.Atan2(direction.Z, double.Hypot(direction.X, direction.Y)));

    /// <summary>Unit vectors on the sky at a unit direction. At a pole they are those of right ascension 0.</summary>
    public static (Vec3 East, Vec3 North) EastAndNorth(Vec3 direction)
    {
        Vec3 east = direction is { X: 0, Y: 0 } ? Vec3.UnitY : Vec3.UnitZ.Cross(direction).Normalized();
        return (east, direction.Cross(east));
    }

    /// <summary>The same two, as a list.</summary>
    public static Vec3[] AxesAcross(Vec3 direction)
    {
        (Vec3 east, Vec3 north) = EastAndNorth(direction);
        return [east, north];
    }

    /// <summary>The angle east of north, at <paramref name="origin"/>, of the way to <paramref name="target"/>.</summary>
    public static Angle PositionAngle(Vec3 origin, Vec3 target)
    {
        (Vec3 east, Vec3 north) = EastAndNorth(origin);
        return Angle.FromRadians(Math.Atan2(target.Dot(east), target.Dot(north))).Wrapped();
    }
}
