using System.Runtime.CompilerServices;

namespace Vbn.Formats.Images.Png;

/// <summary>What a PNG line stores each byte's difference from (ISO/IEC 15948, section 9).</summary>
internal enum PngFilter : byte
{
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

internal static class PngFilters
{
    /// <summary>Restores a line in place. False for a filter that the standard does not have.</summary>
    /// <param name="above">The restored line before it, or zeros.</param>
    /// <param name="pixelBytes">How far back the byte to the left is.</param>
    public static bool TryUndo(PngFilter filter, Span<byte> line, ReadOnlySpan<byte> above, int pixelBytes)
    {
        // Each byte of a pixel is a series of its own.
        for (int first = 0; first < pixelBytes; first++)
        {
            switch (filter)
            {
                case PngFilter.None:
                    break;
                case PngFilter.Sub:
                    UndoSub(line[first..], pixelBytes);
                    break;
                case PngFilter.Up:
                    UndoUp(line[first..], above[first..], pixelBytes);
                    break;
                case PngFilter.Average:
                    UndoAverage(line[first..], above[first..], pixelBytes);
                    break;
                case PngFilter.Paeth:
                    UndoPaeth(line[first..], above[first..], pixelBytes);
                    break;
                default:
                    return false;
            }
        }

        return true;
    }

    private static void UndoSub(Span<byte> line, int step)
    {
        byte left = 0;
        for (int index = 0; index < line.Length; index += step)
        {
            left += line[index];
            line[index] = left;
        }
    }

    private static void UndoUp(Span<byte> line, ReadOnlySpan<byte> above, int step)
    {
        for (int index = 0; index < line.Length; index += step)
        {
            line[index] += above[index];
        }
    }

    private static void UndoAverage(Span<byte> line, ReadOnlySpan<byte> above, int step)
    {
        byte left = 0;
        for (int index = 0; index < line.Length; index += step)
        {
            left = (byte)(line[index] + ((left + above[index]) >> 1));
            line[index] = left;
        }
    }

    private static void UndoPaeth(Span<byte> line, ReadOnlySpan<byte> above, int step)
    {
        byte left = 0, aboveLeft = 0;
        for (int index = 0; index < line.Length; index += step)
        {
            left = (byte)(line[index] + Paeth(left, above[index], aboveLeft));
            line[index] = left;
            aboveLeft = above[index];
        }
    }

    /// <summary>
    /// The neighbour nearest to left + above − aboveLeft, the earlier one in a tie. In noise the choice is random, so it is made with
    /// masks: a branch would be mispredicted every other time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Paeth(int left, int above, int aboveLeft)
    {
        int fromLeft = Magnitude(above - aboveLeft);
        int fromAbove = Magnitude(left - aboveLeft);
        int fromAboveLeft = Magnitude(left + above - 2 * aboveLeft);
        int upper = IfNegative(fromAboveLeft - fromAbove, aboveLeft, above);
        return IfNegative((fromAbove - fromLeft) | (fromAboveLeft - fromLeft), upper, left);
    }

    private static int Magnitude(int value) => IfNegative(value, -value, value);

    private static int IfNegative(int test, int then, int otherwise) => otherwise ^ ((then ^ otherwise) & (test >> 31));
}
