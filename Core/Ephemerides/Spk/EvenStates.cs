using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>
/// The data of SPK types 8 (Lagrange) and 12 (Hermite): states at equal steps, then the first one's time, the step, the window's size
/// less one, and the count.
/// </summary>
internal sealed class EvenStates(DafArray words, Interpolation interpolation, int window, int count) : IMotion
{
    private const int StateWords = 6;
    private const int TrailerWords = 4;

    private readonly Epoch start = Epoch.FromTdbSeconds(words[^4]);
    private readonly double stepS = words[^3];

    /// <summary>Null if the words at the array's end do not describe the array.</summary>
    public static EvenStates? From(DafArray words, Interpolation interpolation)
    {
        if (words.WholeNumber(^1, 1, int.MaxValue) is not { } count
            || words.WholeNumber(^2, 0, StatePolynomial.MaxWindow - 1) is not { } windowLessOne
            || (long)StateWords * count + TrailerWords != words.Length
            || !(words[^3] > 0))
        {
            return null;
        }

        return new(words, interpolation, Math.Min(windowLessOne + 1, count), count);
    }

    /// <summary>NaN more than a step beyond the states, where the segment's summary cannot be right.</summary>
    public StateVector At(Epoch epoch)
    {
        double steps = epoch.SecondsSince(start) / stepS;
        if (!(steps >= -1 && steps <= count))
        {
            return IMotion.NoState;
        }

        int after = (int)Math.Floor(steps) + 1;
        int first = StatePolynomial.FirstOfWindow(after, isNearerBefore: after - steps > 0.5, window, count);
        Span<double> packets = stackalloc double[StateWords * window];
        words.CopyTo(StateWords * first, packets);

        Span<double> offsetsS = stackalloc double[window];
        Span<StateVector> states = stackalloc StateVector[window];
        for (int index = 0; index < window; index++)
        {
            offsetsS[index] = start.PlusSeconds((first + index) * stepS).SecondsSince(epoch);
            states[index] = StateVector.From(packets[(StateWords * index)..]);
        }

        return StatePolynomial.Through(offsetsS, states, interpolation);
    }
}
