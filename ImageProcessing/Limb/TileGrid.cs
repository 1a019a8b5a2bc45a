using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Limb;

/// <summary>A frame divided into the squares of <see cref="PixelTiles"/>, which are numbered along its rows.</summary>
internal sealed class TileGrid(Frame frame)
{
    private const int Side = PixelTiles.SidePx;

    private readonly int columns = (frame.Width + Side - 1) / Side;
    private readonly int rows = (frame.Height + Side - 1) / Side;

    public int Count => columns * rows;

    public int At(int x, int y) => y / Side * columns + x / Side;

    /// <summary>One at the frame's right or bottom edge may be cut short.</summary>
    public Box BoxOf(int tile)
    {
        (int row, int column) = Math.DivRem(tile, columns);
        return new(column * Side, row * Side, Math.Min(frame.Width, (column + 1) * Side) - 1, Math.Min(frame.Height, (row + 1) * Side) - 1);
    }

    /// <summary>Its number in <see cref="PixelTiles.Places"/>.</summary>
    public int PlaceOf(int tile) => tile / columns * PixelTiles.PlacesInRow + tile % columns;

    /// <summary>The tile and those that touch it, in ascending order.</summary>
    public List<int> Around(int tile)
    {
        (int ownRow, int ownColumn) = Math.DivRem(tile, columns);
        List<int> around = new(3 * 3);
        for (int row = Math.Max(0, ownRow - 1); row <= Math.Min(rows - 1, ownRow + 1); row++)
        {
            for (int column = Math.Max(0, ownColumn - 1); column <= Math.Min(columns - 1, ownColumn + 1); column++)
            {
                around.Add(row * columns + column);
            }
        }

        return around;
    }
}
