using Vbn.Core;

namespace Vbn.Formats;

/// <summary>Makes a grey frame of the raw pixels of a colour sensor, whose filters repeat every two rows and columns.</summary>
internal static class BayerMosaic
{
    private const string Note = "The image is a Bayer mosaic, so each pixel is read as (R + 2G + B) / 4 of itself and its neighbours.";

    public static OpenedImage AsGrey(OpenedImage mosaic) => new(mosaic.Metadata.WithNote(Note), () => ToGrey(mosaic.ReadFrame()));

    /// <summary>
    /// The kernel [1 2 1] / 4 along each axis gives the four filters equal weight at every pixel, whichever of them comes first. It is
    /// symmetric, so no star moves, and the frame keeps its size and so its calibration.
    /// </summary>
    public static Frame ToGrey(Frame mosaic)
    {
        int width = mosaic.Width, height = mosaic.Height;
        float[] grey = new float[width * height];
        double[] columnMeans = new double[width];
        for (int y = 0; y < height; y++)
        {
            int above = Reflect(y - 1, height), below = Reflect(y + 1, height);
            for (int x = 0; x < width; x++)
            {
                columnMeans[x] = (mosaic.Value(x, above) + 2 * mosaic.Value(x, y) + mosaic.Value(x, below)) / 4;
            }

            for (int x = 0; x < width; x++)
            {
                double left = columnMeans[Reflect(x - 1, width)], right = columnMeans[Reflect(x + 1, width)];
                grey[y * width + x] = (float)((left + 2 * columnMeans[x] + right) / 4);
            }
        }

        return Frame.FromValues(width, height, grey);
    }

    /// <summary>Reflecting about the edge pixel lands on the same filter as the missing neighbour would have had.</summary>
    private static int Reflect(int index, int length) => index < length ? Math.Abs(index) : length - 2;
}
