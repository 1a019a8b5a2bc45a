using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vbn.Core.Camera;

namespace Vbn.Core;

/// <summary>A grey image in detector counts (DN), row by row.</summary>
public sealed class Frame
{
    internal const int MinSidePx = 16;
    internal const int MaxSidePx = 16_384;
    internal const long MaxPixels = 160_000_000;

    /// <summary>A black frame, to fill through <see cref="Pixels"/>.</summary>
    public Frame(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        (Width, Height, Pixels) = (width, height, new ushort[checked(width * height)]);
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The counts, with (x, y) at y × width + x. Of a FITS image that 16 bits cannot hold, they are only a likeness.</summary>
    public ushort[] Pixels { get; }

    /// <summary>What a simulated spacecraft delivered with it. Null for any other frame.</summary>
    internal FrameCompanions? Companions { get; set; }

    /// <summary>
    /// The true values, where 16 bits cannot hold them and <see cref="Pixels"/> is only a likeness. NaN marks a pixel with none.
    /// </summary>
    internal float[]? Exact { get; private init; }

    /// <summary>Some pixel has no value.</summary>
    internal bool HasGaps { get; private init; }

    /// <summary>The scale of the likeness: 1 where <see cref="Pixels"/> are the values themselves.</summary>
    internal double CountsPerValue { get; private init; } = 1;

    private double ValueOfZero { get; init; }

    /// <summary>It came from <see cref="FramePool"/>, and has not gone back.</summary>
    internal bool IsRented { get; set; }

    internal ref ushort this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Pixels[y * Width + x];
    }

    /// <summary>Values that fit 16 bits keep their size there. Others are spread over that range.</summary>
    internal static Frame FromValues(int width, int height, float[] values)
    {
        (float least, float most, bool areCounts) = (float.MaxValue, float.MinValue, true);
        foreach (ref float value in values.AsSpan())
        {
            value = float.IsFinite(value) ? value : float.NaN;
            (least, most) = (float.MinNumber(least, value), float.MaxNumber(most, value));
            areCounts &= float.IsInteger(value);
        }

        bool fits = least >= 0 && most <= ushort.MaxValue && (areCounts || most > byte.MaxValue);
        double zero = fits ? 0 : least;
        double scale = fits || most <= least ? 1 : ushort.MaxValue / ((double)most - least);
        var frame = new Frame(width, height)
        {
            Exact = fits && areCounts ? null : values,
            HasGaps = values.AsSpan().Contains(float.NaN),
            CountsPerValue = scale,
            ValueOfZero = zero,
        };
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            frame.Pixels[pixel] = (ushort)(((float.IsNaN(values[pixel]) ? least : values[pixel]) - zero) * scale + 0.5);
        }

        return frame;
    }

    /// <summary>Where a true value lies among <see cref="Pixels"/>.</summary>
    internal double CountOf(double value) => (value - ValueOfZero) * CountsPerValue;

    internal double ValueOf(double count) => count / CountsPerValue + ValueOfZero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Value(int x, int y) => Exact is null ? this[x, y] : Exact[y * Width + x];

    /// <summary>A new array of the true values.</summary>
    internal float[] Values()
    {
        float[] values = GC.AllocateUninitializedArray<float>(Pixels.Length);
        CopyValues(0, values);
        return values;
    }

    /// <summary>Fills a span with the true values from one pixel on.</summary>
    internal void CopyValues(int firstPixel, Span<float> values)
    {
        if (Exact is not null)
        {
            Exact.AsSpan(firstPixel, values.Length).CopyTo(values);
            return;
        }

        ReadOnlySpan<ushort> counts = Pixels.AsSpan(firstPixel, values.Length);
        ReadOnlySpan<Vector<ushort>> groups = MemoryMarshal.Cast<ushort, Vector<ushort>>(counts);
        Span<Vector<float>> halves = MemoryMarshal.Cast<float, Vector<float>>(values);
        for (int group = 0; group < groups.Length; group++)
        {
            halves[2 * group] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(groups[group])));
            halves[2 * group + 1] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(groups[group])));
        }

        for (int index = groups.Length * Vector<ushort>.Count; index < counts.Length; index++)
        {
            values[index] = counts[index];
        }
    }

    internal Span<ushort> Row(int y) => Pixels.AsSpan(y * Width, Width);

    internal Frame Copy()
    {
        Frame copy = Exact is null
            ? FramePool.Rent(Width, Height)
            : new(Width, Height) { Exact = Exact, HasGaps = HasGaps, CountsPerValue = CountsPerValue, ValueOfZero = ValueOfZero };
        Pixels.CopyTo(copy.Pixels, 0);
        return copy;
    }
}
