using System.Runtime.CompilerServices;

namespace Vbn.StarId;

/// <summary>
/// Four stars and their rough shape, in 16 bytes. A search with no field of view holds nine million of these, so every byte counts.
/// </summary>
internal readonly struct Quad
{
    /// <summary>A star's index has 20 bits.</summary>
    public const int MaxStars = 1 << (LowBits + HighBits);

    private const int Stars = 4, LowBits = 16, HighBits = 4;

    private readonly InlineArray4<ushort> lowParts;
    private readonly ushort highParts;
    private readonly InlineArray6<byte> roughShares;

    /// <param name="shares">Of its shape. Only the high byte of each is kept.</param>
    public Quad(ReadOnlySpan<int> stars, ReadOnlySpan<ushort> shares)
    {
        for (int place = 0; place < Stars; place++)
        {
            lowParts[place] = (ushort)stars[place];
            highParts |= (ushort)(stars[place] >> LowBits << (HighBits * place));
        }

        for (int edge = 0; edge < QuadEdges.Count; edge++)
        {
            roughShares[edge] = Rough(shares[edge]);
        }
    }

    /// <summary>The high byte of a share, or the nearest to it for one that is out of range.</summary>
    public static byte Rough(int share) => (byte)(Math.Clamp(share, 0, ushort.MaxValue) >> 8);

    /// <summary>Its index in the onboard catalogue.</summary>
    public int Star(int place)
    {
        int highPart = (highParts >> (HighBits * place)) & ((1 << HighBits) - 1);
        return highPart << LowBits | lowParts[place];
    }

    public byte RoughShare(int edge) => roughShares[edge];
}
