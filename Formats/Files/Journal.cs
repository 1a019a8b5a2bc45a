using System.Buffers;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using Vbn.Core;

namespace Vbn.Formats.Files;

/// <summary>How far a journal had got when it was read.</summary>
/// <param name="Count">Of its whole lines.</param>
/// <param name="Bytes">Where they end.</param>
/// <param name="Last">The record on the last of them.</param>
internal sealed record JournalEnd<T>(int Count, long Bytes, T? Last);

/// <summary>
/// Results saved as they end, one to a line: 16 hex digits of the SHA-256 of the rest, a space, and JSON. The first line that is torn
/// or altered ends the journal, so a crash costs only the work from there on.
/// </summary>
internal sealed class Journal<T>(string path)
{
    private const int CheckDigits = 16, JsonStart = CheckDigits + 1;
    private const byte LineEnd = (byte)'\n';

    /// <summary>The buffer starts at this size, and grows to hold the longest line.</summary>
    private const int FirstBufferBytes = 1 << 16;

    public IEnumerable<T> Read() => WholeLines().Select(Parse);

    public int Count() => WholeLines().Count();

    /// <summary>Goes through the file once. Any of its records can then be read alone, on any thread.</summary>
    /// <returns>Gives the record of a line, counted from 0, or the default if there is no such line.</returns>
    public Func<int, T?> Indexed()
    {
        List<long> starts = [0];
        foreach (ReadOnlyMemory<byte> line in WholeLines())
        {
            starts.Add(starts[^1] + line.Length + 1);
        }

        return index =>
        {
            if (index < 0 || index >= starts.Count - 1)
            {
                return default;
            }

            byte[] line = new byte[starts[index + 1] - starts[index] - 1];
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite);
            return RandomAccess.Read(file, line, starts[index]) == line.Length && IsSound(line.AsSpan().TrimEnd((byte)'\r'))
                ? Parse(line, index)
                : throw new InputException($"{path}, line {index + 1}: the journal has changed since it was opened. Open the run again.");
        };
    }

    /// <summary>All that is needed to carry on, from one pass over the file.</summary>
    public JournalEnd<T> End()
    {
        int count = 0;
        long bytes = 0;
        byte[] last = [];
        foreach (ReadOnlyMemory<byte> line in WholeLines())
        {
            count++;
            bytes += line.Length + 1;
            last = line.ToArray();
        }

        return new(count, bytes, count == 0 ? default : Parse(last, count - 1));
    }

    /// <summary>Cuts off a torn end, then saves each record as it comes.</summary>
    /// <param name="wholeBytes">From <see cref="End"/>, if the caller has been there.</param>
    public void Append(IEnumerable<T> records, long? wholeBytes = null)
    {
        wholeBytes ??= WholeLines().Sum(line => line.Length + 1L);
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.SetLength(wholeBytes.Value);
        file.Position = wholeBytes.Value;
        var line = new ArrayBufferWriter<byte>();
        foreach (T record in records)
        {
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(record, StoredJson.Compact);
            line.ResetWrittenCount();
            line.Write(Check(json));
            line.Write(" "u8);
            line.Write(json);
            line.Write([LineEnd]);
            file.Write(line.WrittenSpan);
        }

        file.Flush(flushToDisk: true);
    }

    private static byte[] Check(ReadOnlySpan<byte> json)
    {
        byte[] digits = new byte[CheckDigits];
        Convert.TryToHexStringLower(SHA256.HashData(json).AsSpan(0, CheckDigits / 2), digits, out _);
        return digits;
    }

    private static bool IsSound(ReadOnlySpan<byte> line) => line.Length > CheckDigits && line.StartsWith(Check(line[JsonStart..]));

    private T Parse(ReadOnlyMemory<byte> line, int index)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line.Span[JsonStart..], StoredJson.Compact) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {index + 1}: this version of vbn cannot read the record. Use the version that wrote it.", error);
        }
    }

    /// <summary>A copy that passed through Windows may end its lines with CR LF. The CR is then part of the line's length only.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> WholeLines() => EndedLines().TakeWhile(line => IsSound(line.Span.TrimEnd((byte)'\r')));

    /// <summary>Each is valid until the next. A last line that lacks its end is torn, and is left out.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> EndedLines()
    {
        if (!File.Exists(path))
        {
            yield break;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] buffer = new byte[FirstBufferBytes];
        int keptBytes = 0;
        while (file.Read(buffer.AsSpan(keptBytes)) is > 0 and int readBytes)
        {
            ReadOnlyMemory<byte> unread = buffer.AsMemory(0, keptBytes + readBytes);
            while (unread.Span.IndexOf(LineEnd) is >= 0 and int length)
            {
                yield return unread[..length];
                unread = unread[(length + 1)..];
            }

            // The start of the next line moves to the front.
            keptBytes = unread.Length;
            buffer = keptBytes < buffer.Length ? buffer : new byte[2 * keptBytes];
            unread.CopyTo(buffer);
        }
    }
}
