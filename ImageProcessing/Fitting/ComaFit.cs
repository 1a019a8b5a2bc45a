using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>How far outwards the wings lie from the core in the corners, by one frame.</summary>
internal sealed record ComaEstimate(double ComaPx, double SigmaPx);

/// <summary>
/// Measures coma from a frame's bright stars. Each is fitted, linearly about its centre, with a core and a wider halo that is free to lie
/// further out. The halos' offsets are then pooled into one that grows in step with the distance from the axis.
/// </summary>
internal sealed class ComaFit(Frame frame, double saturationDn, FieldAxes axes, SpotShape shape)
{
    private const int Level = 0, Core = 1, CoreX = 2, CoreY = 3, CoreWidth = 4, CorePlus = 5, CoreCross = 6, Halo = 7, HaloOutwards = 8;
    private const int Size = 9;

    /// <summary>The wings of fainter stars are lost in the noise. With fewer, their scatter cannot be judged.</summary>
    private const int Stars = 10, FewestStars = 5;

    /// <summary>The halo is this many times as wide as the core. A wider one overstates the offset of Moffat wings.</summary>
    private const double HaloWidths = 2;

    /// <summary>The window reaches this many deviations of the halo. A spot that needs more has no core to speak of.</summary>
    private const double WindowSigmas = 3;
    private const int MaxRadiusPx = 20;

    /// <summary>No other object may lie within this many of the window's radii on the axis, as windows grow towards the corners.</summary>
    private const double ClearWindows = 3;

    /// <summary>A halo that holds less of the light, or stands fewer deviations above the noise, has no place to measure.</summary>
    private const double LeastHaloShare = 0.02, LeastHaloSigmas = 5;

    /// <summary>Two Gaussians fit no real spot exactly, so no frame is trusted further than this.</summary>
    private const double FloorPx = 0.05;

    /// <param name="stars">Brightest first, at their fitted positions.</param>
    /// <param name="all">Every object in the frame. A neighbour's light would pass for a halo that lies to one side.</param>
    /// <returns>Null if the stars are too few, or have no wings.</returns>
    public ComaEstimate? Of(IEnumerable<Centroid> stars, IReadOnlyList<Centroid> all)
    {
        double clearPx = ClearWindows * WindowSigmas * HaloWidths * shape.PixelatedSigmaPx;
        bool IsAlone(Centroid star) => CountWithin(Spans.Of(all), star.Position, clearPx) == 1;
        IEnumerable<Centroid> usable = stars.Where(star => star is { SigmaPx: > 0, IsCut: false } && IsAlone(star));
        StarHalo[] halos = [.. usable.Take(Stars).Select(Fit).OfType<StarHalo>()];
        double haloDn = halos.Sum(star => star.HaloDn);
        double haloShare = haloDn / halos.Sum(star => star.FluxDn);
        bool hasWings = haloShare > LeastHaloShare && haloDn > LeastHaloSigmas * Math.Sqrt(halos.Sum(star => star.HaloVariance));
        if (halos.Length < FewestStars || !hasWings)
        {
            return null;
        }

        // A star's own halo is too noisy to divide by, so each is given the share that they have together.
        double MomentPerPx(StarHalo star) => haloShare * star.FluxDn * star.FieldRadius;
        double information = halos.Sum(star => Math.Pow(MomentPerPx(star), 2) / star.MomentVariance);
        double comaPx = halos.Sum(star => MomentPerPx(star) * star.Moment / star.MomentVariance) / information;
        double misfit = halos.Sum(star => Math.Pow(star.Moment - comaPx * MomentPerPx(star), 2) / star.MomentVariance) / (halos.Length - 1);
        return new(comaPx, double.Hypot(Math.Sqrt(Math.Max(1, misfit) / information), FloorPx));
    }

    private static int CountWithin(ReadOnlySpan<Centroid> all, Pixel place, double radiusPx)
    {
        int count = 0;
        foreach (ref readonly Centroid other in all)
        {
            count += (other.Position - place).LengthSquared < radiusPx * radiusPx ? 1 : 0;
        }

        return count;
    }

    private StarHalo? Fit(Centroid star)
    {
        Pixel field = axes.PlaceOf(star.Position);
        SpotShape local = shape.At(field);
        double haloPx = HaloWidths * local.PixelatedSigmaPx;
        int radiusPx = (int)Math.Ceiling(WindowSigmas * haloPx);
        if (radiusPx > MaxRadiusPx || field == default)
        {
            return null;
        }

        int column = (int)Math.Round(star.Position.X), line = (int)Math.Round(star.Position.Y);
        Box window = new Box(column, line, column, line).Grown(radiusPx, frame);
        Pixel outwards = 1 / field.Length * field;
        Span<double> row = stackalloc double[Size], solution = stackalloc double[Size];
        var equations = new NormalEquations(Size, stackalloc double[Size * (Size + 1)]);
        var columns = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * (window.Right - window.Left + 1)]);
        var lines = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * (window.Bottom - window.Top + 1)]);
        columns.Fill(window.Left - star.Position.X, local.SigmaPx);
        lines.Fill(window.Top - star.Position.Y, local.SigmaPx);
        for (int y = window.Top; y <= window.Bottom; y++)
        {
            double dy = y - star.Position.Y;
            (double down, double downSlope, double downByWidth) = lines[y - window.Top];
            for (int x = window.Left; x <= window.Right; x++)
            {
                double dx = x - star.Position.X;
                (double across, double slope, double byWidth) = columns[x - window.Left];
                row[Level] = 1;
                row[Core] = across * down;
                row[CoreX] = slope * down;
                row[CoreY] = across * downSlope;
                row[CoreWidth] = byWidth * down + across * downByWidth;
                row[CorePlus] = byWidth * down - across * downByWidth;
                row[CoreCross] = slope * downSlope;
                row[Halo] = Math.Exp(-(dx * dx + dy * dy) / (2 * haloPx * haloPx)) / (Math.Tau * haloPx * haloPx);
                row[HaloOutwards] = row[Halo] * (dx * outwards.X + dy * outwards.Y) / (haloPx * haloPx);
                if (frame.Value(x, y) < saturationDn)
                {
                    equations.Add(row, frame.Value(x, y), 1 / local.Variance(star.FluxDn * row[Core]));
                }
            }
        }

        return equations.TrySolve(solution)
            ? new(
                field.Length, solution[Core] + solution[Halo], solution[Halo], equations.Covariance(Halo, Halo), solution[HaloOutwards],
                equations.Covariance(HaloOutwards, HaloOutwards))
            : null;
    }

    /// <param name="Moment">The halo's light times its offset outwards, in DN px.</param>
    private sealed record StarHalo(
        double FieldRadius, double FluxDn, double HaloDn, double HaloVariance, double Moment, double MomentVariance);
}
