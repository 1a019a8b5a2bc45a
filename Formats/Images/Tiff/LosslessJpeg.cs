using System.Buffers.Binary;
using Vbn.Core;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>The lossless process of ITU-T T.81, annex H, in which most DNG files hold their pixels.</summary>
internal sealed class LosslessJpeg
{
    private const byte MarkerPrefix = 0xFF, LosslessFrame = 0xC3, HuffmanTables = 0xC4, StartOfImage = 0xD8, StartOfScan = 0xDA;
    private const byte RestartInterval = 0xDD, FirstRestart = 0xD0, LastRestart = 0xD7;
    private const int MaxCodeBits = 16, FullSampling = 0x11;

    private readonly Dictionary<int, HuffmanTable> tables = [];
    private int precisionBits, rows, columns, components, restartPixels;

    /// <returns>The samples in the order of the stream, whose rows and components need not be those of the block.</returns>
    public static ushort[] Decode(ReadOnlySpan<byte> packed, long sampleCount)
    {
        if (packed is not [MarkerPrefix, StartOfImage, ..])
        {
            throw Invalid();
        }

        var jpeg = new LosslessJpeg();
        ReadOnlySpan<byte> rest = packed[2..];
        while (rest is [MarkerPrefix, var marker, var high, var low, ..] && (high << 8 | low) >= 2 && (high << 8 | low) + 2 <= rest.Length)
        {
            ReadOnlySpan<byte> segment = rest.Slice(4, (high << 8 | low) - 2);
            rest = rest[(4 + segment.Length)..];
            if (marker == StartOfScan)
            {
                return jpeg.ReadScan(segment, rest, sampleCount);
            }

            jpeg.ReadSegment(marker, segment);
        }

        throw Invalid();
    }

    private static InvalidDataException Invalid() => new("a strip or tile is not valid lossless JPEG");

    private void ReadSegment(byte marker, ReadOnlySpan<byte> segment)
    {
        if (marker == LosslessFrame && segment.Length >= 6)
        {
            precisionBits = segment[0];
            rows = BinaryPrimitives.ReadUInt16BigEndian(segment[1..]);
            columns = BinaryPrimitives.ReadUInt16BigEndian(segment[3..]);
            components = segment[5];
            for (int sampling = 7; components > 1 && sampling < segment.Length; sampling += 3)
            {
                if (segment[sampling] != FullSampling)
                {
                    throw new InputException("the raw pixels' colours are subsampled, which cannot be read. Convert it to a linear TIFF.");
                }
            }
        }
        else if (marker == RestartInterval && segment.Length == 2)
        {
            restartPixels = BinaryPrimitives.ReadUInt16BigEndian(segment);
        }
        else if (marker == HuffmanTables)
        {
            ReadTables(segment);
        }
        else if (marker is >= 0xC0 and <= 0xC2)
        {
            throw new InputException("the raw pixels are in lossy JPEG, which cannot be read. Save the DNG without loss.");
        }
    }

    private void ReadTables(ReadOnlySpan<byte> segment)
    {
        while (segment.Length > MaxCodeBits)
        {
            byte[] codesOfLength = segment.Slice(1, MaxCodeBits).ToArray();
            int end = 1 + MaxCodeBits + codesOfLength.Sum(count => count);
            if (end > segment.Length)
            {
                throw Invalid();
            }

            tables[segment[0]] = new(codesOfLength, segment[(1 + MaxCodeBits)..end].ToArray());
            segment = segment[end..];
        }
    }

