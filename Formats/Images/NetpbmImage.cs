using Vbn.Core;
using Vbn.Core.Images;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images;

/// <summary>PGM and PPM, binary or plain. Counts are not scaled by the header's maximum.</summary>
internal static class NetpbmImage
{
    public static bool HasSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', var next, ..] && (IsSpace(next) || next == '#');

    public static OpenedImage Open(Stream stream)
    {
        stream.Position = 1;
        int variant = stream.ReadByte();
        long width = NextNumber(stream), height = NextNumber(stream), maxValue = NextNumber(stream);
        ImageLimits.RequireSize(width, height);
        if (maxValue is < 1 or > ushort.MaxValue)
        {
            throw new InvalidDataException($"its maximum value is {maxValue}, outside 1 to {ushort.MaxValue}");
        }

        var type = new SampleType(SampleKind.Unsigned, maxValue > byte.MaxValue ? 2 : 1, IsBigEndian: true);
        IReadOnlyList<double> bandWeights = variant is '3' or '6' ? GreyCanvas.Luma : [1];
        var raster = new RawRaster(stream.Position, (int)width, (int)height, type, bandWeights)
        {
            Interleave = Interleave.BySample,
            HoldsCounts = true,
        };

        // A maximum that fills its bytes tells of the file and not of the camera.
        var hints = new ImageHints { SaturationLevel = maxValue is byte.MaxValue or ushort.MaxValue ? null : maxValue };
        return new(new(raster.Width, raster.Height) { Hints = hints }, () =>
        {
            Frame frame = variant is '2' or '3' ? ReadPlain(stream, raster) : raster.Read(stream);
            RequireWithin(frame, maxValue);
            return frame;
        });
    }

    private static Frame ReadPlain(Stream stream, RawRaster raster)
    {
        int bands = raster.BandWeights.Count;
        ImageLimits.RequireBytes(stream, raster.OffsetBytes + (double)raster.Width * raster.Height * bands);
        stream.Position = raster.OffsetBytes;
        var canvas = new GreyCanvas(raster.Width, raster.Height, raster.BandWeights) { HoldsCounts = true };
        for (int y = 0; y < raster.Height; y++)
        {
            for (int sample = 0; sample < raster.Width * bands; sample++)
            {
                canvas.Add(sample % bands, sample / bands, y, [NextNumber(stream)]);
            }
        }

        return canvas.ToFrame();
    }

    /// <summary>Some camera programs write the low byte first, which only the maximum can betray.</summary>
    private static void RequireWithin(Frame frame, long maxValue)
    {
        float highest = frame.Exact?.Max() ?? frame.Pixels.Max();
        if (highest > maxValue)
        {
            throw new InputException(
                $"a pixel is {highest}, above the header's maximum of {maxValue}. "
                + "Check that the program that wrote it puts the high byte first, or save it as PNG or TIFF.");
        }
    }

    /// <summary>Also takes the one space, or the comment, that ends the number.</summary>
    private static long NextNumber(Stream stream)
    {
        int next = NextCharacter(stream);
        while (IsSpace(next))
        {
            next = NextCharacter(stream);
        }

        if (next < 0)
        {
            throw new EndOfStreamException();
        }

        long number = 0;
        for (; next >= 0 && !IsSpace(next); next = NextCharacter(stream))
        {
            if (next is < '0' or > '9' || number > int.MaxValue)
            {
                throw new InvalidDataException($"a whole number is expected at byte {stream.Position}");
            }

            number = 10 * number + (next - '0');
        }

        return number;
    }

    /// <summary>A comment reads as the line ending that closes it.</summary>
    private static int NextCharacter(Stream stream)
    {
        int next = stream.ReadByte();
        if (next == '#')
        {
            while (next is not ('\n' or '\r' or -1))
            {
                next = stream.ReadByte();
            }
        }

        return next;
    }

    private static bool IsSpace(int character) => character is ' ' or (>= '\t' and <= '\r');
}
