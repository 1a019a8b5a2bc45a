using System.Text;
using Vbn.Core;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Archives;

/// <summary>JPL's VICAR format: a label, binary header records, the image, and perhaps the rest of the label.</summary>
internal static class VicarImage
{
    /// <summary>Enough for the LBLSIZE item that opens a label.</summary>
    private const int SizeItemBytes = 40;

    public static bool HasSignature(ReadOnlySpan<byte> start) => start.StartsWith("LBLSIZE"u8);

    public static OpenedImage Open(Stream stream)
    {
        List<LabelItem> items = [];
        ReadLabel(stream, 0, items);
        ArchiveLabel system = new ArchiveLabel(items).In("");
        if (system["COMPRESS"] is { } compression and not "NONE")
        {
            throw new InputException($"the VICAR image is compressed by {compression}. Convert it with gdal_translate -of GTiff.");
        }

        if (system["TYPE"] is { } type and not "IMAGE")
        {
            throw new InputException($"the VICAR file is of type {type}, and holds no image. Give one that does.");
        }

        int width = system.Count("NS"), height = system.Count("NL"), bands = system.Count("NB", 1);
        ImageLimits.RequireSize(width, height);
        ImageLimits.RequireGreyOrColour(bands);
        Interleave interleave = system["ORG"] switch
        {
            null or "BSQ" => Interleave.ByBand,
            "BIL" => Interleave.ByLine,
            "BIP" => Interleave.BySample,
            _ => throw new InvalidDataException("ORG in its label is not BSQ, BIL or BIP"),
        };
        SampleType sampleType = TypeOf(system);
        int samplesPerLine = interleave == Interleave.BySample ? width * bands : width;
        int recordBytes = system.Count("RECSIZE"), prefixBytes = system.Count("NBB", 0);

        // By the standard a record of BIP is one pixel. Some writers make it a line, as for the other orders.
        bool recordIsPixel = interleave == Interleave.BySample && prefixBytes == 0 && recordBytes == bands * sampleType.Bytes;
        if (!recordIsPixel && recordBytes != (long)prefixBytes + samplesPerLine * sampleType.Bytes)
        {
            throw new InvalidDataException("RECSIZE in its label does not agree with NS, NBB and FORMAT");
        }

        long offsetBytes = system.Count("LBLSIZE") + (long)system.Count("NLB", 0) * recordBytes;
        if (system.Count("EOL", 0) == 1)
        {
            long lineCount = interleave == Interleave.BySample ? height : height * bands;
            ReadLabel(stream, offsetBytes + lineCount * (prefixBytes + samplesPerLine * sampleType.Bytes), items);
        }

        var raster = new RawRaster(offsetBytes, width, height, sampleType, GreyCanvas.Mean(bands))
        {
            Interleave = interleave,
            LinePrefixBytes = prefixBytes,
        };
        return new(LabelMetadata.Of(new(items), width, height), () => raster.Read(stream));
    }

    /// <summary>A label without the keywords of its host was written on a VAX.</summary>
    private static SampleType TypeOf(ArchiveLabel system)
    {
        bool integersAreBigEndian = system["INTFMT"] switch
        {
            null or "LOW" => false,
            "HIGH" => true,
            _ => throw new InvalidDataException("INTFMT in its label is not HIGH or LOW"),
        };
        SampleType Real(int bytes) => system["REALFMT"] switch
        {
            null or "VAX" => new(SampleKind.VaxFloat, bytes, IsBigEndian: false),
            "IEEE" => new(SampleKind.Float, bytes, IsBigEndian: true),
            "RIEEE" => new(SampleKind.Float, bytes, IsBigEndian: false),
            _ => throw new InvalidDataException("REALFMT in its label is not IEEE, RIEEE or VAX"),
        };
        return system["FORMAT"] switch
        {
            "BYTE" => new(SampleKind.Unsigned, 1, integersAreBigEndian),
            "HALF" or "WORD" => new(SampleKind.Signed, 2, integersAreBigEndian),
            "FULL" or "LONG" => new(SampleKind.Signed, 4, integersAreBigEndian),
            "REAL" => Real(4),
            "DOUB" => Real(8),
            "COMP" or "COMPLEX" => throw new InputException("the pixels are complex numbers. Give an image of brightness."),
            _ => throw new InvalidDataException("FORMAT in its label is not BYTE, HALF, FULL, REAL or DOUB"),
        };
    }

    private static void ReadLabel(Stream stream, long offsetBytes, List<LabelItem> items)
    {
        var opening = new LabelScanner(Text(stream, offsetBytes, SizeItemBytes));
        if (opening.NextKeyword() != "LBLSIZE")
        {
            throw new InvalidDataException("the label that should follow its image is not there");
        }

        int labelBytes = new ArchiveLabel([opening.Item("", "LBLSIZE")]).Count("LBLSIZE");
        if (labelBytes > ArchiveLabel.MaxBytes)
        {
            throw new InvalidDataException($"LBLSIZE in its label is above the limit of {ArchiveLabel.MaxBytes:N0}");
        }

        var scanner = new LabelScanner(Text(stream, offsetBytes, labelBytes));
        string scope = items.LastOrDefault()?.Scope ?? "";
        while (scanner.NextKeyword() is { } keyword)
        {
            LabelItem item = scanner.Item(scope, keyword);
            scope = keyword is "PROPERTY" or "TASK" ? $"{keyword} {string.Concat(item.Values)}" : scope;
            items.Add(item with { Scope = scope });
        }
    }

    /// <summary>A label ends at its first zero byte, if it does not fill its space.</summary>
    private static string Text(Stream stream, long offsetBytes, int count)
    {
        byte[] bytes = new byte[count];
        stream.Position = offsetBytes;
        stream.ReadExactly(bytes);
        int end = Array.IndexOf(bytes, (byte)0);
        return Encoding.Latin1.GetString(bytes, 0, end < 0 ? count : end);
    }
}
