using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>The sums of <see cref="NormalEquations"/> for pixels that come four at a time.</summary>
/// <param name="memory">Cleared, and as long as <see cref="LengthFor"/> says.</param>
internal readonly ref struct LaneSums(int size, Span<Lanes> memory)
{
    /// <summary>For each row of the matrix, its part up to the diagonal and then its element of the gradient.</summary>
    private readonly Span<Lanes> sums = memory;

    public static int LengthFor(int size) => size * (size + 3) / 2;

    public void Add(scoped ReadOnlySpan<Lanes> derivatives, Lanes residual, Lanes weight)
    {
        int start = 0;
        for (int row = 0; row < size; start += row + 2, row++)
        {
            // Most of a stamp lies beyond the narrow parts of its model.
            if (derivatives[row] == Lanes.Zero)
            {
                continue;
            }

            Lanes weighted = weight * derivatives[row];
            ReadOnlySpan<Lanes> factors = derivatives[..(row + 1)];
            Span<Lanes> target = sums.Slice(start, factors.Length);
            for (int column = 0; column < factors.Length; column++)
            {
                target[column] += weighted * factors[column];
            }

            sums[start + row + 1] += weighted * residual;
        }
    }

    public void AddTo(NormalEquations equations)
    {
        int next = 0;
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                equations[row, column] += Vector256.Sum(sums[next++]);
            }

            equations.Gradient[row] += Vector256.Sum(sums[next++]);
        }
    }
}
