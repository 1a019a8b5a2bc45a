using Vbn.Core;
using Vbn.ImageProcessing.Limb;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>All of a frame's pixels, kept so that a shape can be fitted to them once its pose can be predicted.</summary>
/// <param name="Counts">Row by row. 0 marks a pixel with no value.</param>
/// <param name="SaturationDn">Counts at or above this are clipped.</param>
internal sealed record Picture(int Width, int Height, ushort[] Counts, int SaturationDn)
{
    public static Picture Of(Frame frame, int? saturationDn)
    {
        // A body that fills the frame leaves no sky to tell a black pixel from a lost one by, so only whole rows count as lost.
        bool[] isRowLost = DarkSky.Of(frame).RowsLostInBlack();
        ushort[] counts = new ushort[frame.Pixels.Length];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            bool isLost = frame.HasGaps && float.IsNaN(frame.Exact![pixel]);
            counts[pixel] = isLost ? (ushort)0 : Math.Max((ushort)1, frame.Pixels[pixel]);
        }

        foreach ((int row, _) in isRowLost.Index().Where(row => row.Item))
        {
            Array.Clear(counts, row * frame.Width, frame.Width);
        }

        return new(frame.Width, frame.Height, counts, saturationDn ?? ushort.MaxValue);
    }

    /// <summary>Whether over a quarter of a frame is far brighter than its darkest part, as lit ground is and a sky is not.</summary>
    public static bool IsMuchGround(Frame frame)
    {
        // The noise of a sky spans three times its usual step from one pixel to the next.
        const int Samples = 4000, LeastSteps = 8;
        ushort[] counts = frame.Pixels;
        int[] places = [.. Spread.Indexes(counts.Length - 1, Samples)];
        int[] levels = [.. places.Select(place => (int)counts[place]).Order()];
        int step = places.Select(place => Math.Abs(counts[place + 1] - counts[place])).Order().ElementAt(places.Length / 2);
        return levels[3 * levels.Length / 4] - levels[levels.Length / 100] > LeastSteps * Math.Max(1, step);
    }

    /// <summary>The mean count in each cell of a grid that lies within it. NaN for a cell with a pixel that has none.</summary>
    public CellImage Binned(CellGrid grid) => Binned(grid, count => count == 0 ? float.NaN : count);

    /// <summary>The share of each cell that is clipped.</summary>
    public CellImage Saturation(CellGrid grid) => Binned(grid, count => count >= SaturationDn ? 1 : 0);

    private CellImage Binned(CellGrid grid, Func<ushort, float> valueOf)
    {
        float[] values = new float[grid.Cells];
        float perPixel = 1f / (grid.CellPx * grid.CellPx);
        for (int y = 0; y < grid.Rows * grid.CellPx; y++)
        {
            ReadOnlySpan<ushort> pixels = Counts.AsSpan((grid.Top + y) * Width + grid.Left, grid.Columns * grid.CellPx);
            Span<float> row = values.AsSpan(y / grid.CellPx * grid.Columns, grid.Columns);
            for (int column = 0; column < row.Length; column++)
            {
                float sum = 0;
                foreach (ushort count in pixels.Slice(column * grid.CellPx, grid.CellPx))
                {
                    sum += valueOf(count);
                }

                row[column] += perPixel * sum;
            }
        }

        return new(grid, values);
    }
}
