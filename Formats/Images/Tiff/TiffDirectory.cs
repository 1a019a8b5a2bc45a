using System.Text;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>One image file directory of TIFF or BigTIFF, the structure that DNG and EXIF use too. Values are read when asked for.</summary>
internal sealed class TiffDirectory
{
    private const int BigTiffVersion = 43, MaxFields = 4096, MaxDirectories = 1000;

    /// <summary>The places of the smallest tiles of the largest colour frame.</summary>
    private const int MaxValues = 3_000_000;

    private readonly Stream stream;
    private readonly Dictionary<TiffTag, Field> fields = [];

    /// <summary>4, or 8 in BigTIFF.</summary>
    private readonly int wordBytes;

    private long nextOffset;

    private TiffDirectory(Stream stream, bool isBigEndian, int wordBytes)
    {
        this.stream = stream;
        this.wordBytes = wordBytes;
        IsBigEndian = isBigEndian;
    }

    public bool IsBigEndian { get; }

    public long Offset { get; private init; }

    public static bool HasSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or BigTiffVersion, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or BigTiffVersion, ..];

    public static TiffDirectory First(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        stream.Position = 0;
        stream.ReadExactly(start);
        if (!HasSignature(start))
        {
            throw new InvalidDataException("it does not begin as TIFF does");
        }

        int wordBytes = start[2] + start[3] == BigTiffVersion ? 8 : 4;
        var header = new TiffDirectory(stream, isBigEndian: start[0] == 'M', wordBytes);
        stream.Position = wordBytes;
        return header.At(header.ReadUnsigned(wordBytes));
    }

    /// <summary>This directory, those chained after it, and their sub-directories, each once even if they form a loop.</summary>
    public List<TiffDirectory> WithAllThatFollow()
    {
        List<TiffDirectory> found = [this];
        HashSet<long> seen = [0, Offset];
        for (int index = 0; index < found.Count; index++)
        {
            foreach (long offset in found[index].Numbers(TiffTag.SubIfds).Select(place => (long)place).Append(found[index].nextOffset))
            {
                if (found.Count < MaxDirectories && seen.Add(offset))
                {
                    found.Add(At(offset));
                }
            }
        }

        return found;
    }

    /// <summary>The directory that a field points to, if there is that field.</summary>
    public TiffDirectory? Child(TiffTag tag) => Number(tag) is > 0 and double offset ? At((long)offset) : null;

    public bool Has(TiffTag tag) => fields.ContainsKey(tag);

    public double? Number(TiffTag tag) => Numbers(tag) is [var first, ..] && double.IsFinite(first) ? first : null;

    /// <summary>A size or a code, on which the layout of the file depends.</summary>
    /// <param name="usual">What it is when absent. Without this it is required.</param>
    public long Count(TiffTag tag, long? usual = null) => (Number(tag) ?? usual) is >= 0 and <= uint.MaxValue and double count
        ? (long)count
        : throw new InvalidDataException($"its {tag} is missing or not valid");

    /// <summary>Empty if there is no such field.</summary>
    public double[] Numbers(TiffTag tag)
    {
        if (!fields.TryGetValue(tag, out Field? field))
        {
            return [];
        }

        byte[] bytes = Bytes(tag, field);
        double[] numbers = new double[bytes.Length / field.Type.Bytes];
        field.Type.Decode(bytes, field.Type.Bytes, numbers);
        return field.IsRational ? [.. numbers.Chunk(2).Select(pair => pair[0] / pair[1])] : numbers;
    }

    /// <summary>Null if the field is absent or blank.</summary>
    public string? Text(TiffTag tag)
    {
        string text = fields.TryGetValue(tag, out Field? field) ? Encoding.Latin1.GetString(Bytes(tag, field)).Split('\0')[0].Trim() : "";
        return text.Length > 0 ? text : null;
    }

    private TiffDirectory At(long offset)
    {
        var directory = new TiffDirectory(stream, IsBigEndian, wordBytes) { Offset = offset };
        Seek(offset);
        long count = ReadUnsigned(wordBytes == 8 ? 8 : 2);
        if (count > MaxFields)
        {
            throw new InvalidDataException($"a directory claims {count} fields");
        }

        for (int index = 0; index < count; index++)
        {
            var tag = (TiffTag)ReadUnsigned(2);
            long typeCode = ReadUnsigned(2), valueCount = ReadUnsigned(wordBytes);
            long inlineOffset = stream.Position, pointer = ReadUnsigned(wordBytes);
            if (Enum.IsDefined(tag) && TypeOf(typeCode) is { } type)
            {
                bool isRational = typeCode is 5 or 10;
                double numbers = isRational ? 2.0 * valueCount : valueCount;
                directory.fields.TryAdd(tag, new(type, isRational, numbers, numbers * type.Bytes <= wordBytes ? inlineOffset : pointer));
            }
        }

        directory.nextOffset = ReadUnsigned(wordBytes);
        return directory;
    }

    private SampleType? TypeOf(long typeCode) => typeCode switch
    {
        1 or 2 or 7 => new(SampleKind.Unsigned, 1, IsBigEndian),
        3 => new(SampleKind.Unsigned, 2, IsBigEndian),
        4 or 5 or 13 => new(SampleKind.Unsigned, 4, IsBigEndian),
        16 or 18 => new(SampleKind.Unsigned, 8, IsBigEndian),
        6 => new(SampleKind.Signed, 1, IsBigEndian),
        8 => new(SampleKind.Signed, 2, IsBigEndian),
        9 or 10 => new(SampleKind.Signed, 4, IsBigEndian),
        17 => new(SampleKind.Signed, 8, IsBigEndian),
        11 => new(SampleKind.Float, 4, IsBigEndian),
        12 => new(SampleKind.Float, 8, IsBigEndian),
        _ => null,
    };

    private byte[] Bytes(TiffTag tag, Field field)
    {
        if (field.NumberCount > MaxValues)
        {
            throw new InvalidDataException($"its {tag} claims {field.NumberCount} values");
        }

        Seek(field.Offset);
        byte[] bytes = new byte[(int)field.NumberCount * field.Type.Bytes];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private void Seek(long offset)
    {
        ImageLimits.RequireBytes(stream, offset >= 0 ? offset : double.NaN);
        stream.Position = offset;
    }

    private long ReadUnsigned(int byteCount)
    {
        Span<byte> bytes = stackalloc byte[byteCount];
        Span<double> value = [0];
        stream.ReadExactly(bytes);
        new SampleType(SampleKind.Unsigned, byteCount, IsBigEndian).Decode(bytes, byteCount, value);
        return (long)value[0];
    }

    /// <param name="NumberCount">A rational counts as two.</param>
    private sealed record Field(SampleType Type, bool IsRational, double NumberCount, long Offset);
}
