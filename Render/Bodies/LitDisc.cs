using MathNet.Numerics.Integration;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Light;

namespace Vbn.Render.Bodies;

/// <summary>A sunlit sphere as a few points of light, each the centre of the light in a small cell of the image.</summary>
internal static class LitDisc
{
    private const double CellPx = 0.3;
    private const int MaxCellsAcross = 60;

    /// <summary>Offsets from the centre's pixel, and shares of the light.</summary>
    /// <param name="sight">The unit vector to the body, ICRF.</param>
    /// <param name="fromSun">The body's position from the Sun.</param>
    /// <param name="toPixels">Takes an ICRF offset of one radius to the image.</param>
    /// <param name="albedo">The relative albedo under an ICRF normal.</param>
    public static List<(Pixel Offset, double Share)> Points(
        Vec3 sight, Vec3 fromSun, in PixelJacobian toPixels, ReflectanceLaw law, Func<Vec3, double> albedo)
    {
        Vec3 sunward = LitSphere.Sunward(sight, fromSun), pole = sight.Cross(sunward);
        double phase = fromSun.AngleTo(sight).Radians, radiusPx = (toPixels * pole).Length,
            cellPx = Math.Max(CellPx, 2 * radiusPx / MaxCellsAcross);

        // The lit part that faces the camera is a lune, over which Gauss–Legendre points converge however thin it is.
        int order = 16 << Math.Clamp((int)Math.Ceiling(Math.Log2(radiusPx / cellPx / 3)), 0, 3);
        GaussLegendreRule longitudes = new(phase - Math.PI / 2, Math.PI / 2, order), latitudes = new(-Math.PI / 2, Math.PI / 2, order);
        Dictionary<(int, int), (Pixel Moment, double Light)> cells = [];
        double total = 0;
        for (int column = 0; column < order; column++)
        {
            (double sinLongitude, double cosLongitude) = Math.SinCos(longitudes.GetAbscissa(column));
            double cosFromSun = Math.Cos(longitudes.GetAbscissa(column) - phase);
            for (int row = 0; row < order; row++)
            {
                (double sinLatitude, double cosLatitude) = Math.SinCos(latitudes.GetAbscissa(row));
                Vec3 normal = cosLatitude * (sinLongitude * sunward - cosLongitude * sight) + sinLatitude * pole;
                (double emission, double incidence) = (cosLatitude * cosLongitude, cosLatitude * cosFromSun);
                double light = longitudes.GetWeight(column) * latitudes.GetWeight(row) * cosLatitude * emission * albedo(normal)
                    * law.Brightness(incidence, emission, Math.Cos(phase));
                Pixel offset = toPixels * normal;
                (int, int) cell = ((int)Math.Floor(offset.X / cellPx), (int)Math.Floor(offset.Y / cellPx));
                (Pixel moment, double sum) = cells.GetValueOrDefault(cell);
                cells[cell] = (moment + light * offset, sum + light);
                total += light;
            }
        }

        return [.. cells.Values.Where(cell => cell.Light > 0).Select(cell => (1 / cell.Light * cell.Moment, cell.Light / total))];
    }
}
