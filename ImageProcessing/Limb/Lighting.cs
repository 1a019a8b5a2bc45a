using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>Where the Sun is, as a body's picture shows it.</summary>
internal static class Lighting
{
    private const double CoarseStepRad = Math.PI / 18;
    private const int Refinements = 4;

    /// <summary>Cells under 2% of the brightest light may be halo or noise.</summary>
    private const int FaintestCell = 36;

    /// <summary>The lunar-Lambert law of McEwen (1991), from the cosines of incidence and emission.</summary>
    /// <param name="lunarShare">0 for Lambert's law, and 1 for Lommel and Seeliger's.</param>
    public static double Brightness(double incidence, double emission, double lunarShare) =>
        incidence <= 0 ? 0 : incidence * (1 - lunarShare + 2 * lunarShare / (incidence + emission));

    /// <summary>The unit vector to the Sun, in the camera frame, whose shading is most like the picture. Good to a few degrees.</summary>
    public static Vec3 Estimate(Thumbnail picture, Silhouette outline, CameraModel camera)
    {
        List<(Vec3 Normal, double Emission, double Seen)> cells = [];
        for (int cell = 0; cell < picture.Cells.Length; cell++)
        {
            Vec3 ray = camera.Direction(picture.CentreOf(cell));
            double depthRad = outline.DepthRad(ray);
            if (depthRad > 0 && picture.Cells[cell] != Thumbnail.Missing)
            {
                Vec3 normal = outline.SurfaceNormal(outline.AzimuthRad(ray), depthRad);
                cells.Add((normal, Math.Max(0, -normal.Dot(ray)), Math.Sqrt(Math.Max(0, picture.Cells[cell] - FaintestCell))));
            }
        }

        (Vec3 x, Vec3 y) = Silhouette.Axes(outline.Direction);
        Vec3 Sun((double Phase, double Azimuth) at) =>
            Math.Sin(at.Phase) * (Math.Cos(at.Azimuth) * x + Math.Sin(at.Azimuth) * y) - Math.Cos(at.Phase) * outline.Direction;
        (double Phase, double Azimuth) Best(IEnumerable<(double, double)> trials) => trials.MaxBy(trial => Likeness(cells, Sun(trial)));

        (double Phase, double Azimuth) best = Best(
            from phase in Enumerable.Range(0, 18)
            from azimuth in Enumerable.Range(0, 36)
            select ((phase + 0.5) * CoarseStepRad, azimuth * CoarseStepRad));
        for (int refinement = 1; refinement <= Refinements; refinement++)
        {
            double stepRad = CoarseStepRad / (1 << refinement);
            (double phaseRad, double azimuthRad) = best;
            best = Best(
                from phase in Enumerable.Range(-1, 3)
                from azimuth in Enumerable.Range(-1, 3)
                select (phaseRad + phase * stepRad, azimuthRad + azimuth * stepRad));
        }

        return Sun(best);
    }

    /// <summary>The correlation of the fourth roots, which weighs the terminator above the albedo, under the better of two laws.</summary>
    private static double Likeness(List<(Vec3 Normal, double Emission, double Seen)> cells, Vec3 sun)
    {
        double Under(double lunarShare)
        {
            double product = 0, power = 0;
            foreach ((Vec3 normal, double emission, double seen) in cells)
            {
                double brightness = Brightness(normal.Dot(sun), emission, lunarShare);
                product += seen * Math.Sqrt(Math.Sqrt(brightness));
                power += Math.Sqrt(brightness);
            }

            return power > 0 ? product / Math.Sqrt(power) : 0;
        }

        return Math.Max(Under(0.1), Under(0.9));
    }
}
