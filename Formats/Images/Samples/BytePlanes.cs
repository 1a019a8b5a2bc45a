namespace Vbn.Formats.Images.Samples;

internal static class BytePlanes
{
    /// <summary>Puts together samples that were stored as all their first bytes, then all their second bytes, and so on.</summary>
    public static byte[] Interleaved(ReadOnlySpan<byte> planes, int sampleCount)
    {
        int sampleBytes = planes.Length / sampleCount;
        byte[] samples = new byte[planes.Length];
        for (int index = 0; index < planes.Length; index++)
        {
            samples[index % sampleCount * sampleBytes + index / sampleCount] = planes[index];
        }

        return samples;
    }
}
