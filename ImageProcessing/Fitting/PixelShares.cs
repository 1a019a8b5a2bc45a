using System.Runtime.Intrinsics;
using Vbn.Core.Light;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>The share of a Gaussian in each pixel of a line, with its derivatives, in memory that the caller lends.</summary>
/// <param name="memory">Three values for each pixel.</param>
internal readonly ref struct PixelShares(Span<double> memory)
{
    public const int ValuesPerPixel = 3;

    private const int Lanes = 4;

    public Span<double> Shares { get; } = memory[..(memory.Length / ValuesPerPixel)];

    /// <summary>By the pixel's offset from the centre.</summary>
    public Span<double> Slopes { get; } = memory.Slice(memory.Length / ValuesPerPixel, memory.Length / ValuesPerPixel);

    /// <summary>By ln σ.</summary>
    public Span<double> ByWidth { get; } = memory[(2 * memory.Length / ValuesPerPixel)..];

    public (double Share, double Slope, double ByWidth) this[int pixel] => (Shares[pixel], Slopes[pixel], ByWidth[pixel]);

    /// <summary>Neighbours share an edge, so each edge is worked out once.</summary>
    /// <param name="firstOffsetPx">From the Gaussian's centre to the middle of the first pixel.</param>
    public void Fill(double firstOffsetPx, double sigmaPx)
    {
        double perPx = 1 / sigmaPx;
        Span<double> edges = stackalloc double[Lanes], bells = stackalloc double[Lanes];
        (double low, double bellAtLow, double belowLow) = (0, 0, 0);
        for (int edge = 0; edge <= Shares.Length; edge++)
        {
            if (edge % Lanes == 0)
            {
                Vector256<double> sigmas = (Vector256<double>.Indices + Vector256.Create(firstOffsetPx + edge - 0.5)) * perPx;
                sigmas.CopyTo(edges);
                (Vector256.Exp(-0.5 * sigmas * sigmas) * (1 / Math.Sqrt(Math.Tau))).CopyTo(bells);
            }

            double high = edges[edge % Lanes];
            double bellAtHigh = bells[edge % Lanes];
            double belowHigh = ErrorFunction.At(high * Math.Sqrt(0.5)) / 2;
            if (edge > 0)
            {
                Shares[edge - 1] = belowHigh - belowLow;
                Slopes[edge - 1] = (bellAtHigh - bellAtLow) * perPx;
                ByWidth[edge - 1] = low * bellAtLow - high * bellAtHigh;
            }

            (low, bellAtLow, belowLow) = (high, bellAtHigh, belowHigh);
        }
    }
}
