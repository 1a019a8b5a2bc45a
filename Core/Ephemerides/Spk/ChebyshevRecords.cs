using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>The data of SPK types 2 (position) and 3 (position and velocity): Chebyshev series over equal intervals.</summary>
internal sealed class ChebyshevRecords : IMotion
{
    /// <summary>A record is copied to the stack. NAIF's own writers stop at under a fifth of this.</summary>
    private const int MaxRecordWords = 1024;
    private const int TrailerWords = 4;

    /// <summary>A record's own time runs from −1 to 1. The rest is room for rounding at its ends.</summary>
    private const double MaxRecordTime = 1.001;

    private readonly DafArray words;
    private readonly double startS, intervalS;
    private readonly int recordWords, recordCount, terms;
    private readonly bool hasVelocity;

    private ChebyshevRecords(DafArray words, bool hasVelocity, int recordWords, int recordCount)
    {
        this.words = words;
        this.hasVelocity = hasVelocity;
        this.recordWords = recordWords;
        this.recordCount = recordCount;
        startS = words[^4];
        intervalS = words[^3];
        terms = (recordWords - 2) / (hasVelocity ? 6 : 3);
    }

    /// <summary>Null if the directory at the array's end does not describe the array.</summary>
    public static ChebyshevRecords? From(DafArray words, bool hasVelocity)
    {
        if (words.WholeNumber(^1, 1, int.MaxValue) is not { } count
            || words.WholeNumber(^2, 3, MaxRecordWords) is not { } size
            || (size - 2) % (hasVelocity ? 6 : 3) != 0
            || (long)size * count + TrailerWords != words.Length
            || !(words[^3] > 0))
        {
            return null;
        }

        return new(words, hasVelocity, size, count);
    }

    /// <summary>NaN if the record that the directory points to is for another time.</summary>
    public StateVector At(Epoch epoch)
    {
        Span<double> record = stackalloc double[recordWords];
        double time = ReadRecord(epoch, record), radiusS = record[1];
        (Vec3 position, Vec3 slope) = Series(record[2..], time);
        return new(position, hasVelocity ? Value(record[(2 + 3 * terms)..], time) : slope / radiusS);
    }

    public StateVector PositionAt(Epoch epoch)
    {
        Span<double> record = stackalloc double[recordWords];
        double time = ReadRecord(epoch, record);
        return new(Value(record[2..], time), default);
    }

    /// <returns>The record's own time.</returns>
    private double ReadRecord(Epoch epoch, Span<double> record)
    {
        int index = Math.Clamp((int)(epoch.SecondsSinceTdb(startS) / intervalS), 0, recordCount - 1);
        words.CopyTo(index * recordWords, record);
        double middleS = record[0], radiusS = record[1];
        double time = epoch.SecondsSinceTdb(middleS) / radiusS;
        return Math.Abs(time) < MaxRecordTime ? time : double.NaN;
    }

    /// <summary>Clenshaw's recurrence.</summary>
    private Vec3 Value(ReadOnlySpan<double> coefficients, double time)
    {
        Vec3 next = default, afterNext = default;
        for (int term = terms - 1; term > 0; term--)
        {
            var coefficient = new Vec3(coefficients[term], coefficients[terms + term], coefficients[2 * terms + term]);
            (next, afterNext) = (coefficient + 2 * time * next - afterNext, next);
        }

        return new Vec3(coefficients[0], coefficients[terms], coefficients[2 * terms]) + time * next - afterNext;
    }

    /// <summary>The same, with its derivative.</summary>
    private (Vec3 Value, Vec3 Slope) Series(ReadOnlySpan<double> coefficients, double time)
    {
        Vec3 next = default, afterNext = default, nextSlope = default, afterNextSlope = default;
        for (int term = terms - 1; term > 0; term--)
        {
            var coefficient = new Vec3(coefficients[term], coefficients[terms + term], coefficients[2 * terms + term]);
            (nextSlope, afterNextSlope) = (2 * next + 2 * time * nextSlope - afterNextSlope, nextSlope);
            (next, afterNext) = (coefficient + 2 * time * next - afterNext, next);
        }

        var constant = new Vec3(coefficients[0], coefficients[terms], coefficients[2 * terms]);
        return (constant + time * next - afterNext, next + time * nextSlope - afterNextSlope);
    }
}
