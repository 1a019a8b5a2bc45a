using System.Text;
using Vbn.Formats.Images;

namespace Vbn.Tests;

public class DngImageTests : ImageSandbox
{
    private static readonly double[] Values = [0, 32_768, .. ValuesOf("u2")[2..]];

    [Fact]
    public void TheRawImageIsReadAndNotThePreview()
    {
        LoadedImage image = Read(Dng([Encode(Values, "u2", false)], (50_717, 60_000)));
        AssertValues(Values, image);
        Assert.True(image.Metadata.IsBayerMosaic);
        Assert.Equal(60_000, image.Metadata.Hints.SaturationLevel);
    }

    [Theory]
    [InlineData(1, 2, 0)]
    [InlineData(1, 1, 4)]
    [InlineData(2, 1, 0)]
    [InlineData(3, 1, 0)]
    [InlineData(4, 2, 0)]
    [InlineData(5, 1, 0)]
    [InlineData(6, 2, 0)]
    [InlineData(7, 1, 5)]
    public void TilesOfLosslessJpegAreReadExactly(int predictor, int components, int restartRows) =>
        AssertValues(Values, Read(LosslessDng(predictor, components, restartRows)));

    [Fact]
    public void CountsAreLinearisedAndMaskedBordersLeftOut()
    {
        int[] squares = [.. Enumerable.Range(0, 256).Select(count => count * count)];
        double[] stored = Counts(0, 255);
        Frame frame = Read(Dng([Encode(stored, "u2", false)], (50_712, squares), (50_829, (int[])[1, 4, 18, 20]))).Frame;
        Assert.Equal((16, 17), (frame.Width, frame.Height));
        Assert.Equal(Math.Pow(stored[3 * Width + 9], 2), frame.Value(5, 2));
    }

    [Fact]
    public void OtherRawFilesAreRefusedWithTheCure()
    {
        byte[] pixels = Encode(Values, "u2", false);
        Assert.Contains("only a preview", Refusal(Dng([pixels], (254, 1))));
        Assert.Contains("dcraw", Refusal(Dng([pixels], (33_421, (int[])[6, 6]))));
        Assert.Contains("compression LossyJpeg", Refusal(Dng([pixels], (259, 34_892))));
        Assert.Contains("Convert it to DNG", Refusal(Dng([pixels]), "photo.NEF"));
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        AssertSurvivesDamage(LosslessDng(predictor: 6, components: 2, restartRows: 4));
        AssertSurvivesDamage(LosslessDng(predictor: 1, components: 2, restartRows: 0), hotBytes: 90);
    }

    private static byte[] Dng(byte[][] blocks, params (int Tag, object Value)[] changes)
    {
        var file = new TiffFile();
        var raw = file.Image("u2", blocks, isTiled: blocks.Length > 1);
        raw[262] = 32_803;
        Array.ForEach(changes, change => raw[change.Tag] = change.Value);
        var preview = file.Image("u1", [new byte[Values.Length]]);
        preview[254] = 1;
        preview[330] = file.Directory(raw);
        preview[50_706] = (int[])[1, 4, 0, 0];
        return file.Bytes(preview);
    }

    private static byte[] LosslessDng(int predictor, int components, int restartRows) => Dng(
        [.. TiffImageTests.Tiles(Values).Select(tile => LosslessTile(tile, predictor, components, restartRows))],
        (259, 7), (322, 16), (323, 16));

    /// <summary>ITU-T T.81, annex H, for 16 x 16 samples. A difference of no bits has the code 0, and one of n bits 1 and n − 1.</summary>
    private static byte[] LosslessTile(double[] tile, int predictor, int components, int restartRows)
    {
        static byte[] Segment(byte marker, params IEnumerable<int> content) =>
            [0xFF, marker, 0, (byte)(content.Count() + 2), .. content.Select(value => (byte)value)];

        IEnumerable<int> ids = Enumerable.Range(0, components);
        List<byte> jpeg =
        [
            0xFF, 0xD8,
            .. Segment(0xC3, [16, 0, 16, 0, 16 / components, components, .. ids.SelectMany(id => new[] { id, 0x11, 0 })]),
            .. Segment(0xC4, [0, 1, 0, 0, 0, 0, 16, .. new int[10], .. Enumerable.Range(0, 17)]),
            .. Segment(0xDD, 0, restartRows * 16 / components),
            .. Segment(0xDA, [components, .. ids.SelectMany(id => new[] { id, 0 }), predictor, 0, 0]),
        ];
        foreach ((int index, double[] interval) in tile.Chunk(restartRows == 0 ? tile.Length : 16 * restartRows).Index())
        {
            jpeg.AddRange(index == 0 ? [] : [0xFF, (byte)(0xD0 + index - 1)]);
            string bits = CodedDifferences([.. interval.Select(sample => (int)sample)], predictor, components);
            jpeg.AddRange(BitString.Pack(bits, '1').SelectMany(octet => octet == 0xFF ? [octet, 0] : new[] { octet }));
        }

        return [.. jpeg, 0xFF, 0xD9];
    }

    private static string CodedDifferences(int[] samples, int predictor, int components)
    {
        var bits = new StringBuilder();
        for (int at = 0; at < samples.Length; at++)
        {
            int a = samples.ElementAtOrDefault(at - components), b = samples.ElementAtOrDefault(at - 16);
            int c = samples.ElementAtOrDefault(at - 16 - components);
            int[] guesses = [32_768, a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) / 2];
            bool isTop = at < 16, isLeft = at % 16 < components;
            int choice = (isTop, isLeft) switch { (true, true) => 0, (true, false) => 1, (false, true) => 2, _ => predictor };
            int difference = (short)(samples[at] - guesses[choice]);
            int length = 32 - int.LeadingZeroCount(Math.Abs(difference));
            bits.Append(length == 0 ? "0" : "10" + BitString.Of(length - 1, 4));
            bits.Append(BitString.Of(difference < 0 ? difference - 1 : difference, length % 16));
        }

        return bits.ToString();
    }
}
