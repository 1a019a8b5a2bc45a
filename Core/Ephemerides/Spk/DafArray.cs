using System.Buffers.Binary;
using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>
/// A run of a kernel's 8-byte words, counted from 0. A large one is mapped into memory, so that only the pages that are asked for
/// are ever read. Safe to share between threads.
/// </summary>
internal sealed class DafArray
{
    /// <summary>4 MB. Up to this a copy costs little, and is quicker to read from than a map.</summary>
    public const int MaxCopiedWords = 1 << 19;

    private readonly WordReader read;
    private readonly int offset;

    private DafArray(WordReader read, int offset, int length)
    {
        this.read = read;
        this.offset = offset;
        Length = length;
    }

    private delegate void WordReader(int first, Span<double> words);

    public int Length { get; }

    public double this[Index index]
    {
        get
        {
            Span<double> word = stackalloc double[1];
            CopyTo(index.GetOffset(Length), word);
            return word[0];
        }
    }

    /// <summary>The stream is not needed afterwards.</summary>
    public static DafArray Open(Stream stream, long firstByte, int length, bool isBigEndian)
    {
        bool isSwapped = isBigEndian == BitConverter.IsLittleEndian;
        WordReader read = stream is FileStream file && length > MaxCopiedWords
            ? Map(file, firstByte, length, isSwapped)
            : Copy(stream, firstByte, length, isSwapped);
        return new(read, 0, length);
    }

    public DafArray Slice(int first, int length)
    {
        RequireInside(first, length);
        return new(read, offset + first, length);
    }

    public void CopyTo(int first, Span<double> words)
    {
        RequireInside(first, words.Length);
        read(offset + first, words);
    }

    /// <summary>A word that holds a count, or null if it is not a whole number in the range.</summary>
    public int? WholeNumber(Index index, int min, int max)
    {
        int place = index.GetOffset(Length);
        double word = place >= 0 && place < Length ? this[place] : double.NaN;
        return double.IsInteger(word) && word >= min && word <= max ? (int)word : null;
    }

    /// <summary>In an array that rises, how many words are less than a value.</summary>
    public int CountBelow(double value)
    {
        int low = 0;
        int high = Length;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            if (this[middle] < value)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private static WordReader Copy(Stream stream, long firstByte, int length, bool isSwapped)
    {
        double[] all = new double[length];
        stream.Position = firstByte;
        stream.ReadExactly(MemoryMarshal.AsBytes(all.AsSpan()));
        if (isSwapped)
        {
            SwapBytes(all);
        }

        return (first, words) => all.AsSpan(first, words.Length).CopyTo(words);
    }

    /// <summary>The view outlives the file's handle, and is unmapped when the array is collected.</summary>
    private static WordReader Map(FileStream file, long firstByte, int length, bool isSwapped)
    {
        using var map = MemoryMappedFile.CreateFromFile(
            file, mapName: null, capacity: 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        MemoryMappedViewAccessor view = map.CreateViewAccessor(firstByte, (long)length * sizeof(double), MemoryMappedFileAccess.Read);
        return (first, words) =>
        {
            view.SafeMemoryMappedViewHandle.ReadSpan((ulong)(view.PointerOffset + (long)first * sizeof(double)), words);
            if (isSwapped)
            {
                SwapBytes(words);
            }
        };
    }

    private static void SwapBytes(Span<double> words)
    {
        Span<long> bits = MemoryMarshal.Cast<double, long>(words);
        BinaryPrimitives.ReverseEndianness(bits, bits);
    }

    private void RequireInside(int first, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (uint)Math.Max(0, Length - first));
    }
}
