using System.Buffers.Binary;
using Vbn.Core.Geometry;

namespace Vbn.Core.Stars;

/// <summary>The bundled Hipparcos and Tycho stars. <c>catalogs/README.md</c> gives the file's layout.</summary>
internal static class StarCatalog
{
    public const double FaintestMagnitude = 9;

    /// <summary>No catalogue that a user adds goes deeper.</summary>
    public const double FaintestAddedMagnitude = 30;

    /// <summary>Barnard's star, the fastest in the sky, rounded up.</summary>
    public static readonly Angle MaxProperMotionPerYear = Angle.FromArcseconds(10.5);

    private const int HeaderBytes = 8;
    private const int RowBytes = 26;
    private static readonly Lazy<StarTable> Loaded = new(() => new(Load(), MaxProperMotionPerYear));

    public static StarTable Bundled => Loaded.Value;

    /// <summary>Brightest first.</summary>
    public static ReadOnlySpan<Star> All => Bundled.Stars;

    public static ReadOnlySpan<Star> To(double magnitude) => All[..Bundled.CountTo(magnitude)];

    private static Star[] Load()
    {
        using Stream stream = BundledData.Open(BundledData.Stars);
        var stars = new Star[(stream.Length - HeaderBytes) / RowBytes];
        stream.Position = HeaderBytes;
        Span<byte> row = stackalloc byte[RowBytes];
        double radiansPerDecimas = Angle.FromArcseconds(1e-4).Radians;
        for (int index = 0; index < stars.Length; index++)
        {
            stream.ReadExactly(row);
            Vec3 direction = Sky.Direction(
                Angle.FromArcseconds(0.15 * BinaryPrimitives.ReadInt32LittleEndian(row)),
                Angle.FromArcseconds(0.1 * BinaryPrimitives.ReadInt32LittleEndian(row[4..])));
            (Vec3 east, Vec3 north) = Sky.EastAndNorth(direction);
            Vec3 motion = BinaryPrimitives.ReadInt32LittleEndian(row[8..]) * east
                + BinaryPrimitives.ReadInt32LittleEndian(row[12..]) * north;
            stars[index] = new(
                direction, radiansPerDecimas * motion, BinaryPrimitives.ReadInt16LittleEndian(row[18..]) / 100.0,
                BinaryPrimitives.ReadInt32LittleEndian(row[22..]),
                radiansPerDecimas * Math.Max(0, (int)BinaryPrimitives.ReadInt16LittleEndian(row[16..])),
                BinaryPrimitives.ReadInt16LittleEndian(row[20..]) / 100f);
        }

        return stars;
    }
}
