using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vbn.Core;

namespace Vbn.Render.Sensor;

/// <summary>Draws a faint Gaussian spot eight pixels at a time, as a deep frame has tens of thousands.</summary>
internal static class FaintSpot
{
    /// <summary>The spot is right to a thousandth of its light, which up to this is far below its own shot noise.</summary>
    private const double MostElectrons = 3000;

    private const double ReachSigmas = 3.3;
    private const int Lanes = 8, MostGroups = 3;

    /// <param name="image">Row by row, with room for eight more pixels at its end.</param>
    /// <returns>False if the spot is too bright or too wide, and is not drawn.</returns>
    public static bool TryAdd(Span<float> image, int width, int height, Pixel centre, Pixel sigmaPx, double electrons)
    {
        if (!(electrons < MostElectrons && 2 * ReachSigmas * Math.Max(sigmaPx.X, sigmaPx.Y) + 2 < Lanes * MostGroups))
        {
            return false;
        }

        (int left, int columns) = Reach(centre.X, sigmaPx.X, width);
        (int top, int rows) = Reach(centre.Y, sigmaPx.Y, height);
        Shares rowShares = default;
        for (int row = 0; row < rows; row += Lanes)
        {
            (Of(top + row - centre.Y, sigmaPx.Y) * (float)electrons).CopyTo(rowShares[row..]);
        }

        for (int column = 0; column < columns; column += Lanes)
        {
            Vector256<float> isInside = Vector256.LessThan(Vector256<float>.Indices, Vector256.Create((float)(columns - column)));
            Vector256<float> shares = Of(left + column - centre.X, sigmaPx.X) & isInside;
            for (int row = 0; row < rows; row++)
            {
                Span<float> pixels = image.Slice((top + row) * width + left + column, Lanes);
                (Vector256.Create<float>(pixels) + shares * rowShares[row]).CopyTo(pixels);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Count) Reach(double centre, double sigmaPx, int size)
    {
        int first = Math.Max(0, double.ConvertToIntegerNative<int>(Math.Round(centre - ReachSigmas * sigmaPx)));
        int last = Math.Min(size - 1, double.ConvertToIntegerNative<int>(Math.Round(centre + ReachSigmas * sigmaPx)));
        return (first, Math.Min(last - first + 1, Lanes * MostGroups));
    }

    /// <summary>The shares of eight pixels in a line, the first of which lies some way from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Of(double firstPx, double sigmaPx)
    {
        float perPx = 1 / (float)sigmaPx;
        Vector256<float> edges = (Vector256<float>.Indices + Vector256.Create((float)firstPx - 0.5f)) * perPx;
        return Integral(edges + Vector256.Create(perPx)) - Integral(edges);
    }

    /// <summary>Of the standard normal from zero, to 3e-4: Abramowitz and Stegun (1964), formula 26.2.18.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Integral(Vector256<float> sigmas)
    {
        Vector256<float> x = Vector256.Abs(sigmas);
        Vector256<float> sum = Vector256.Create(0.000344f) + x * 0.019527f;
        sum = Vector256.Create(0.115194f) + x * sum;
        sum = Vector256.Create(0.196854f) + x * sum;
        sum = Vector256<float>.One + x * sum;
        Vector256<float> half = Vector256.Create(0.5f);
        return Vector256.CopySign(half - half / (sum * sum * (sum * sum)), sigmas);
    }

    [InlineArray(Lanes * MostGroups)]
    private struct Shares
    {
        private float first;
    }
}
