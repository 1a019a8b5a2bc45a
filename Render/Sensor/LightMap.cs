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

    private readonly double[] alongRow = new double[width + RunPixels], alongColumn = new double[height];
    private int[] litPixels = new int[width];
    private int litCount, nextRunStart = RunPixels;

    /// <summary>As y × width + x. It is not kept while the map is flooded.</summary>
    public ArraySegment<int> LitPixels => new(litPixels, 0, litCount);

    public bool IsFlooded { get; private set; }

    /// <summary>Row by row, while the map is flooded.</summary>
    public Span<float> Image => electrons.AsSpan(RunPixels, width * height);

    /// <summary>Room in which to work out the shares for <see cref="AddRow"/>. It runs a little past the image's width.</summary>
    public Span<double> RowShares => alongRow;

    public double this[int pixel] => electrons[PlaceOf(pixel)];

    public void Clear()
    {
        Array.Clear(electrons, 0, nextRunStart);
        Array.Clear(runStarts);
        nextRunStart = RunPixels;
        litCount = 0;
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
        litCount = 0;
        IsFlooded = true;
    }

    /// <summary>In order.</summary>
    public int[] PixelsAbove(double level) =>
        [.. (IsFlooded ? Enumerable.Range(0, width * height) : LitPixels).Where(pixel => this[pixel] > level).Order()];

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

        Span<double> across = alongRow.AsSpan(0, right - left + 1), down = alongColumn.AsSpan(0, bottom - top + 1);
        FillShares(across, left, centre.X, sigmaPx.X);
        FillShares(down, top, centre.Y, sigmaPx.Y);
        for (int line = 0; line < down.Length; line++)
        {
            AddRow((top + line) * width + left, totalElectrons * down[line], across);
        }
    }

    /// <summary>
    /// Adds shares of some light to successive pixels. Whether a pixel gets any, and whether it had any, cannot be foreseen, so neither
    /// is a branch.
    /// </summary>
    public void AddRow(int firstPixel, double totalElectrons, ReadOnlySpan<double> shares)
    {
        if (IsFlooded)
        {
            Span<float> row = Image.Slice(firstPixel, shares.Length);
            for (int index = 0; index < shares.Length; index++)
            {
                row[index] += (float)(totalElectrons * shares[index]);
            }

            return;
        }

        MakeRoom(firstPixel, shares.Length);
        int count = litCount;
        (int[] lit, int[] starts, float[] held) = (litPixels, runStarts, electrons);
        for (int index = 0; index < shares.Length; index++)
        {
            int pixel = firstPixel + index;
            double added = totalElectrons * shares[index];
            int counts = added >= NegligibleElectrons ? 1 : 0;
            ref float before = ref held[starts[(uint)pixel / RunPixels] + (uint)pixel % RunPixels];
            lit[count] = pixel;
            count += counts & (BitConverter.SingleToInt32Bits(before) == 0 ? 1 : 0);
            before += BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits((float)added) & -counts);
        }

        litCount = count;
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
            AddRow(pixel, added, [1]);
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

    private static void FillShares(Span<double> shares, int first, double centre, double sigmaPx)
    {
        double scale = 1 / (Math.Sqrt(2) * sigmaPx), below = ErrorFunction.At(scale * (first - 0.5 - centre));
        for (int index = 0; index < shares.Length; index++)
        {
            double above = ErrorFunction.At(scale * (first + index + 0.5 - centre));
            shares[index] = (above - below) / 2;
            below = above;
        }
    }

    /// <summary>Gives some successive pixels their runs, and the list room for them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int firstPixel, int pixels)
    {
        if (litPixels.Length < litCount + pixels)
        {
            Array.Resize(ref litPixels, 2 * (litCount + pixels));
        }

        for (uint run = (uint)firstPixel / RunPixels; run <= (uint)(firstPixel + pixels - 1) / RunPixels; run++)
        {
            int isNew = runStarts[run] == 0 ? 1 : 0;
            runStarts[run] += isNew * nextRunStart;
            nextRunStart += isNew * RunPixels;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int pixel) => runStarts[(uint)pixel / RunPixels] + (int)((uint)pixel % RunPixels);
}
