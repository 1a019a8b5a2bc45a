using System.IO.Compression;

namespace Vbn.Simulation.Logs;

/// <summary>
/// A table of whole numbers that is written and read row by row, and stored column by column. Each column is stored as differences of
/// the order that suits it, so one that changes smoothly costs about a byte a row.
/// </summary>
internal sealed class PackedTable
{
    private const int HighestOrder = 3;

    /// <summary>A higher quality saves a few percent, and takes ten times as long.</summary>
    private const int BrotliQuality = 5, BrotliWindowBits = 20;

    private readonly List<List<long>> columns = [];
    private int row = -1, column;

    public int Rows => columns.Count == 0 ? 0 : columns[0].Count;

    public static byte[] Pack(params IReadOnlyList<PackedTable> tables)
    {
        var plain = new MemoryStream();
        using (var writer = new BinaryWriter(plain))
        {
            writer.Write7BitEncodedInt(tables.Count);
            foreach (PackedTable table in tables)
            {
                table.WriteTo(writer);
            }
        }

        byte[] bytes = plain.ToArray(), packed = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        BrotliEncoder.TryCompress(bytes, packed, out int length, BrotliQuality, BrotliWindowBits);
        return packed[..length];
    }

    /// <summary>Each is ready for its first <see cref="NextRow"/>.</summary>
    public static PackedTable[] Unpack(byte[] packed)
    {
        var plain = new MemoryStream();
        using (var unpacking = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress))
        {
            unpacking.CopyTo(plain);
        }

        plain.Position = 0;
        using var reader = new BinaryReader(plain);
        return [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => ReadFrom(reader))];
    }

    public PackedTable NextRow()
    {
        row++;
        column = 0;
        return this;
    }

    /// <summary>Every row must add as many.</summary>
    public void Add(long value)
    {
        if (column == columns.Count)
        {
            columns.Add([]);
        }

        columns[column++].Add(value);
    }

    /// <summary>Zero for a column that was added after the table was stored.</summary>
    public long Take() => column < columns.Count ? columns[column++][row] : 0;

    private static PackedTable ReadFrom(BinaryReader reader)
    {
        var table = new PackedTable();
        int rows = reader.Read7BitEncodedInt();
        for (int left = rows == 0 ? 0 : reader.Read7BitEncodedInt(); left > 0; left--)
        {
            int order = rows > 1 ? reader.ReadByte() : 0;
            List<long> values = new(rows);
            for (int index = 0; index < rows; index++)
            {
                long folded = reader.Read7BitEncodedInt64();
                values.Add(folded >>> 1 ^ -(folded & 1));
            }

            for (int pass = 0; pass < order; pass++)
            {
                for (int index = 1; index < rows; index++)
                {
                    values[index] += values[index - 1];
                }
            }

            table.columns.Add(values);
        }

        return table;
    }

    /// <summary>Small numbers of either sign become small positive ones.</summary>
    private static long Folded(long value) => value << 1 ^ value >> 63;

    private static long[] Differences(long[] values)
    {
        long[] differences = [.. values];
        for (int index = 1; index < values.Length; index++)
        {
            differences[index] -= values[index - 1];
        }

        return differences;
    }

    private static long BitsOf(long[] values)
    {
        long bits = 0;
        foreach (long value in values)
        {
            bits += 64 - long.LeadingZeroCount(Folded(value));
        }

        return bits;
    }

    private void WriteTo(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Rows);
        if (Rows > 0)
        {
            writer.Write7BitEncodedInt(columns.Count);
        }

        foreach (List<long> values in columns)
        {
            List<long[]> byOrder = [[.. values]];
            while (Rows > 1 && byOrder.Count <= HighestOrder)
            {
                byOrder.Add(Differences(byOrder[^1]));
            }

            (int order, long[] smallest) = byOrder.Index().MinBy(one => BitsOf(one.Item));
            if (Rows > 1)
            {
                writer.Write((byte)order);
            }

            Array.ForEach(smallest, value => writer.Write7BitEncodedInt64(Folded(value)));
        }
    }
}
