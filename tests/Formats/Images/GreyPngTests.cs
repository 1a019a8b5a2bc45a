using System.IO.Compression;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using Vbn.Formats.Images.Png;
using Vbn.Formats.Images.Samples;

namespace Vbn.Tests;

/// <summary>The quick PNG code, against ImageSharp and zlib.</summary>
public class GreyPngTests
{
    private const int Width = 211, Height = 97;

    public static TheoryData<PngFilterMethod, PngBitDepth> Codings
    {
        get
        {
            TheoryData<PngFilterMethod, PngBitDepth> codings = [];
            foreach (PngFilterMethod filter in Enum.GetValues<PngFilterMethod>())
            {
                codings.Add(filter, PngBitDepth.Bit8);
                codings.Add(filter, PngBitDepth.Bit16);
            }

            return codings;
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(5000)]
    public void BothReadersReadWhatIsWritten(double noiseDn)
    {
        Frame frame = Sky(noiseDn);
        using MemoryStream file = Written(frame);
        Assert.Equal(frame.Pixels, BitmapImage.ReadFrame(file, 16).Pixels);
        Assert.Equal(frame.Pixels, GreyPngReader.TryRead(file, Width, Height)?.Pixels);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1.5)]
    [InlineData(3)]
    [InlineData(30)]
    public void AFileIsAtMostAQuarterLargerThanWithASearchForRepeats(double noiseDn)
    {
        Frame frame = Sky(noiseDn);
        using MemoryStream ours = Written(frame);
        using MemoryStream searched = WrittenByImageSharp(frame, PngFilterMethod.None, PngBitDepth.Bit16);
        Assert.InRange(ours.Length, 0, 1.25 * searched.Length);
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public void EveryFilterIsUndone(PngFilterMethod filter, PngBitDepth depth)
    {
        using MemoryStream file = WrittenByImageSharp(Sky(700), filter, depth);
        Assert.Equal(BitmapImage.ReadFrame(file, (int)depth).Pixels, GreyPngReader.TryRead(file, Width, Height)?.Pixels);
    }

    [Fact]
    public void AFileWithAnyByteChangedIsNotRead()
    {
        using MemoryStream file = Written(new(16, 16));
        Assert.All(Enumerable.Range(0, (int)file.Length), place =>
        {
            byte[] changed = file.ToArray();
            changed[place] ^= 1;
            Assert.Null(GreyPngReader.TryRead(new MemoryStream(changed), 16, 16));
        });
    }

    /// <summary>
    /// Short inputs give blocks with the fixed code, long ones several blocks, and rare bytes words longer than the table.
    /// </summary>
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(9, 0.5)]
    [InlineData(300, 0.7)]
    [InlineData(100_000, 0.01)]
    [InlineData(100_000, 0.5)]
    [InlineData(100_000, 0.97)]
    public void TheInflaterUndoesZlibsHuffmanCodes(int length, double ratio)
    {
        byte[] bytes = Geometric(length, ratio), unpacked = new byte[length];
        Assert.True(LiteralInflater.TryUnpack(Packed(bytes, ZLibCompressionStrategy.HuffmanOnly), unpacked));
        Assert.Equal(bytes, unpacked);
    }

    [Fact]
    public void TheInflaterDeclinesRepeatsAndWrongLengths()
    {
        byte[] bytes = Geometric(2000, 0.5), packed = Packed(bytes, ZLibCompressionStrategy.HuffmanOnly);
        Assert.False(LiteralInflater.TryUnpack(Packed(bytes, ZLibCompressionStrategy.Default), new byte[2000]));
        Assert.False(LiteralInflater.TryUnpack(packed, new byte[1999]));
        Assert.False(LiteralInflater.TryUnpack(packed, new byte[2001]));

        // The last four bytes are the checksum.
        Assert.All(Enumerable.Range(0, packed.Length - 4), cut => Assert.False(LiteralInflater.TryUnpack(packed.AsSpan(0, cut), bytes)));
    }

    [Fact]
    public void TheInflaterEndsWithoutAnErrorWhicheverBitIsWrong()
    {
        byte[] packed = Packed(Geometric(300, 0.7), ZLibCompressionStrategy.HuffmanOnly);
        int declined = Enumerable.Range(0, 8 * packed.Length).Count(bit =>
        {
            byte[] changed = [.. packed];
            changed[bit / 8] ^= (byte)(1 << bit % 8);
            return !LiteralInflater.TryUnpack(changed, new byte[300]);
        });
        Assert.InRange(declined, 100, 8 * packed.Length);
    }

    /// <summary>Each value is rarer than the one before by a ratio.</summary>
    private static byte[] Geometric(int length, double ratio)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, length).Select(_ => (byte)Math.Min(255, Math.Log(1 - random.NextDouble(), ratio)))];
    }

    private static byte[] Packed(byte[] bytes, ZLibCompressionStrategy strategy)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionStrategy = strategy }))
        {
            zlib.Write(bytes);
        }

        return packed.ToArray();
    }

    private static Frame Sky(double noiseDn)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(0, 1, new Random(1));
        var frame = new Frame(Width, Height);
        foreach (ref ushort pixel in frame.Pixels.AsSpan())
        {
            pixel = (ushort)Math.Round(30_000 + noiseDn * noise.Sample());
        }

        return frame;
    }

    private static MemoryStream Written(Frame frame)
    {
        var file = new MemoryStream();
        GreyPngWriter.Write(file, frame);
        return file;
    }

    private static MemoryStream WrittenByImageSharp(Frame frame, PngFilterMethod filter, PngBitDepth depth)
    {
        using var image = Image.LoadPixelData(Array.ConvertAll(frame.Pixels, count => new L16(count)), frame.Width, frame.Height);
        var file = new MemoryStream();
        image.SaveAsPng(file, new()
        {
            ColorType = PngColorType.Grayscale,
            BitDepth = depth,
            FilterMethod = filter,
            CompressionLevel = PngCompressionLevel.Level3,
        });
        return file;
    }
}
