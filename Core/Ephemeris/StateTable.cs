namespace Vbn.Core;

/// <summary>States at rising times, with a polynomial through the nearest few in between.</summary>
/// <param name="Window">How many states each polynomial passes through.</param>
internal sealed record StateTable(double[] TdbSeconds, StateVector[] States, Interpolation Interpolation, int Window) : IMotion
{
    public StateVector At(Epoch epoch)
    {
        int size = Math.Min(Window, States.Length);
        int found = Array.BinarySearch(TdbSeconds, epoch.TdbSeconds);
        int after = Math.Min(found < 0 ? ~found : found, States.Length - 1);
        bool isNearerBefore = after > 0 && epoch.TdbSeconds - TdbSeconds[after - 1] < TdbSeconds[after] - epoch.TdbSeconds;
        int first = StatePolynomial.FirstOfWindow(after, isNearerBefore, size, States.Length);

        Span<double> offsetsS = stackalloc double[size];
        for (int index = 0; index < size; index++)
        {
            offsetsS[index] = TdbSeconds[first + index] - epoch.TdbSeconds;
        }

        return StatePolynomial.Through(offsetsS, States.AsSpan(first, size), Interpolation);
    }
}
