using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Files;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Fits;

/// <summary>Images in FITS. Rows keep the order of the file.</summary>
internal static class FitsImage
{
    private const int MaxUnits = 1000, MaxAxes = 999;

    private static readonly string[] MosaicKeywords = ["BAYERPAT", "COLORTYP", "CFAPAT"];

    public static bool HasSignature(ReadOnlySpan<byte> start) => start.StartsWith("SIMPLE  ="u8);

    /// <summary>
    /// The first image of the file, in the primary unit or an extension. Three planes are taken as colours, and averaged.
    /// </summary>
    public static OpenedImage Open(Stream stream)
    {
        FitsHeader? primary = null;
        for (int unit = 0; unit < MaxUnits; unit++)
        {
            long headerOffset = stream.Position;
            if (FitsHeader.Read(stream) is not { } header)
            {
                // Files often lack the padding of their last unit, but never end within a header.
                if (primary is null || stream.Position > headerOffset)
                {
                    throw new InvalidDataException("its header does not end");
                }

                break;
            }

            primary ??= header;
            bool isTiled = header["ZIMAGE"] == "T";
            long[] axes = Axes(header, isTiled ? "ZNAXIS" : "NAXIS");
            bool isImageUnit = isTiled || header["XTENSION"] is null or "IMAGE" or "IUEIMAGE";
            if (isImageUnit && axes.Length >= 2 && !axes.Contains(0))
            {
                return OpenUnit(stream, header, primary, axes);
            }

            double dataBytes = DataBytes(header);
            long dataOffset = stream.Position;
            if (dataBytes > 0)
            {
                ImageLimits.RequireBytes(stream, dataOffset + dataBytes);
            }

            stream.Position = dataOffset + FitsHeader.Padded((long)dataBytes);
        }

        throw new InputException("the FITS file holds no image. Give one that does.");
    }

    /// <param name="keyword">BITPIX, or ZBITPIX.</param>
    public static SampleType TypeOf(FitsHeader header, string keyword) => header.Number(keyword) switch
    {
        8 => new(SampleKind.Unsigned, 1, IsBigEndian: true),
        64 when header.Number("BZERO") >= long.MaxValue => new(SampleKind.OffsetUnsigned, 8, IsBigEndian: true),
        (16 or 32 or 64) and double bits => new(SampleKind.Signed, (int)bits / 8, IsBigEndian: true),
        (-32 or -64) and double bits => new(SampleKind.Float, (int)-bits / 8, IsBigEndian: true),
        _ => throw new InvalidDataException($"{keyword} is not valid"),
    };

    public static SampleScale ScaleOf(FitsHeader header, SampleType type) => new(
        type.Kind == SampleKind.OffsetUnsigned ? 0 : header.Number("BZERO") ?? 0,
        header.Number("BSCALE") ?? 1,
        type.Kind == SampleKind.Float ? null : header.Number("BLANK"));

    /// <summary>Unsigned 16-bit counts, with the time of mid-exposure.</summary>
    public static void Write(Stream stream, Frame frame, Epoch time)
    {
        string[] when = IsoTime.Format(time).TrimEnd('Z').Split(' ');
        byte[] header = FitsHeader.Bytes(
        [
            ("SIMPLE", true), ("BITPIX", 16), ("NAXIS", 2), ("NAXIS1", frame.Width), ("NAXIS2", frame.Height),
            ("BZERO", (int)Counts.SignedZero), ("BSCALE", 1),
            ("BUNIT", "adu"), ("TIMESYS", when.ElementAtOrDefault(1) ?? "UTC"), ("DATE-AVG", when[0]), ("ROWORDER", "TOP-DOWN"),
        ]);
        int pixelBytes = sizeof(short) * frame.Pixels.Length;
        using var file = new RentedBytes(header.Length + (int)FitsHeader.Padded(pixelBytes));
        Span<byte> data = file.Span[header.Length..];
        header.CopyTo(file.Span);
        Counts.EncodeShifted(frame.Pixels, data);
        data[pixelBytes..].Clear();
        stream.WriteInPieces(file.Span);
    }

    /// <summary>32-bit floats, row by row.</summary>
    public static void Write(Stream stream, ReadOnlySpan<float> values, int width, string unit)
    {
        stream.Write(FitsHeader.Bytes(
        [
            ("SIMPLE", true), ("BITPIX", -32), ("NAXIS", 2), ("NAXIS1", width), ("NAXIS2", values.Length / width), ("BUNIT", unit),
            ("ROWORDER", "TOP-DOWN"),
        ]));
        byte[] data = new byte[FitsHeader.Padded(sizeof(float) * values.Length)];
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            System.Buffers.Binary.BinaryPrimitives.WriteSingleBigEndian(data.AsSpan(sizeof(float) * pixel), values[pixel]);
        }

        stream.WriteInPieces(data);
    }

    /// <param name="stream">At the start of the unit's data.</param>
    private static OpenedImage OpenUnit(Stream stream, FitsHeader header, FitsHeader primary, long[] axes)
    {
        // Some camera programs put the three colours on the first axis.
        bool isTiled = header["ZIMAGE"] == "T";
        bool hasColoursFirst = !isTiled && axes is [3, _, _];
        long[] shape = hasColoursFirst ? [axes[1], axes[2], axes[0]] : axes;
        double planes = Product(shape[2..]);
        ImageLimits.RequireSize(shape[0], shape[1]);
        ImageLimits.RequireGreyOrColour(planes);
        int width = (int)shape[0], height = (int)shape[1];

        Func<Frame> readFrame;
        if (isTiled)
        {
            readFrame = new TiledFitsImage(stream, header, width, height, (int)planes).Read;
        }
        else
        {
            SampleType type = TypeOf(header, "BITPIX");
            var raster = new RawRaster(stream.Position, width, height, type, GreyCanvas.Mean((int)planes))
            {
                Interleave = hasColoursFirst ? Interleave.BySample : Interleave.ByBand,
                Scale = ScaleOf(header, type),
            };
            readFrame = () => raster.Read(stream);
        }

        FitsHeader parent = header["INHERIT"] == "F" ? header : primary;
        FitsHeader whole = header.Inheriting(parent, except: []);
        var metadata = new ImageMetadata(width, height)
        {
            Time = FitsTime.Of(header, parent),
            Hints = FitsHints.Of(whole, width, height),
            IsBayerMosaic = planes == 1 && MosaicKeywords.Any(keyword => IsBayerPattern(whole[keyword])),
        };
        return new(metadata, readFrame);
    }

    private static bool IsBayerPattern(string? value) => value?.ToUpperInvariant() is "RGGB" or "BGGR" or "GRBG" or "GBRG";

    private static long[] Axes(FitsHeader header, string keyword)
    {
        long count = header.Count(keyword);
        return count <= MaxAxes
            ? [.. Enumerable.Range(1, (int)count).Select(axis => header.Count($"{keyword}{axis}"))]
            : throw new InvalidDataException($"{keyword} is not valid");
    }

    private static double DataBytes(FitsHeader header)
    {
        long[] axes = Axes(header, "NAXIS");
        double elements = axes.Length == 0 ? 0 : Product(axes);
        return TypeOf(header, "BITPIX").Bytes * header.Count("GCOUNT", 1) * (elements + header.Count("PCOUNT", 0));
    }

    private static double Product(long[] lengths) => lengths.Aggregate(1.0, (product, length) => product * length);
}
