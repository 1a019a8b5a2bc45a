using System.Globalization;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>The largest image of a TIFF, BigTIFF or DNG file, in the order in which its rows are stored.</summary>
internal sealed class TiffImage
{
    private const int ReducedFlag = 1, MaskFlag = 4;

    /// <summary>A colour map's entries are 8-bit colours stretched over 16.</summary>
    private const double ColorMapStep = 257;

    private readonly Stream stream;
    private readonly TiffDirectory directory;
    private readonly TiffLayout layout;
    private readonly Photometric photometric;
    private readonly IReadOnlyList<double> bandWeights;

    /// <summary>The part of the image that saw light, which in a DNG file leaves out the sensor's masked borders.</summary>
    private readonly System.Drawing.Rectangle area;

    private TiffImage(Stream stream, TiffDirectory directory)
    {
        this.stream = stream;
        this.directory = directory;
        layout = new(directory);
        photometric = (Photometric)directory.Count(TiffTag.PhotometricInterpretation, (long)Photometric.BlackIsZero);
        bool isJpeg = layout.Compression == TiffCompression.Jpeg;
        bandWeights = photometric switch
        {
            Photometric.Rgb or Photometric.LinearRaw when layout.SamplesPerPixel >= 3 => GreyCanvas.Luma,
            Photometric.YCbCr when isJpeg && layout.SamplesPerBlockPixel == 3 => GreyCanvas.Luma,
            Photometric.WhiteIsZero or Photometric.BlackIsZero or Photometric.Palette or Photometric.Mosaic or Photometric.LinearRaw => [1],
            _ => throw new InputException($"colours of photometric interpretation {photometric:D} cannot be read. Save it as grey or RGB."),
        };

        area = new(0, 0, layout.Width, layout.Height);
        if (directory.Numbers(TiffTag.ActiveArea) is [var top, var left, var bottom, var right])
        {
            area.Intersect(System.Drawing.Rectangle.FromLTRB((ushort)left, (ushort)top, (ushort)right, (ushort)bottom));
            ImageLimits.RequireSize(area.Width, area.Height);
        }
    }

    private enum Photometric
    {
        WhiteIsZero = 0,
        BlackIsZero = 1,
        Rgb = 2,
        Palette = 3,
        YCbCr = 6,
        Mosaic = 32803,
        LinearRaw = 34892,
    }

    public static OpenedImage Open(Stream stream)
    {
        var first = TiffDirectory.First(stream);
        List<TiffDirectory> pages = FullPages(first);
        TiffDirectory largest = pages.MaxBy(PixelCount)!;
        RequireOpenFormat(stream, first, largest);

        var tiff = new TiffImage(stream, largest);
        ImageMetadata metadata = Exif.Describe(tiff.area.Width, tiff.area.Height, () => first);
        double? whiteLevel = LensHints.Positive(largest.Number(TiffTag.WhiteLevel));
        metadata = metadata with { Hints = metadata.Hints with { SaturationLevel = whiteLevel } };
        if (pages.Count(page => PixelCount(page) == PixelCount(largest)) > 1)
        {
            metadata = metadata.WithNote("The file holds several pages, and only the first is read. Save each frame as its own file.");
        }

        int alphaBands = largest.Numbers(TiffTag.ExtraSamples).Count(meaning => meaning > 0);
        if (tiff.bandWeights.Count == 1 && tiff.layout.SamplesPerPixel - alphaBands > 1)
        {
            metadata = metadata.WithNote("The image has several bands, and only the first is read.");
        }

        bool isMosaic = tiff.photometric == Photometric.Mosaic;
        if (isMosaic && largest.Numbers(TiffTag.CfaRepeatPatternDim) is not ([] or [2, 2]))
        {
            throw new InputException("the filters are not a 2 x 2 Bayer mosaic. Convert it to a linear TIFF with dcraw -4 -T -t 0.");
        }

        // Masks of one bit may be coded as faxes are, which ImageSharp reads rightly only in their usual form.
        bool isFax = tiff.layout.Compression is TiffCompression.ModifiedHuffman or TiffCompression.Fax3 or TiffCompression.Fax4;
        if (isFax && largest == first && tiff is { photometric: Photometric.WhiteIsZero, layout: { BitsPerSample: 1, IsTiled: false } })
        {
            return new(metadata, () => BitmapImage.ReadFrame(stream, bitsPerSample: 1));
        }

        return new(metadata with { IsBayerMosaic = isMosaic }, tiff.ReadFrame);
    }

    private static double PixelCount(TiffDirectory page) => page.Number(TiffTag.ImageWidth) * page.Number(TiffTag.ImageLength) ?? 0;

    /// <summary>All but thumbnails and masks. Some writers mark a file's only image as one of those.</summary>
    private static List<TiffDirectory> FullPages(TiffDirectory first)
    {
        List<TiffDirectory> all = first.WithAllThatFollow();
        List<TiffDirectory> pages = all.FindAll(page => (page.Count(TiffTag.NewSubfileType, 0) & (ReducedFlag | MaskFlag)) == 0);
        if (pages.Count == 0 && first.Has(TiffTag.DngVersion))
        {
            throw new InputException("the DNG file holds only a preview. Export it again with its raw image.");
        }

        return pages.Count > 0 ? pages : all;
    }

