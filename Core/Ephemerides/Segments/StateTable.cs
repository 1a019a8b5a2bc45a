namespace Vbn.Core.Ephemerides.Segments;

/// <summary>States at rising times, with a polynomial through the nearest few in between.</summary>
/// <param name="Window">How many states each polynomial passes through.</param>
internal sealed record StateTable(Epoch[] Epochs, StateVector[] States, Interpolation Interpolation, int Window) : IMotion
{
    public StateTable(double[] tdbSeconds, StateVector[] states, Interpolation interpolation, int window)
        : this(Array.ConvertAll(tdbSeconds, Epoch.FromTdbSeconds), states, interpolation, window)
    {
    }

    public StateVector At(Epoch epoch)
    {
        int size = Math.Min(Window, States.Length);
        int found = Array.BinarySearch(Epochs, epoch);
        int after = Math.Min(found < 0 ? ~found : found, States.Length - 1);
        bool isNearerBefore = after > 0 && epoch.SecondsSince(Epochs[after - 1]) < Epochs[after].SecondsSince(epoch);
        int first = StatePolynomial.FirstOfWindow(after, isNearerBefore, size, States.Length);

        Span<double> offsetsS = stackalloc double[size];
        for (int index = 0; index < size; index++)
        {
            offsetsS[index] = Epochs[first + index].SecondsSince(epoch);
        }

        return StatePolynomial.Through(offsetsS, States.AsSpan(first, size), Interpolation);
    }
}
