using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Images.Tiff;

/// <summary>Restores a row that was stored as differences between neighbours.</summary>
internal static class TiffPredictor
{
    /// <summary>TIFF 6.0, section 14: each sample is added to the one a pixel before, byte by byte with carry.</summary>
    public static void SumSamples(Span<byte> row, SampleType type, int samplesPerPixel)
    {
        int pixelBytes = samplesPerPixel * type.Bytes;
        for (int start = pixelBytes; start < row.Length; start += type.Bytes)
        {
            int carry = 0;
            for (int significance = 0; significance < type.Bytes; significance++)
            {
                int index = start + (type.IsBigEndian ? type.Bytes - 1 - significance : significance);
                int sum = row[index] + row[index - pixelBytes] + carry;
                row[index] = (byte)sum;
                carry = sum >> 8;
            }
        }
    }

    /// <summary>
    /// Adobe's TIFF technical note 3: the differences are between bytes, and all the most significant bytes come first. The row is left
    /// big-endian.
    /// </summary>
    public static void SumFloatBytes(Span<byte> row, int sampleBytes, int samplesPerPixel)
    {
        SumSamples(row, new(SampleKind.Unsigned, 1, IsBigEndian: true), samplesPerPixel);
        BytePlanes.Interleaved(row, row.Length / sampleBytes).CopyTo(row);
    }
}
