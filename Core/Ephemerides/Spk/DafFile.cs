using System.Buffers.Binary;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>What an SPK file says of one array. Addresses count 8-byte words from 1.</summary>
internal readonly record struct SpkSummary(
    Epoch Start, Epoch End, Body Target, Body Centre, int FrameId, int Type, int FirstWord, int LastWord);

/// <summary>NAIF's Double precision Array File, as SPK uses it, in either byte order.</summary>
internal sealed class DafFile
{
    private const int RecordBytes = 1024;
    private const int SummaryBytes = 40;
    private const int ControlBytes = 24;

    /// <summary>Byte offsets in the first record, of NAIF's ND, NI and FWARD.</summary>
    private const int DoubleCountAt = 8, IntegerCountAt = 12, FirstSummaryRecordAt = 76;

    /// <summary>The byte offset, in a summary record, of the number of summaries.</summary>
    private const int SummaryCountAt = 16;

    /// <summary>What any transfer as text would change. All but the oldest kernels have it in their first record.</summary>
    private static readonly byte[] FtpTestString = [.. "FTPSTR:\r:\n:\r\n:\r\0:"u8, 0x81, (byte)':', 0x10, 0xCE, (byte)':'];

    private readonly Func<Stream> open;
    private readonly bool isBigEndian;

    public DafFile(string name, Func<Stream> open)
    {
        (Name, this.open) = (name, open);
        using Stream stream = open();
        Span<byte> record = stackalloc byte[RecordBytes];
        if (!stream.CanSeek)
        {
            throw new InputException($"{name}: a kernel cannot be read from a pipe. Save it to a file, and give that.");
        }

        RequireFileRecord(record[..stream.ReadAtLeast(record, RecordBytes, throwOnEndOfStream: false)]);

        // Old files do not name their byte order, but every SPK summary has 2 doubles and 6 integers.
        isBigEndian = BinaryPrimitives.ReadInt32BigEndian(record[DoubleCountAt..]) == 2;
        if (Integer(record[DoubleCountAt..]) != 2 || Integer(record[IntegerCountAt..]) != 6)
        {
            throw Damaged("its header does not describe SPK summaries");
        }

        Summaries = ReadSummaries(stream, Integer(record[FirstSummaryRecordAt..]));
        if (Summaries.Count == 0)
        {
            throw Damaged("it lists no segment");
        }
    }

    public string Name { get; }

    public IReadOnlyList<SpkSummary> Summaries { get; }

    public DafArray ArrayOf(in SpkSummary summary)
    {
        using Stream stream = open();
        return DafArray.Open(stream, 8L * (summary.FirstWord - 1), summary.LastWord - summary.FirstWord + 1, isBigEndian);
    }

    public InputException Damaged(string fault) =>
        new($"{Name}: the kernel is damaged: {fault}. Copy or download it again, in binary mode.");

    private void RequireFileRecord(ReadOnlySpan<byte> record)
    {
        if (record.StartsWith("DAFETF"u8))
        {
            throw new InputException($"{Name}: this kernel is in NAIF's transfer format. Make it binary with NAIF's tobin.");
        }

        if (!record.StartsWith("DAF/SPK"u8) && !record.StartsWith("NAIF/DAF"u8))
        {
            throw new InputException($"{Name}: this is not a binary SPK kernel. Give a .bsp file.");
        }

        if (record.Length < RecordBytes)
        {
            throw Damaged("it ends within its first record");
        }

        int testStart = record.IndexOf("FTPSTR"u8);
        if (testStart >= 0 && !record[testStart..].StartsWith(FtpTestString))
        {
            throw Damaged("its FTP test string is altered, as happens when a file is sent or saved as text");
        }
    }

    private List<SpkSummary> ReadSummaries(Stream stream, int firstRecord)
    {
        List<SpkSummary> summaries = [];
        HashSet<double> visited = [];
        Span<byte> record = stackalloc byte[RecordBytes];
        for (double number = firstRecord; number != 0; number = Real(record))
        {
            if (!double.IsInteger(number) || number < 2 || number * RecordBytes > stream.Length || !visited.Add(number))
            {
                throw Damaged($"summary record {number} is missing or repeated");
            }

            stream.Position = (long)(number - 1) * RecordBytes;
            stream.ReadExactly(record);
            double count = Real(record[SummaryCountAt..]);
            if (count is not (>= 0 and <= (RecordBytes - ControlBytes) / SummaryBytes))
            {
                throw Damaged($"summary record {number} claims {count} segments");
            }

            for (int index = 0; index < count; index++)
            {
                summaries.Add(ReadSummary(record[(ControlBytes + index * SummaryBytes)..], stream.Length));
            }
        }

        return summaries;
    }

    private SpkSummary ReadSummary(ReadOnlySpan<byte> bytes, long fileBytes)
    {
        var summary = new SpkSummary(
            Start: Epoch.FromTdbSeconds(Real(bytes)),
            End: Epoch.FromTdbSeconds(Real(bytes[8..])),
            Target: new(Integer(bytes[16..])),
            Centre: new(Integer(bytes[20..])),
            FrameId: Integer(bytes[24..]),
            Type: Integer(bytes[28..]),
            FirstWord: Integer(bytes[32..]),
            LastWord: Integer(bytes[36..]));
        return summary.FirstWord >= 1 && summary.LastWord >= summary.FirstWord && 8L * summary.LastWord <= fileBytes
            ? summary
            : throw Damaged($"the segment for {summary.Target} lies outside the file");
    }

    private int Integer(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    private double Real(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);
}
