using System.IO.Compression;
using System.Runtime.InteropServices;
using Vbn.Core.Time;
using Vbn.Formats.Images;
using Vbn.Formats.Images.Headers;

namespace Vbn.Tests;

/// <summary>A scratch folder for the tests of image readers, with a small frame of known values.</summary>
public abstract class ImageSandbox : Sandbox
{
    /// <summary>Unequal, and no multiples of a tile's side.</summary>
    internal const int Width = 21, Height = 18;

    /// <summary>Seeded whole numbers from <paramref name="least"/> to <paramref name="most"/>, with both among them.</summary>
    internal static double[] Counts(double least, double most, int count = Width * Height)
    {
        var random = new Random(1);
        return [least, most, .. Enumerable.Range(2, count - 2).Select(_ => Math.Floor(least + random.NextDouble() * (most - least)))];
    }

    /// <param name="type">As NumPy names it: u1, i2, f4 and so on.</param>
    internal static byte[] Encode(IEnumerable<double> values, string type, bool isBigEndian) => [.. values.SelectMany(value =>
    {
        byte[] littleEndian = type switch
        {
            "f2" => BitConverter.GetBytes((Half)value),
            "f4" => BitConverter.GetBytes((float)value),
            "f8" => BitConverter.GetBytes(value),
            _ => BitConverter.GetBytes((long)value)[..(type[1] - '0')],
        };
        return isBigEndian ? Enumerable.Reverse(littleEndian) : littleEndian;
    })];

    /// <summary>Values that use the whole of a type, and that single precision holds exactly.</summary>
    internal static double[] ValuesOf(string type) => type switch
    {
        "u1" => Counts(0, 255),
        "i1" => Counts(-128, 127),
        "u2" => Counts(0, 65_535),
        "i2" => Counts(-32_768, 32_767),
        "u4" or "u8" => [.. Counts(0, 16_777_215).Select(value => value * 256)],
        "i4" or "i8" => [.. Counts(-8_388_608, 8_388_607).Select(value => value * 256)],
        _ => [.. Counts(-1000, 1000).Select(value => value / 1024)],
    };

    /// <summary>All the samples' first bytes, then all their second bytes, and so on.</summary>
    internal static byte[] BytePlanesOf(byte[] samples, int sampleBytes) =>
        [.. samples.Index().OrderBy(octet => octet.Index % sampleBytes).Select(octet => octet.Item)];

    internal static byte[] Gzipped(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(content);
        }

        return packed.ToArray();
    }

    internal static void AssertValues(IEnumerable<double> expected, LoadedImage image)
    {
        Assert.Equal((Width, Height), (image.Frame.Width, image.Frame.Height));
        Assert.Equal(expected.Select(value => (float)value), image.Frame.Values());
    }

    internal static void AssertTime(string? expected, HeaderTime time)
    {
        Assert.True(expected is null == time.MidExposure is null, $"{time}");
        if (expected is not null)
        {
            Assert.Equal(0, time.MidExposure.GetValueOrDefault().SecondsSince(IsoTime.Parse(expected)), 1e-4);
        }
    }

    internal string Save(string name, byte[] content)
    {
        File.WriteAllBytes(At(name), content);
        return At(name);
    }

    internal LoadedImage Read(byte[] content) => ImageReader.Read(Save("image", content));

    internal string Refusal(byte[] content, string name = "image")
    {
        string message = Assert.Throws<InputException>(() => ImageReader.Read(Save(name, content))).Message;
        Assert.StartsWith($"{At(name)}: ", message);
        return message;
    }

    internal void AssertSurvivesDamage(byte[] whole, int hotBytes = int.MaxValue) =>
        Damage.IsReadOrRefused(At("damaged"), whole, hotBytes, () => ImageReader.Read(At("damaged")));

    /// <summary>Each image in the folder has the values that an outside program wrote to NAME.expected, in single precision.</summary>
    internal void AssertAllAreAsExpected(int count)
    {
        string[] answers = Directory.GetFiles(At(""), "*.expected");
        Assert.Equal(count, answers.Length);
        Assert.All(answers, answer => Assert.Equal(
            MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(answer)).ToArray(),
            ImageReader.Read(Path.ChangeExtension(answer, null)).Frame.Values()));
    }
}
