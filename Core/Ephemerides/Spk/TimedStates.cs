using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>
/// The data of SPK types 9, 13 and 18, and of each piece of type 19: packets that hold states, their epochs, every hundredth epoch
/// again, and a trailer that ends with the count.
/// </summary>
internal sealed class TimedStates : IMotion
{
    private const int StateWords = 6;
    private const int EpochsPerDirectoryEntry = 100;

    private readonly DafArray words;
    private readonly DafArray epochs;
    private readonly Layout layout;

    private TimedStates(DafArray words, Layout layout, int count)
    {
        this.words = words;
        this.layout = layout;
        epochs = words.Slice(layout.PacketWords * count, count);
    }

    /// <summary>Types 9 and 13, whose trailer is the window's size less one, and the count. Null if that does not fit the array.</summary>
    public static TimedStates? From(DafArray words, Interpolation interpolation) =>
        words.WholeNumber(^2, 0, StatePolynomial.MaxWindow - 1) is { } windowLessOne
            ? From(words, new(interpolation, windowLessOne + 1, StateWords, ShrinksAtEnds: false), trailerWords: 2)
            : null;

    /// <summary>ESOC's types 18 and 19, whose trailer is a subtype, the window's size and the count. Null if that does not fit.</summary>
    public static TimedStates? FromEsoc(DafArray words)
    {
        if (words.WholeNumber(^3, 0, 2) is not { } subtype || words.WholeNumber(^2, 2, StatePolynomial.MaxWindow) is not { } window)
        {
            return null;
        }

        // Subtype 0 holds a position, its rate, a velocity and its rate. Subtypes 1 and 2 hold plain states.
        Interpolation interpolation = subtype == 1 ? Interpolation.Lagrange : Interpolation.Hermite;
        int packetWords = subtype == 0 ? 2 * StateWords : StateWords;
        return From(words, new(interpolation, window, packetWords, ShrinksAtEnds: true), trailerWords: 3);
    }

    public StateVector At(Epoch epoch)
    {
        (int first, int size) = WindowAt(epoch.TdbSeconds);
        Span<double> offsetsS = stackalloc double[size];
        epochs.CopyTo(first, offsetsS);
        foreach (ref double offsetS in offsetsS)
        {
            offsetS = -epoch.SecondsSinceTdb(offsetS);
        }

        StateVector state = Interpolate(first, offsetsS, wordInPacket: 0);
        if (layout.PacketWords == StateWords)
        {
            return state;
        }

        StateVector velocityAndRate = Interpolate(first, offsetsS, wordInPacket: StateWords);
        return state with { VelocityKmS = velocityAndRate.PositionKm };
    }

    private static TimedStates? From(DafArray words, Layout layout, int trailerWords)
    {
        if (words.WholeNumber(^1, 1, int.MaxValue) is not { } count)
        {
            return null;
        }

        long expectedWords = (layout.PacketWords + 1L) * count + (count - 1) / EpochsPerDirectoryEntry + trailerWords;
        return expectedWords == words.Length ? new(words, layout, count) : null;
    }

    private (int First, int Size) WindowAt(double tdbSeconds)
    {
        int count = epochs.Length;
        int after = Math.Min(epochs.CountBelow(tdbSeconds), count - 1);
        if (layout.ShrinksAtEnds)
        {
            int firstOnRight = Math.Max(after, 1);
            int first = Math.Max(0, firstOnRight - layout.Window / 2);
            int end = Math.Min(count, firstOnRight + layout.Window / 2);
            return (first, end - first);
        }

        int size = Math.Min(layout.Window, count);
        bool isNearerBefore = after > 0 && tdbSeconds - epochs[after - 1] < epochs[after] - tdbSeconds;
        return (StatePolynomial.FirstOfWindow(after, isNearerBefore, size, count), size);
    }

    private StateVector Interpolate(int first, ReadOnlySpan<double> offsetsS, int wordInPacket)
    {
        Span<double> packets = stackalloc double[layout.PacketWords * offsetsS.Length];
        words.CopyTo(layout.PacketWords * first, packets);
        Span<StateVector> states = stackalloc StateVector[offsetsS.Length];
        for (int index = 0; index < states.Length; index++)
        {
            states[index] = StateVector.From(packets[(layout.PacketWords * index + wordInPacket)..]);
        }

        return StatePolynomial.Through(offsetsS, states, layout.Interpolation);
    }

    /// <param name="ShrinksAtEnds">Near an end the window loses the states that are not there. Otherwise it slides inwards.</param>
    private readonly record struct Layout(Interpolation Interpolation, int Window, int PacketWords, bool ShrinksAtEnds);
}
