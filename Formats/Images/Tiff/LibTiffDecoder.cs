using Vbn.Core;
using LibTiff = BitMiracle.LibTiff.Classic;

namespace Vbn.Formats;

/// <summary>Undoes the compression and the predictor of a TIFF image's blocks, through LibTiff.NET.</summary>
internal sealed class LibTiffDecoder : IDisposable
{
    private const int NoPredictor = 1, IntegerPredictor = 2, FloatPredictor = 3;

    private readonly LibTiff.Tiff tiff;
    private readonly TiffLayout layout;

    // Left alone, the library prints its complaints to the console.
    static LibTiffDecoder() => LibTiff.Tiff.SetErrorHandler(new SilentHandler());

    public LibTiffDecoder(Stream stream, TiffDirectory directory, TiffLayout layout)
    {
        this.layout = layout;
        long predictor = directory.Count(TiffTag.Predictor, NoPredictor);
        if (predictor is not (NoPredictor or IntegerPredictor or FloatPredictor))
        {
            throw new InputException($"the image uses predictor {predictor}, which cannot be read. Save it without one.");
        }

        // The mode's c keeps the strips as the file has them.
        stream.Position = 0;
        tiff = Guarded(() => LibTiff.Tiff.ClientOpen("image", "rc", stream, new BorrowedStream()))
            ?? throw new InvalidDataException("its first directory is not valid");
        if (!Guarded(() => tiff.SetSubDirectory(directory.Offset)))
        {
            throw new InvalidDataException("its image's directory is not valid");
        }

        if (directory.Count(TiffTag.Compression, 1) == TiffBlocks.Jpeg)
        {
            Guarded(() => tiff.SetField(LibTiff.TiffTag.JPEGCOLORMODE, LibTiff.JpegColorMode.RGB));
        }
    }

    /// <summary>Fills the bytes with samples in this machine's byte order.</summary>
    public void Decode(int block, byte[] bytes)
    {
        int count = Guarded(() => layout.IsTiled
            ? tiff.ReadEncodedTile(block, bytes, 0, bytes.Length)
            : tiff.ReadEncodedStrip(block, bytes, 0, bytes.Length));
        if (count != bytes.Length)
        {
            throw new InvalidDataException($"{(layout.IsTiled ? "tile" : "strip")} {block + 1} cannot be unpacked");
        }
    }

    public void Dispose() => tiff.Dispose();

    private static T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library reports damage by many kinds of exception.
            throw new InvalidDataException("its compressed pixels cannot be unpacked", error);
        }
    }

    private sealed class BorrowedStream : LibTiff.TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }

    private sealed class SilentHandler : LibTiff.TiffErrorHandler
    {
        public override void ErrorHandler(LibTiff.Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(LibTiff.Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
