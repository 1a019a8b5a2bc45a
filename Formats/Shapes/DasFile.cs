using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Vbn.Core;

namespace Vbn.Formats.Shapes;

/// <summary>
/// NAIF's Direct Access Segregated file, in either byte order. It holds one array of integers and one of doubles, each addressed from 1.
/// Their records lie in clusters, which directories list.
/// </summary>
internal sealed class DasFile
{
    private const int RecordBytes = 1024;

    /// <summary>
    /// Byte offsets in the first record, of the numbers of reserved and of comment records, and of the byte order's name.
    /// </summary>
    private const int ReservedAt = 68, CommentsAt = 76, ByteOrderAt = 84;

    /// <summary>In a directory: the next directory, the type of the first cluster, and the first cluster's length.</summary>
    private const int NextAt = 1, FirstTypeAt = 8, ClustersAt = 9;

    private const int Characters = 0, Doubles = 1, Integers = 2, Types = 3;

    private readonly string path;
    private readonly Stream stream;
    private readonly bool isSwapped;

    /// <summary>For each type, the records that hold it, in order and counted from 0.</summary>
    private readonly List<int>[] records = [[], [], []];

    public DasFile(string path, Stream stream)
    {
        this.path = path;
        this.stream = stream;
        Span<byte> first = stackalloc byte[RecordBytes];
        Read(0, first);
        isSwapped = first[ByteOrderAt..].StartsWith("BIG-IEEE"u8) == BitConverter.IsLittleEndian;
        int[] counts = [BitConverter.ToInt32(first[ReservedAt..]), BitConverter.ToInt32(first[CommentsAt..])];
        Swap(counts);
        ReadDirectories(1L + counts[0] + counts[1]);
    }

    public InputException Damaged(string fault) =>
        new($"{path}: the kernel is damaged: {fault}. Copy or download it again, in binary mode.");

    public int[] IntegersAt(long address, long count)
    {
        int[] values = Words<int>(Integers, address, count, sizeof(int));
        Swap(values);
        return values;
    }

    public double[] DoublesAt(long address, long count)
    {
        double[] values = Words<double>(Doubles, address, count, sizeof(double));
        if (isSwapped)
        {
            Span<long> bits = MemoryMarshal.Cast<double, long>(values.AsSpan());
            BinaryPrimitives.ReverseEndianness(bits, bits);
        }

        return values;
    }

    private void ReadDirectories(long first)
    {
        int[] directory = new int[RecordBytes / sizeof(int)];
        long record = first;
        while (record >= 0)
        {
            Read(record * RecordBytes, MemoryMarshal.AsBytes(directory.AsSpan()));
            Swap(directory);
            int type = directory[FirstTypeAt] - 1;
            foreach ((int index, int length) in directory[ClustersAt..].TakeWhile(length => length != 0).Index())
            {
                // The sign tells whether a cluster's type is the one after the last cluster's, or the one before.
                type = index == 0 ? type : (type + (length > 0 ? 1 : Types - 1)) % Types;
                long count = Math.Abs((long)length);
                if (type is < Characters or > Integers || (record + count) * RecordBytes >= stream.Length)
                {
                    throw Damaged("a directory lists records that it does not have");
                }

                records[type].AddRange(Enumerable.Range((int)record + 1, (int)count));
                record += count;
            }

            long next = directory[NextAt] - 1L;
            record = next < 0 || next > record ? next : throw Damaged("its directories form a loop");
        }
    }

    private T[] Words<T>(int type, long address, long count, int wordBytes)
        where T : struct
    {
        long offset = (address - 1) * wordBytes;
        if (offset < 0 || count < 0 || offset + count * wordBytes > (long)records[type].Count * RecordBytes)
        {
            throw Damaged("a segment lies outside the file");
        }

        var words = new T[count];
        Span<byte> left = MemoryMarshal.AsBytes(words.AsSpan());
        while (!left.IsEmpty)
        {
            (long record, long within) = Math.DivRem(offset, RecordBytes);
            int length = (int)Math.Min(left.Length, RecordBytes - within);
            Read((long)records[type][(int)record] * RecordBytes + within, left[..length]);
            left = left[length..];
            offset += length;
        }

        return words;
    }

    private void Read(long position, Span<byte> bytes)
    {
        if (position < 0 || position + bytes.Length > stream.Length)
        {
            throw Damaged("it ends before its last record");
        }

        stream.Position = position;
        stream.ReadExactly(bytes);
    }

    private void Swap(Span<int> values)
    {
        if (isSwapped)
        {
            BinaryPrimitives.ReverseEndianness(values, values);
        }
    }
}
