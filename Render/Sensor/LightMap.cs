using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.Core.Light;

namespace Vbn.Render.Sensor;

/// <summary>
/// The mean photoelectrons in each pixel. Under a dark sky it lists the few pixels that are lit, so that the rest cost nothing. Once it
/// is flooded, it is a plain image.
/// </summary>
internal sealed class LightMap(int width, int height)
{
    /// <summary>A spot is cut off where a pixel would get less than this, far below any read noise.</summary>
    private const double NegligibleElectrons = 0.05;

    /// <summary>A run of this many pixels fills one line of the processor's cache.</summary>
    private const int RunPixels = 16;

    /// <summary>
    /// The runs that have light, side by side in the order in which they were lit, where they are far quicker to reach than in an array
    /// of the frame's size. The first run stays dark, and stands for all that have none.
    /// </summary>
    private readonly float[] electrons = new float[width * height + 2 * RunPixels];

    /// <summary>Where each run of the frame is in <see cref="electrons"/>.</summary>
    private readonly int[] runStarts = new int[width * height / RunPixels + 1];

    private readonly List<int> litPixels = [];
    private readonly double[] columnShares = new double[width], rowShares = new double[height];
    private int nextRunStart = RunPixels;

    /// <summary>As y × width + x. It is not kept while the map is flooded.</summary>
    public List<int> LitPixels => litPixels;

    public bool IsFlooded { get; private set; }

    /// <summary>Row by row, while the map is flooded.</summary>
    public Span<float> Image => electrons.AsSpan(RunPixels, width * height);

    public double this[int pixel] => electrons[PlaceOf(pixel)];

    public void Clear()
    {
        Array.Clear(electrons, 0, nextRunStart);
        Array.Clear(runStarts);
        nextRunStart = RunPixels;
        litPixels.Clear();
        IsFlooded = false;
    }

    /// <summary>Lays the runs out in the image's order. The caller must then fill all of <see cref="Image"/>.</summary>
    public void Flood()
    {
        for (int run = 0; run < runStarts.Length && !IsFlooded; run++)
        {
            runStarts[run] = (run + 1) * RunPixels;
        }

        nextRunStart = electrons.Length;
        litPixels.Clear();
        IsFlooded = true;
    }

    /// <summary>In order.</summary>
    public int[] PixelsAbove(double level) =>
        [.. (IsFlooded ? Enumerable.Range(0, width * height) : litPixels).Where(pixel => this[pixel] > level).Order()];

    /// <summary>Adds a Gaussian spot, integrated over each pixel.</summary>
    /// <param name="sigmaPx">Along x and along y.</param>
    public void AddSpot(Pixel centre, Pixel sigmaPx, double totalElectrons)
    {
        if (IsFlooded && FaintSpot.TryAdd(electrons.AsSpan(RunPixels), width, height, centre, sigmaPx, totalElectrons))
        {
            return;
        }

        double reachSigmas = Math.Sqrt(2 * Math.Log(Math.Max(1, totalElectrons / NegligibleElectrons)));
        (int left, int right) = Reach(centre.X, sigmaPx.X * reachSigmas, width);
        (int top, int bottom) = Reach(centre.Y, sigmaPx.Y * reachSigmas, height);
        if (left > right || top > bottom)
        {
            return;
        }

        FillShares(columnShares, left, right, centre.X, sigmaPx.X);
        FillShares(rowShares, top, bottom, centre.Y, sigmaPx.Y);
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
        if (IsFlooded)
        {
            electrons[RunPixels + pixel] += (float)added;
        }
        else if (added >= NegligibleElectrons)
        {
            ref int runStart = ref runStarts[(uint)pixel / RunPixels];
            if (runStart == 0)
            {
                runStart = nextRunStart;
                nextRunStart += RunPixels;
            }

            ref float held = ref electrons[runStart + (uint)pixel % RunPixels];
            if (held == 0)
            {
                litPixels.Add(pixel);
            }

            held += (float)added;
        }
    }

    /// <returns>The electrons that a pixel held beyond a level, which are removed.</returns>
    public double TakeAbove(int pixel, double level)
    {
        ref float held = ref electrons[PlaceOf(pixel)];
        double excess = Math.Max(0, held - level);
        held = Math.Min(held, MathF.BitDecrement((float)level));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int pixel) => runStarts[(uint)pixel / RunPixels] + (int)((uint)pixel % RunPixels);
}
