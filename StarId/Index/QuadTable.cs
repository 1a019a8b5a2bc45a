using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Vbn.StarId.Index;

/// <summary>Four stars, by their indexes in the onboard catalogue, at 20 bits each.</summary>
internal readonly struct Quad
{
    public const int Stars = 4, MaxStars = 1 << (LowBits + HighBits);

    private const int LowBits = 16, HighBits = 4;

    private readonly InlineArray4<ushort> lowParts;
    private readonly ushort highParts;

    public Quad(ReadOnlySpan<int> stars)
    {
        for (int place = 0; place < Stars; place++)
        {
            lowParts[place] = (ushort)stars[place];
            highParts |= (ushort)(stars[place] >> LowBits << (HighBits * place));
        }
    }

    public int Star(int place)
    {
        int highPart = (highParts >> (HighBits * place)) & ((1 << HighBits) - 1);
        return highPart << LowBits | lowParts[place];
    }
}

/// <summary>
/// Quads by cell, with one byte for each of three shares of their shapes. A search with no field of view holds nine million, so every
/// byte counts. It is all one block, which the cache keeps as it is: the three columns of shares, the quads, and where each cell begins.
/// </summary>
internal sealed class QuadTable(byte[] bytes, int cells)
{
    public const int Columns = 3;

    private readonly int count = (bytes.Length - CellStartBytes(cells)) / BytesPerQuad;

    public byte[] Bytes => bytes;

    public Span<Quad> Quads => MemoryMarshal.Cast<byte, Quad>(bytes.AsSpan(Columns * count, count * Unsafe.SizeOf<Quad>()));

    /// <summary>One more than there are cells, so that the last has an end.</summary>
    public Span<int> CellStarts => MemoryMarshal.Cast<byte, int>(bytes.AsSpan(BytesPerQuad * count));

    private static int BytesPerQuad => Columns + Unsafe.SizeOf<Quad>();

    public static QuadTable Empty(int quads, int cells) => new(new byte[checked(BytesPerQuad * quads + CellStartBytes(cells))], cells);

    /// <summary>It runs on past the last quad, so that a vector may be loaded at any of them.</summary>
    public Span<byte> Column(int column) => bytes.AsSpan(column * count);

    /// <summary>Within a cell the quads keep their order.</summary>
    /// <param name="cellOfEach">It is used up.</param>
    public void SortByCell(int[] cellOfEach)
    {
        Span<int> starts = CellStarts;
        foreach (int cell in cellOfEach)
        {
            starts[cell + 1]++;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        int[] next = starts.ToArray(), places = cellOfEach;
        for (int quad = 0; quad < count; quad++)
        {
            places[quad] = next[cellOfEach[quad]]++;
        }

        // Swaps in place would need no spare copy, but each would wait for the last to come from memory.
        byte[] spare = GC.AllocateUninitializedArray<byte>(count * Unsafe.SizeOf<Quad>());
        Move(Quads, places, spare);
        for (int column = 0; column < Columns; column++)
        {
            Move(Column(column)[..count], places, spare);
        }
    }

    private static int CellStartBytes(int cells) => sizeof(int) * (cells + 1);

    private static void Move<T>(Span<T> items, int[] places, Span<byte> spare)
        where T : struct
    {
        Span<T> unmoved = MemoryMarshal.Cast<byte, T>(spare)[..items.Length];
        items.CopyTo(unmoved);
        for (int item = 0; item < unmoved.Length; item++)
        {
            items[places[item]] = unmoved[item];
        }
    }
}
