using Vbn.Core.Geometry;

namespace Vbn.Core.Light;

/// <summary>How a surface scatters sunlight.</summary>
internal enum Reflectance
{
    /// <summary>Matte, and darker towards the terminator, like cloud.</summary>
    Lambert,

    /// <summary>Evenly bright when full, like the Moon.</summary>
    LommelSeeliger,

    /// <summary>Halfway between those two.</summary>
    LunarLambert,

    /// <summary>Brighter towards the lit limb, like Mars.</summary>
    Minnaert,

    /// <summary>Rough regolith, which surges in brightness at opposition.</summary>
    Hapke,
}

internal static class LitSphere
{
    /// <summary>How far towards the Sun a Lambert sphere's light is centred, in radii (Lindegren 1977).</summary>
    public static double PhotocentreRadii(Angle phase)
    {
        // The formula is 0/0 at new phase, where it tends to 9π/32.
        const double ShortOfNewRad = 0.01;
        double alpha = Math.Min(phase.Radians, Math.PI - ShortOfNewRad);
        (double sin, double cos) = Math.SinCos(alpha);
        return 3 * Math.PI / 16 * sin * (1 + cos) / (sin + (Math.PI - alpha) * cos);
    }

    /// <summary>The unit vector across the line of sight towards the Sun. Any such vector where the phase is full.</summary>
    public static Vec3 Sunward(Vec3 sightDirection, Vec3 bodyFromSun)
    {
        Vec3 across = Matrix3.Across(sightDirection) * -bodyFromSun;
        return across.LengthSquared > 0 ? across.Normalized() : Sky.EastAndNorth(sightDirection).East;
    }
}
