using System.Runtime.CompilerServices;
using Vbn.Core;

namespace Vbn.Render;

/// <summary>The mean photoelectrons in each pixel. It lists the few pixels that are lit, so that the rest cost nothing.</summary>
internal sealed class LightMap(int width, int height)
{
    /// <summary>A spot is cut off where a pixel would get less than this, far below any read noise.</summary>
    private const double NegligibleElectrons = 0.05;

    private readonly float[] electrons = new float[width * height];
    private readonly List<int> litPixels = [];
    private readonly double[] columnShares = new double[width], rowShares = new double[height];

    /// <summary>As y × width + x.</summary>
    public List<int> LitPixels => litPixels;

    public double this[int pixel] => electrons[pixel];

    public void Clear()
    {
        foreach (int pixel in litPixels)
        {
            electrons[pixel] = 0;
        }

        litPixels.Clear();
    }

    /// <summary>Adds a Gaussian spot, integrated over each pixel.</summary>
    public void AddSpot(Pixel centre, double sigmaPx, double totalElectrons)
    {
        double reachPx = sigmaPx * Math.Sqrt(2 * Math.Log(Math.Max(1, totalElectrons / NegligibleElectrons)));
        (int left, int right) = Reach(centre.X, reachPx, width);
        (int top, int bottom) = Reach(centre.Y, reachPx, height);
        if (left > right || top > bottom)
        {
            return;
        }

        FillShares(columnShares, left, right, centre.X, sigmaPx);
        FillShares(rowShares, top, bottom, centre.Y, sigmaPx);
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                Add(y * width + x, totalElectrons * rowShares[y] * columnShares[x]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int pixel, double added)
    {
        if (added >= NegligibleElectrons)
        {
            if (electrons[pixel] == 0)
            {
                litPixels.Add(pixel);
            }

            electrons[pixel] += (float)added;
        }
    }

    /// <returns>The electrons that a pixel held beyond a level, which are removed.</returns>
    public double TakeAbove(int pixel, double level)
    {
        double excess = Math.Max(0, electrons[pixel] - level);
        electrons[pixel] = Math.Min(electrons[pixel], MathF.BitDecrement((float)level));
        return excess;
    }

    private static (int First, int Last) Reach(double centre, double reachPx, int size) =>
        (Math.Max(0, (int)Math.Round(centre - reachPx)), Math.Min(size - 1, (int)Math.Round(centre + reachPx)));

    private static void FillShares(double[] shares, int first, int last, double centre, double sigmaPx)
    {
        double scale = 1 / (Math.Sqrt(2) * sigmaPx), below = ErrorFunction.At(scale * (first - 0.5 - centre));
        for (int index = first; index <= last; index++)
        {
            double above = ErrorFunction.At(scale * (index + 0.5 - centre));
            shares[index] = (above - below) / 2;
            below = above;
        }
    }
}
