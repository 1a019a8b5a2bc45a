using System.IO.Compression;
using Vbn.Core;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Fits;

/// <summary>A tile-compressed image, as fpack writes it (FITS standard 4.0, section 10.1). Each row of a table holds one tile.</summary>
internal sealed class TiledFitsImage
{
    private const int UsualRiceBlock = 32, UsualRiceBytes = 4;

    /// <summary>Twice what doubles would take unpacked, and room for each tile's own fields, bound the table.</summary>
    private const int MaxBytesPerPixel = 16, MaxBytesPerTile = 256;

    private readonly Stream stream;
    private readonly FitsHeader header;
    private readonly long offsetBytes;
    private readonly int width, height, planes, tileWidth, tileHeight, tilePlanes;
    private readonly SampleType pixelType;
    private readonly string method;

    /// <param name="stream">At the start of the table.</param>
    public TiledFitsImage(Stream stream, FitsHeader header, int width, int height, int planes)
    {
        this.stream = stream;
        this.header = header;
        this.width = width;
        this.height = height;
        this.planes = planes;
        offsetBytes = stream.Position;
        tileWidth = TileSide("ZTILE1", usual: width, width);
        tileHeight = TileSide("ZTILE2", usual: 1, height);
        tilePlanes = TileSide("ZTILE3", usual: 1, planes);
        pixelType = FitsImage.TypeOf(header, "ZBITPIX");
        method = header["ZCMPTYPE"] ?? throw new InvalidDataException("ZCMPTYPE is missing");
        if (method is not ("RICE_1" or "RICE_ONE" or "GZIP_1" or "GZIP_2" or "NOCOMPRESS"))
        {
            throw new InputException($"the tiles are compressed by {method}, and only Rice and gzip can be read. Unpack it with funpack.");
        }
    }

    public Frame Read()
    {
        int across = TilesIn(width, tileWidth), down = TilesIn(height, tileHeight);
        int tileCount = across * down * TilesIn(planes, tilePlanes);
        long maxBytes = (long)MaxBytesPerPixel * width * height * planes + (long)MaxBytesPerTile * tileCount;
        var table = new FitsTable(stream, offsetBytes, header, maxBytes);
        if (table.RowCount != tileCount || !table.Has("COMPRESSED_DATA"))
        {
            throw new InvalidDataException($"its table does not hold the {tileCount} tiles of its image");
        }

        var quantisation = new TileQuantisation(header);
        SampleScale imageScale = FitsImage.ScaleOf(header, pixelType);
        var canvas = new GreyCanvas(width, height, GreyCanvas.Mean(planes));
        double[] buffer = new double[tileWidth * tileHeight * tilePlanes];
        for (int tile = 0; tile < tileCount; tile++)
        {
            int left = tile % across * tileWidth, top = tile / across % down * tileHeight, firstPlane = tile / across / down * tilePlanes;
            int columns = Math.Min(tileWidth, width - left), rows = Math.Min(tileHeight, height - top);
            int lines = rows * Math.Min(tilePlanes, planes - firstPlane);
            Span<double> values = buffer.AsSpan(0, columns * lines);
            ReadTile(table, tile, quantisation, values);
            imageScale.Apply(values);
            for (int line = 0; line < lines; line++)
            {
                canvas.Add(firstPlane + line / rows, left, top + line % rows, values.Slice(line * columns, columns));
            }
        }

        return canvas.ToFrame();
    }

    private static int TilesIn(int length, int tileLength) => (length + tileLength - 1) / tileLength;

    private int TileSide(string keyword, int usual, int imageSide)
    {
        long side = header.Count(keyword, usual);
        return side > 0 ? (int)Math.Min(side, imageSide) : throw new InvalidDataException($"{keyword} is not valid");
    }