    private ushort[] ReadScan(ReadOnlySpan<byte> header, ReadOnlySpan<byte> data, long sampleCount)
    {
        // No sample takes less than a bit.
        if ((long)rows * columns * components != sampleCount || sampleCount > 8L * data.Length || header.Length != 2 * components + 4)
        {
            throw Invalid();
        }

        int predictor = header[^3], pointTransformBits = header[^1] & 0xF;
        if (predictor is < 1 or > 7 || precisionBits > MaxCodeBits || pointTransformBits >= precisionBits || restartPixels % columns != 0)
        {
            throw Invalid();
        }

        var tableOf = new HuffmanTable[components];
        for (int component = 0; component < components; component++)
        {
            tableOf[component] = tables.GetValueOrDefault(header[2 + 2 * component] >> 4) ?? throw Invalid();
        }

        ushort[] samples = new ushort[sampleCount];
        int intervalSamples = restartPixels == 0 ? samples.Length : restartPixels * components;
        for (int start = 0; start < samples.Length; start += intervalSamples)
        {
            Span<ushort> interval = samples.AsSpan(start, Math.Min(intervalSamples, samples.Length - start));
            ReadInterval(NextInterval(ref data), tableOf, predictor, 1 << (precisionBits - pointTransformBits - 1), interval);
        }

        foreach (ref ushort sample in samples.AsSpan())
        {
            sample <<= pointTransformBits;
        }

        return samples;
    }

    /// <summary>The bytes up to the next marker, without the zero that follows each 0xFF among them.</summary>
    private static ReadOnlySpan<byte> NextInterval(scoped ref ReadOnlySpan<byte> data)
    {
        using var plain = new MemoryStream();
        int prefix = data.IndexOf(MarkerPrefix);
        while (prefix >= 0 && data[(prefix + 1)..] is [0, ..])
        {
            plain.Write(data[..(prefix + 1)]);
            data = data[(prefix + 2)..];
            prefix = data.IndexOf(MarkerPrefix);
        }

        plain.Write(prefix < 0 ? data : data[..prefix]);
        data = prefix >= 0 && data[(prefix + 1)..] is [>= FirstRestart and <= LastRestart, ..] ? data[(prefix + 2)..] : [];
        return plain.ToArray();
    }

    private void ReadInterval(ReadOnlySpan<byte> coded, HuffmanTable[] tableOf, int predictor, int firstGuess, Span<ushort> samples)
    {
        var bits = new BitReader(coded);
        int rowSamples = columns * components;
        for (int index = 0; index < samples.Length; index++)
        {
            int guess;
            if (index < rowSamples)
            {
                guess = index < components ? firstGuess : samples[index - components];
            }
            else if (index % rowSamples < components)
            {
                guess = samples[index - rowSamples];
            }
            else
            {
                int above = index - rowSamples;
                guess = Predict(predictor, samples[index - components], samples[above], samples[above - components]);
            }

            samples[index] = (ushort)(guess + tableOf[index % components].ReadDifference(ref bits));
        }
    }

    /// <summary>Table H.1.</summary>
    private static int Predict(int predictor, int left, int above, int aboveLeft) => predictor switch
    {
        1 => left,
        2 => above,
        3 => aboveLeft,
        4 => left + above - aboveLeft,
        5 => left + ((above - aboveLeft) >> 1),
        6 => above + ((left - aboveLeft) >> 1),
        _ => (left + above) / 2,
    };

    /// <param name="DifferenceBits">What each code stands for, from the shortest code to the longest.</param>
    private sealed record HuffmanTable(byte[] CodesOfLength, byte[] DifferenceBits)
    {
        public int ReadDifference(ref BitReader bits)
        {
            int length = ReadLength(ref bits);
            if (length is 0 or MaxCodeBits)
            {
                return length == 0 ? 0 : 1 << 15;
            }

            // A leading zero marks a negative difference.
            int value = (int)bits.Read(length);
            return value >> (length - 1) == 1 ? value : value - (1 << length) + 1;
        }

        private int ReadLength(ref BitReader bits)
        {
            int rank = 0, shorterCodes = 0;
            foreach (byte count in CodesOfLength)
            {
                rank = 2 * rank + (int)bits.Read(1);
                if (rank < count)
                {
                    int length = DifferenceBits[shorterCodes + rank];
                    return length <= MaxCodeBits ? length : throw Invalid();
                }

                rank -= count;
                shorterCodes += count;
            }

            throw Invalid();
        }
    }
}
