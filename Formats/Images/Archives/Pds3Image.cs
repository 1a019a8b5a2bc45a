using System.Globalization;
using Vbn.Core;
using Vbn.Formats.Fits;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Archives;

/// <summary>The IMAGE object of a PDS3 product. Lines keep the order of the file.</summary>
internal static class Pds3Image
{
    /// <param name="stream">Of the label, which may go on to hold the image.</param>
    public static OpenedImage Open(Stream stream, Pds3Label label)
    {
        ArchiveLabel image = label.Items.In(
            label.ImageObject ?? throw new InputException("the PDS3 label points to no image. Give one that has ^IMAGE."));
        if (image["ENCODING_TYPE"] is { } encoding and not "NONE" && !encoding.EndsWith("DECOMPRESSED", StringComparison.Ordinal))
        {
            throw new InputException($"the PDS3 image is compressed by {encoding}. Unpack it with the archive's own software.");
        }

        if (label.Items["RECORD_TYPE"] == "VARIABLE_LENGTH")
        {
            throw new InputException("the PDS3 file has records of variable length. Unpack it with the archive's own software.");
        }

        RawRaster raster = RasterOf(image, label.ImageOffsetBytes);
        ImageMetadata metadata = LabelMetadata.Of(label.Items, raster.Width, raster.Height);
        if (label.DetachedFile is not { } dataPath)
        {
            return new(metadata, () => raster.Read(stream));
        }

        if (!File.Exists(dataPath))
        {
            throw new InputException($"the label's image, {Path.GetFileName(dataPath)}, is missing. Put it beside the label.");
        }

        return new(metadata, () =>
        {
            // A FITS file's own header is the authority on its scaling, which labels leave out.
            using var data = new ImageStream(dataPath);
            return FitsImage.HasSignature(data.Start) ? FitsImage.Open(data.Content).ReadFrame() : raster.Read(data.Content);
        });
    }

    private static RawRaster RasterOf(ArchiveLabel image, long offsetBytes)
    {
        int width = image.Count("LINE_SAMPLES"), height = image.Count("LINES"), bands = image.Count("BANDS", 1);
        ImageLimits.RequireSize(width, height);
        ImageLimits.RequireGreyOrColour(bands);
        SampleType type = TypeOf(image);
        return new(offsetBytes, width, height, type, GreyCanvas.Mean(bands))
        {
            Interleave = image["BAND_STORAGE_TYPE"]?.ToUpperInvariant().Replace(' ', '_') switch
            {
                null or "BAND_SEQUENTIAL" => Interleave.ByBand,
                "LINE_INTERLEAVED" => Interleave.ByLine,
                "SAMPLE_INTERLEAVED" => Interleave.BySample,
                _ => throw new InvalidDataException("BAND_STORAGE_TYPE in its label is not one of the standard's"),
            },
            LinePrefixBytes = image.Count("LINE_PREFIX_BYTES", 0),
            LineSuffixBytes = image.Count("LINE_SUFFIX_BYTES", 0),
            Scale = new(image.Number("OFFSET") ?? 0, image.Number("SCALING_FACTOR") ?? 1, MissingValue(image, type)),
        };
    }

    /// <summary>The names are those of the PDS3 Standards Reference, table 3.2.</summary>
    private static SampleType TypeOf(ArchiveLabel image)
    {
        int bits = image.Count("SAMPLE_BITS");
        string name = image["SAMPLE_TYPE"]?.ToUpperInvariant().Replace(' ', '_')
            ?? throw new InvalidDataException("its label has no SAMPLE_TYPE");
        string host = name.Split('_')[0];
        bool isBigEndian = host is not ("LSB" or "PC" or "VAX");
        bool isKnownHost = host is "LSB" or "PC" or "VAX" or "MSB" or "SUN" or "MAC" or "IEEE"
            or "UNSIGNED" or "INTEGER" or "REAL" or "FLOAT";
        if (isKnownHost && name.EndsWith("INTEGER", StringComparison.Ordinal) && bits is 8 or 16 or 32 or 64)
        {
            // Archives call bytes signed that are not, as Cassini's does.
            bool isUnsigned = bits == 8 || name.Contains("UNSIGNED", StringComparison.Ordinal);
            return new(isUnsigned ? SampleKind.Unsigned : SampleKind.Signed, bits / 8, isBigEndian);
        }

        if (isKnownHost && name.Split('_')[^1] is "REAL" or "FLOAT" or "DOUBLE" && bits is 32 or 64)
        {
            return new(host == "VAX" ? SampleKind.VaxFloat : SampleKind.Float, bits / 8, isBigEndian);
        }

        throw new InputException($"the pixels are {name} of {bits} bits, which cannot be read. Convert the image to TIFF or FITS.");
    }

    /// <summary>A label that calls 0 missing is not followed, as 0 is also the black of the sky.</summary>
    private static double? MissingValue(ArchiveLabel image, SampleType type)
    {
        string keyword = image["MISSING_CONSTANT"] is null ? "NULL" : "MISSING_CONSTANT";
        double? missing = image.Number(keyword);
        if (image[keyword]?.Split('#') is ["16", var digits, ""]
            && ulong.TryParse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out ulong pattern))
        {
            missing = type.Value(pattern);
        }
        else if (type is { Kind: SampleKind.Float, Bytes: 4 })
        {
            missing = (float?)missing;
        }

        return missing == 0 ? null : missing;
    }
}
