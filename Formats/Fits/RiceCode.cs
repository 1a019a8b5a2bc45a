using System.Numerics;
using Vbn.Formats.Images.Samples;

namespace Vbn.Formats.Fits;

/// <summary>RICE_1 of the FITS standard 4.0, section 10.4.1: differences between neighbours, coded in blocks.</summary>
internal static class RiceCode
{
    /// <param name="bytesPerPixel">1, 2 or 4.</param>
    public static void Decode(ReadOnlySpan<byte> packed, int blockSize, int bytesPerPixel, Span<double> values)
    {
        int pixelBits = 8 * bytesPerPixel;
        int selectorBits = BitOperations.Log2((uint)pixelBits);

        // A block opens with a selector: 0 for no differences, this one for uncoded ones, or else 1 more than their plain low bits.
        int uncodedSelector = bytesPerPixel switch { 1 => 7, 2 => 15, _ => 26 };
        var type = new SampleType(bytesPerPixel == 1 ? SampleKind.Unsigned : SampleKind.Signed, bytesPerPixel, IsBigEndian: true);
        uint pixelMask = uint.MaxValue >> (32 - pixelBits);
        var bits = new BitReader(packed);
        uint pixel = bits.Read(pixelBits);
        for (int start = 0; start < values.Length; start += blockSize)
        {
            int selector = (int)bits.Read(selectorBits);
            if (selector > uncodedSelector)
            {
                throw new InvalidDataException("a tile is not valid Rice code");
            }

            foreach (ref double value in values.Slice(start, Math.Min(blockSize, values.Length - start)))
            {
                uint folded = 0;
                if (selector == uncodedSelector)
                {
                    folded = bits.Read(pixelBits);
                }
                else if (selector > 0)
                {
                    folded = bits.ReadUnary() << (selector - 1) | bits.Read(selector - 1);
                }

                // Even numbers stand for 0, 1, 2, … and odd ones for −1, −2, …
                uint difference = folded % 2 == 0 ? folded >> 1 : ~(folded >> 1);
                pixel = (pixel + difference) & pixelMask;
                value = type.Value(pixel);
            }
        }
    }
}
