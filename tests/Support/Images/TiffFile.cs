using System.Text;

namespace Vbn.Tests;

/// <summary>Writes TIFF 6.0 from its specification. Fields go by their numbers there.</summary>
internal sealed class TiffFile(bool isBigEndian = false)
{
    private readonly List<byte> bytes = [.. isBigEndian ? "MM\0*\0\0\0\0"u8 : "II*\0\0\0\0\0"u8];

    /// <summary>Adds the blocks, and gives the fields of a grey image of the tests' size that is made of them.</summary>
    public Dictionary<int, object> Image(string type, IReadOnlyList<byte[]> blocks, bool isTiled = false) => new()
    {
        [256] = ImageSandbox.Width,
        [257] = ImageSandbox.Height,
        [258] = 8 * (type[1] - '0'),
        [262] = 1,
        [isTiled ? 324 : 273] = blocks.Select(Append).ToArray(),
        [isTiled ? 325 : 279] = blocks.Select(block => block.Length).ToArray(),
        [339] = "uif".IndexOf(type[0]) + 1,
    };

    /// <param name="fields">Each is an int or ints, text, or doubles to write as rationals.</param>
    /// <returns>The directory's offset.</returns>
    public int Directory(Dictionary<int, object> fields, int next = 0)
    {
        List<byte> directory = [.. Encode("u2", fields.Count)];
        foreach ((int tag, object value) in fields.OrderBy(field => field.Key))
        {
            int[] whole = value as int[] ?? (value is int single ? [single] : []);
            bool isPlace = tag is 324 or 330 or 34_665 or 34_853;
            (int type, int count, byte[] data) = value switch
            {
                string text => (2, text.Length + 1, Encoding.ASCII.GetBytes(text + '\0')),
                double[] reals => (5, reals.Length, Encode("u4", [.. reals.SelectMany(real => new[] { Math.Round(real * 1000), 1000 })])),
                _ when whole.Max() <= ushort.MaxValue && !isPlace => (3, whole.Length, Encode("u2", [.. whole])),
                _ => (4, whole.Length, Encode("u4", [.. whole])),
            };
            directory.AddRange([.. Encode("u2", tag, type), .. Encode("u4", count)]);
            directory.AddRange(data.Length <= 4 ? [.. data, .. new byte[4 - data.Length]] : Encode("u4", Append(data)));
        }

        return Append([.. directory, .. Encode("u4", next)]);
    }

    public byte[] Bytes(Dictionary<int, object> first, int next = 0)
    {
        int offset = Directory(first, next);
        return [.. bytes[..4], .. Encode("u4", offset), .. bytes[8..]];
    }

    private byte[] Encode(string type, params double[] values) => ImageSandbox.Encode(values, type, isBigEndian);

    private int Append(byte[] data)
    {
        int offset = bytes.Count;
        bytes.AddRange([.. data, .. new byte[data.Length % 2]]);
        return offset;
    }
}