    /// <summary>Makers' raw files are TIFF too, but code their pixels each in its own way.</summary>
    private static void RequireOpenFormat(Stream stream, TiffDirectory first, TiffDirectory image)
    {
        Span<byte> canonMark = stackalloc byte[3];
        stream.Position = 8;
        stream.ReadExactly(canonMark);
        bool isMosaic = image.Number(TiffTag.PhotometricInterpretation) == (int)Photometric.Mosaic;
        var compression = (TiffCompression)image.Count(TiffTag.Compression, (long)TiffCompression.None);
        bool hasOwnCode = isMosaic && !first.Has(TiffTag.DngVersion) && !Enum.IsDefined(compression);
        if (hasOwnCode || canonMark.SequenceEqual("CR\u0002"u8))
        {
            throw new InputException(ImageNames.CameraRawCure);
        }
    }

    private Frame ReadFrame()
    {
        var blocks = new TiffBlocks(stream, directory, layout, isRaw: photometric is Photometric.Mosaic or Photometric.LinearRaw);
        double[] table = LookUpTable();
        SampleScale scale = Scale();
        bool arePlainCounts = blocks.AreCounts && table.Length == 0 && scale == SampleScale.Identity;
        return arePlainCounts ? ReadCounts(blocks) : ReadValues(blocks, table, scale);
    }

    /// <summary>The quick way, where the stored numbers are the frame's counts.</summary>
    private Frame ReadCounts(TiffBlocks blocks)
    {
        if (area.Size == new System.Drawing.Size(layout.Width, layout.Height) && blocks.PlainOffset() is { } offset)
        {
            var type = new SampleType(layout.Kind, layout.BitsPerSample / 8, directory.IsBigEndian);
            return new RawRaster(offset, layout.Width, layout.Height, type, bandWeights).Read(stream);
        }

        Frame frame = FramePool.Rent(area.Width, area.Height);
        for (int block = 0; block < layout.BlockCount; block++)
        {
            int left = layout.LeftOf(block), top = layout.TopOf(block);
            var part = System.Drawing.Rectangle.Intersect(area, new(left, top, layout.BlockWidth, layout.BlockHeight));
            blocks.Load(block);
            for (int y = part.Top; y < part.Bottom; y++)
            {
                blocks.ReadCounts(y - top, part.Left - left, frame.Row(y - area.Top).Slice(part.Left - area.Left, part.Width));
            }
        }

        return frame;
    }

    private Frame ReadValues(TiffBlocks blocks, double[] table, SampleScale scale)
    {
        var canvas = new GreyCanvas(area.Width, area.Height, bandWeights) { HoldsCounts = layout.Kind != SampleKind.Float };
        double[] stored = new double[layout.SamplesPerRow], buffer = new double[layout.BlockWidth];
        for (int block = 0; block < layout.BlockCount && layout.FirstBandOf(block) < bandWeights.Count; block++)
        {
            int left = layout.LeftOf(block), top = layout.TopOf(block);
            var part = System.Drawing.Rectangle.Intersect(area, new(left, top, layout.BlockWidth, layout.BlockHeight));
            Span<double> values = buffer.AsSpan(0, part.Width);
            blocks.Load(block);
            for (int y = part.Top; y < part.Bottom; y++)
            {
                blocks.ReadRow(y - top, stored);
                for (int band = 0; band < Math.Min(layout.SamplesPerBlockPixel, bandWeights.Count); band++)
                {
                    for (int x = 0; x < values.Length; x++)
                    {
                        double sample = stored[(part.Left - left + x) * layout.SamplesPerBlockPixel + band];
                        values[x] = table.Length == 0 ? sample : table[Math.Clamp((int)sample, 0, table.Length - 1)];
                    }

                    scale.Apply(values);
                    canvas.Add(layout.FirstBandOf(block) + band, part.Left - area.Left, y - area.Top, values);
                }
            }
        }

        return canvas.ToFrame();
    }

    /// <summary>The value of each stored number. Empty where the numbers are the values.</summary>
    private double[] LookUpTable()
    {
        if (photometric != Photometric.Palette)
        {
            return directory.Numbers(TiffTag.LinearizationTable);
        }

        double[] map = directory.Numbers(TiffTag.ColorMap);
        int colours = map.Length / 3;
        if (colours != Math.Pow(2, layout.BitsPerSample))
        {
            throw new InvalidDataException("its colour map does not have an entry for each value");
        }

        // Some writers do not stretch their colours, and others shift them by 8 bits.
        double step = map.Max() <= byte.MaxValue ? 1 : map.All(entry => entry % 256 == 0) ? 256 : ColorMapStep;
        double Grey(int index) => GreyCanvas.Luma.Select((weight, band) => weight * map[band * colours + index]).Sum() / step;
        return [.. Enumerable.Range(0, colours).Select(index => Math.Round(Grey(index)))];
    }

    private SampleScale Scale()
    {
        // A file that calls 0 missing is not followed, as 0 is also the black of the sky.
        double? blank = null;
        if (double.TryParse(directory.Text(TiffTag.GdalNoData), CultureInfo.InvariantCulture, out double noData) && noData != 0)
        {
            blank = layout is { Kind: SampleKind.Float, BitsPerSample: 32 } ? (float)noData : noData;
        }

        if (photometric != Photometric.WhiteIsZero)
        {
            return new(0, 1, blank);
        }

        return new(layout.Kind == SampleKind.Unsigned ? Math.Pow(2, layout.BitsPerSample) - 1 : 0, -1, blank);
    }
}
