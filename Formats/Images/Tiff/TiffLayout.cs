using Vbn.Core;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>How a TIFF image is cut into blocks, which are its strips or its tiles, and what a sample in them is.</summary>
internal sealed class TiffLayout
{
    private const int MaxSamplesPerPixel = 16;

    /// <summary>A small image may sit in one tile of a usual size. A tile far beyond that would only fill the memory.</summary>
    private const int MaxTileOverhangPx = 4096;

    public TiffLayout(TiffDirectory directory)
    {
        long width = directory.Count(TiffTag.ImageWidth), height = directory.Count(TiffTag.ImageLength);
        ImageLimits.RequireSize(width, height);
        Width = (int)width;
        Height = (int)height;
        Compression = (TiffCompression)directory.Count(TiffTag.Compression, (long)TiffCompression.None);
        IsTiled = directory.Has(TiffTag.TileWidth);
        long blockWidth = IsTiled ? directory.Count(TiffTag.TileWidth) : width;
        long blockHeight = IsTiled ? directory.Count(TiffTag.TileLength) : Math.Min(directory.Count(TiffTag.RowsPerStrip, height), height);
        if (Math.Min(blockWidth, blockHeight) == 0 || Math.Max(blockWidth - width, blockHeight - height) > MaxTileOverhangPx)
        {
            throw new InvalidDataException($"its strips or tiles are {blockWidth} x {blockHeight} px");
        }

        BlockWidth = (int)blockWidth;
        BlockHeight = (int)blockHeight;
        long samples = directory.Count(TiffTag.SamplesPerPixel, 1);
        SamplesPerPixel = samples is >= 1 and <= MaxSamplesPerPixel
            ? (int)samples
            : throw new InputException($"each pixel has {samples} samples. Save the one band that is the image as its own file.");
        SamplesPerBlockPixel = directory.Count(TiffTag.PlanarConfiguration, 1) == 2 ? 1 : SamplesPerPixel;

        long bits = directory.Count(TiffTag.BitsPerSample, 1), format = directory.Count(TiffTag.SampleFormat, 1);
        bool samplesAreAlike = directory.Numbers(TiffTag.BitsPerSample).All(other => other == bits);
        Kind = (format, bits) switch
        {
            (1 or 4, (>= 1 and <= 16) or 32 or 64) when samplesAreAlike => SampleKind.Unsigned,
            (2, 8 or 16 or 32 or 64) when samplesAreAlike => SampleKind.Signed,
            (3, 16 or 32 or 64) when samplesAreAlike => SampleKind.Float,
            _ => throw new InputException(
                $"samples of format {format} and {(samplesAreAlike ? bits : "unequal")} bits cannot be read. "
                + "Save the image as 16-bit integers or 32-bit floats."),
        };
        BitsPerSample = (int)bits;
        if ((long)RowBytes * BlockHeight > Array.MaxLength)
        {
            throw new InputException("one strip or tile holds over 2 GB. Save the image in smaller ones.");
        }
    }

    public int Width { get; }

    public int Height { get; }

    public TiffCompression Compression { get; }

    public bool IsTiled { get; }

    public int BlockWidth { get; }

    public int BlockHeight { get; }

    public int SamplesPerPixel { get; }

    /// <summary>1 where each band has blocks of its own.</summary>
    public int SamplesPerBlockPixel { get; }

    public int BitsPerSample { get; }

    public SampleKind Kind { get; }

    public int BlocksAcross => (Width + BlockWidth - 1) / BlockWidth;

    public int BlocksDown => (Height + BlockHeight - 1) / BlockHeight;

    public long BlockCount => (long)BlocksAcross * BlocksDown * (SamplesPerPixel / SamplesPerBlockPixel);

    public int SamplesPerRow => BlockWidth * SamplesPerBlockPixel;

    /// <summary>Of a block. Rows start on whole bytes.</summary>
    public int RowBytes => (SamplesPerRow * BitsPerSample + 7) / 8;

    public int LeftOf(int block) => block % BlocksAcross * BlockWidth;

    public int TopOf(int block) => block / BlocksAcross % BlocksDown * BlockHeight;

    public int FirstBandOf(int block) => block / BlocksAcross / BlocksDown;

    /// <summary>A tile is padded past the image's edge, and a strip is not.</summary>
    public int StoredRowsOf(int block) => IsTiled ? BlockHeight : Math.Min(BlockHeight, Height - TopOf(block));
}
