using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>
/// What one pass over a frame's counts gives: their mean and deviation, and the peak of each short run of them. A sky is mostly dark, so
/// the peaks let every later search skip nearly all of it.
/// </summary>
internal sealed class CountSummary
{
    private const int RunPixels = 128;

    private readonly ushort[] counts, peaks;
    private ulong sum, sumOfSquares;

    public CountSummary(Frame frame)
    {
        counts = frame.Pixels;
        (int wholeRuns, int leftPixels) = Math.DivRem(counts.Length, RunPixels);
        peaks = new ushort[wholeRuns + 1];
        AddRuns(counts.AsSpan(..^leftPixels), peaks);

        // Zeros fill the last run, and change neither its sums nor its peak.
        Span<ushort> lastRun = stackalloc ushort[RunPixels];
        counts.AsSpan(^leftPixels).CopyTo(lastRun);
        AddRuns(lastRun, peaks.AsSpan(wholeRuns));
        Highest = peaks.Max();
    }

    public ushort Highest { get; }

    /// <summary>The mean and deviation of all pixels, stars included: Niblack's statistics with the frame as the window.</summary>
    public Background OfWholeFrame
    {
        get
        {
            double mean = (double)sum / counts.Length;
            double variance = (double)sumOfSquares / counts.Length - mean * mean;
            return new(mean, Math.Sqrt(Math.Max(0, variance)));
        }
    }

    /// <summary>The first pixel from <paramref name="start"/> on that has at least this count, or −1.</summary>
    public int NextAtLeast(ushort count, int start)
    {
        while (start < counts.Length)
        {
            int run = start / RunPixels;
            int darkRuns = peaks.AsSpan(run).IndexOfAnyInRange(count, ushort.MaxValue);
            if (darkRuns < 0)
            {
                break;
            }

            run += darkRuns;
            start = Math.Max(start, run * RunPixels);
            int end = Math.Min(counts.Length, (run + 1) * RunPixels);
            int darkPixels = counts.AsSpan(start..end).IndexOfAnyInRange(count, ushort.MaxValue);
            if (darkPixels >= 0)
            {
                return start + darkPixels;
            }

            start = end;
        }

        return -1;
    }

    /// <summary>Each step folds one half of the lanes onto the other.</summary>
    private static ushort HighestLane(Vector256<ushort> lanes)
    {
        Vector128<ushort> highest = Vector128.Max(lanes.GetLower(), lanes.GetUpper());
        highest = Vector128.Max(highest, Vector128.Shuffle(highest.AsUInt64(), Vector128.Create(1UL, 0)).AsUInt16());
        highest = Vector128.Max(highest, (highest.AsUInt64() >>> 32).AsUInt16());
        highest = Vector128.Max(highest, (highest.AsUInt64() >>> 16).AsUInt16());
        return highest.ToScalar();
    }

    /// <summary>The sum of each two neighbouring lanes, in a lane of twice the width.</summary>
    private static Vector256<ulong> Paired(Vector256<uint> lanes) =>
        (lanes.AsUInt64() & Vector256.Create((ulong)uint.MaxValue)) + (lanes.AsUInt64() >>> 32);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRuns(ReadOnlySpan<ushort> runs, Span<ushort> peaksOfRuns)
    {
        Vector256<ulong> sums = default, squares = default;
        for (int run = 0; run < runs.Length / RunPixels; run++)
        {
            Vector256<ushort> peak = default;
            Vector256<uint> sumsOfRun = default;
            foreach (Vector256<ushort> group in MemoryMarshal.Cast<ushort, Vector256<ushort>>(runs.Slice(run * RunPixels, RunPixels)))
            {
                Vector256<uint> even = group.AsUInt32() & Vector256.Create((uint)ushort.MaxValue);
                Vector256<uint> odd = group.AsUInt32() >>> 16;
                peak = Vector256.Max(peak, group);
                sumsOfRun += even + odd;
                squares += Paired(even * even) + Paired(odd * odd);
            }

            sums += Paired(sumsOfRun);
            peaksOfRuns[run] = HighestLane(peak);
        }

        sum += Vector256.Sum(sums);
        sumOfSquares += Vector256.Sum(squares);
    }
}
