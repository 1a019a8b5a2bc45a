using System.Text;
using System.Text.Json;
using Vbn.Core;

namespace Vbn.Formats;

/// <summary>
/// Results saved as they end, one to a line: 16 hex digits of the SHA-256 of the rest, a space, and JSON. The first line that is torn
/// or altered ends the journal, so a crash costs only the work from there on.
/// </summary>
internal sealed class Journal<T>(string path)
{
    private const int CheckDigits = 16;

    public IEnumerable<T> Read() => WholeLines().Select(Parse);

    public int Count() => WholeLines().Count();

    /// <summary>Cuts off a torn end, then saves each record as it comes.</summary>
    public void Append(IEnumerable<T> records)
    {
        long wholeBytes = WholeLines().Sum(line => Encoding.UTF8.GetByteCount(line) + 1L);
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.SetLength(wholeBytes);
        file.Position = wholeBytes;
        foreach (T record in records)
        {
            string json = JsonSerializer.Serialize(record, StoredJson.Compact);
            file.Write(Encoding.UTF8.GetBytes($"{Check(json)} {json}\n"));
        }

        file.Flush(flushToDisk: true);
    }

    private static string Check(string json) => Checksum.OfText(json)[..CheckDigits];

    private T Parse(string line, int index)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line.AsSpan(CheckDigits + 1), StoredJson.Compact) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {index + 1}: this version of vbn cannot read the record. Use the version that wrote it.", error);
        }
    }

    private IEnumerable<string> WholeLines()
    {
        if (!File.Exists(path))
        {
            yield break;
        }

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        long fileBytes = reader.BaseStream.Length, readBytes = 0;
        while (reader.ReadLine() is { Length: > CheckDigits } line
            && line.StartsWith(Check(line[(CheckDigits + 1)..]), StringComparison.Ordinal))
        {
            // A line that lacks only its end is torn too.
            readBytes += Encoding.UTF8.GetByteCount(line) + 1;
            if (readBytes > fileBytes)
            {
                yield break;
            }

            yield return line;
        }
    }
}
