using Vbn.Core;
using Vbn.Core.Random;

namespace Vbn.Render.Bodies;

/// <summary>Ice around each pole of a body, out to an angle from that pole.</summary>
internal readonly record struct PolarCaps(double NorthRad, double SouthRad)
{
    /// <summary>Snow and frost are about this many times as bright as the mean of the Earth or of Mars.</summary>
    private const double IceAlbedo = 3;

    /// <summary>The seasons make each cap from half to one and a half times its mean size.</summary>
    private const double SizeSpread = 0.5;

    /// <summary>The ice thins out over this angle, which is about 5°.</summary>
    private const double EdgeRad = 0.09;

    public static PolarCaps Drawn(Angle meanRadius, ref RandomStream random) => new(
        meanRadius.Radians * random.NextUniform(1 - SizeSpread, 1 + SizeSpread),
        meanRadius.Radians * random.NextUniform(1 - SizeSpread, 1 + SizeSpread));

    /// <param name="direction">A unit vector on the body's own axes.</param>
    public double Over(double groundAlbedo, Vec3 direction)
    {
        double fromPoleRad = Math.Acos(Math.Min(1, Math.Abs(direction.Z)));
        double cover = Math.Clamp(0.5 + ((direction.Z > 0 ? NorthRad : SouthRad) - fromPoleRad) / EdgeRad, 0, 1);
        return double.Lerp(groundAlbedo, IceAlbedo, cover);
    }
}
