using Vbn.Core;

namespace Vbn.Render.Settings;

/// <summary>
/// A user's picture of a body, in equal steps of latitude and longitude. North is at the top, east to the right, and the prime meridian
/// in the middle. Its mean over the sphere counts as an albedo of 1, so the body keeps its magnitude.
/// </summary>
internal sealed class AlbedoMap
{
    private readonly Frame image;
    private readonly double meanDn;

    public AlbedoMap(Frame image)
    {
        this.image = image;
        double sum = 0, area = 0;
        for (int y = 0; y < image.Height; y++)
        {
            double cosLatitude = Math.Sin(Math.PI * (y + 0.5) / image.Height);
            foreach (ushort count in image.Row(y))
            {
                sum += cosLatitude * count;
            }

            area += cosLatitude * image.Width;
        }

        meanDn = sum / area;
    }

    /// <param name="direction">A unit vector on the body's own axes.</param>
    public double At(Vec3 direction)
    {
        double x = (Math.Atan2(direction.Y, direction.X) / Math.Tau + 1.5) * image.Width - 0.5;
        double y = Math.Clamp(Math.Acos(Math.Clamp(direction.Z, -1, 1)) / Math.PI * image.Height - 0.5, 0, image.Height - 1.001);
        double Along(int row) => double.Lerp(image[(int)x % image.Width, row], image[((int)x + 1) % image.Width, row], x % 1);
        return double.Lerp(Along((int)y), Along((int)y + 1), y % 1) / meanDn;
    }
}