    private void ReadTile(FitsTable table, int tile, TileQuantisation quantisation, Span<double> values)
    {
        ArraySegment<byte> packed = table.HeapArray(tile, "COMPRESSED_DATA");
        if (packed.Count == 0)
        {
            ReadUnquantisedTile(table, tile, values);
            return;
        }

        double? Parameter(string name) => table.Number(tile, name) ?? header.Number(name);
        bool isFloat = pixelType.Kind == SampleKind.Float;
        bool isQuantised = isFloat && Parameter("ZSCALE") is not null && header["ZQUANTIZ"] != "NONE";
        SampleType storedType = isQuantised ? new(SampleKind.Signed, 4, IsBigEndian: true) : pixelType;
        switch (method)
        {
            case "GZIP_1" or "GZIP_2":
                DecodeGzip(packed, storedType, isShuffled: method == "GZIP_2", values);
                break;
            case "NOCOMPRESS":
                DecodePlain(packed, storedType, values);
                break;
            default:
                DecodeRice(packed, storedType, values);
                break;
        }

        var scale = new SampleScale(Parameter("ZZERO") ?? 0, Parameter("ZSCALE") ?? 1, Parameter("ZBLANK"));
        if (isQuantised)
        {
            quantisation.Restore(tile, scale, values);
        }
        else if (!isFloat)
        {
            scale.Apply(values);
        }
    }

    /// <summary>A tile that could not be quantised, such as a flat one, has a column of its own.</summary>
    private void ReadUnquantisedTile(FitsTable table, int tile, Span<double> values)
    {
        if (table.HeapArray(tile, "GZIP_COMPRESSED_DATA") is { Count: > 0 } gzipped)
        {
            DecodeGzip(gzipped, pixelType, isShuffled: false, values);
        }
        else if (table.HeapArray(tile, "UNCOMPRESSED_DATA") is { Count: > 0 } plain)
        {
            DecodePlain(plain, table.TypeOf("UNCOMPRESSED_DATA"), values);
        }
        else
        {
            throw new InvalidDataException($"tile {tile + 1} is empty");
        }
    }

    private void DecodeRice(ReadOnlySpan<byte> packed, SampleType storedType, Span<double> values)
    {
        long blockSize = CodeParameter("BLOCKSIZE", UsualRiceBlock), bytesPerPixel = CodeParameter("BYTEPIX", UsualRiceBytes);
        if (bytesPerPixel == 8)
        {
            throw new InputException("the tiles are 64-bit Rice code, which cannot be read. Unpack it with the program that packed it.");
        }

        if (blockSize is < 1 or > ushort.MaxValue || bytesPerPixel is not (1 or 2 or 4) || storedType.Kind == SampleKind.Float)
        {
            throw new InvalidDataException("the parameters of its Rice code are not valid");
        }

        RiceCode.Decode(packed, (int)blockSize, (int)bytesPerPixel, values);
    }

    private long CodeParameter(string name, int usual)
    {
        for (int index = 1; header[$"ZNAME{index}"] is { } given; index++)
        {
            if (given.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return header.Count($"ZVAL{index}");
            }
        }

        return usual;
    }

    /// <param name="isShuffled">The first bytes of all the pixels come first, then their second bytes, and so on.</param>
    private static void DecodeGzip(ArraySegment<byte> packed, SampleType type, bool isShuffled, Span<double> values)
    {
        // One byte more than a tile can hold shows that it holds too much, and nothing further is unpacked.
        byte[] bytes = new byte[Math.Min((long)values.Length * Math.Max(type.Bytes, 4) + 1, Array.MaxLength)];
        using var source = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
        using Stream unpacker = SeekableGzipStream.HasSignature(packed)
            ? new GZipStream(source, CompressionMode.Decompress)
            : new ZLibStream(source, CompressionMode.Decompress);
        int count;
        try
        {
            count = unpacker.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InvalidDataException("a tile's gzip stream is corrupt", error);
        }

        ReadOnlySpan<byte> unpacked = bytes.AsSpan(0, count);
        DecodePlain(isShuffled && count % values.Length == 0 ? BytePlanes.Interleaved(unpacked, values.Length) : unpacked, type, values);
    }

    private static void DecodePlain(ReadOnlySpan<byte> bytes, SampleType type, Span<double> values)
    {
        // Early versions of CFITSIO widened all integers to 32 bits.
        if (type.Bytes < 4 && bytes.Length == 4L * values.Length)
        {
            type = new(SampleKind.Signed, 4, IsBigEndian: true);
        }

        if (bytes.Length != (long)type.Bytes * values.Length)
        {
            throw new InvalidDataException("a tile does not unpack to its size");
        }

        type.Decode(bytes, type.Bytes, values);
    }
}
