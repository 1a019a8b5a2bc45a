using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>Measures unsaturated spots by fitting a Gaussian, integrated over the pixels, on a level of its own.</summary>
internal sealed class SpotFitter(Frame frame, double saturationDn, FieldAxes axes)
{
    private const int X = 0, Y = 1, Flux = 2, Level = 3, Width = 4, Size = 5;

    /// <summary>A window reaches this many deviations, for 96% of the light, within limits that keep it fittable and cheap.</summary>
    private const double WindowSigmas = 2.5;
    private const int MinRadiusPx = 2, MaxRadiusPx = 12;

    /// <summary>Fainter stars say little of the width. Fewer than these give no median, and no trend across the field.</summary>
    private const int StarsForShape = 24, FewestForWidth = 3, FewestForWidening = 16;

    /// <summary>Between the sharpest and the softest spots that are usual. Each round can about double the window.</summary>
    private const double FirstSigmaPx = 0.8;
    private const int MaxRounds = 4;

    /// <summary>Only stars this far apart in the square of the field radius give a slope.</summary>
    private const double LeastBaseline = 0.1;

    /// <summary>A trend that halves the width in the corners, or triples it, comes from stars that are not points.</summary>
    private const double LeastWidening = -0.5, MostWidening = 2;

    /// <summary>A fit that has not settled by then is of a blend or of noise. A free width takes longer.</summary>
    private const int IterationsAtFixedWidth = 5, IterationsAtFreeWidth = 12;

    /// <summary>In ln σ: the longest step for which the linearisation holds, and one that no longer matters.</summary>
    private const double MaxWidthStep = 0.3, SettledWidthStep = 0.02;

    /// <summary>The width of the brightest unsaturated stars, and how it grows across the field. Null if too few can be fitted.</summary>
    public SpotShape? Learn(IEnumerable<Centroid> stars, double skyNoiseDn)
    {
        var guess = new SpotShape(FirstSigmaPx, skyNoiseDn);
        Centroid[] bright = [.. stars.Where(star => !star.IsSaturated && !star.IsCut).Take(StarsForShape)];
        List<(double RadiusSquared, double WidthPx)> widths = [];

        // The window follows the width, so a spot far from the guess needs another round.
        for (int round = 0; round < MaxRounds; round++)
        {
            widths.Clear();
            foreach (Centroid star in bright)
            {
                if (Fit(star, guess, isWidthFree: true) is { } fit)
                {
                    widths.Add((axes.PlaceOf(star.Position).LengthSquared, fit.WidthPx));
                }
            }

            if (widths.Count < FewestForWidth)
            {
                return null;
            }

            int usedRadiusPx = RadiusPx(guess.SigmaPx);
            guess = guess with { SigmaPx = widths.Select(star => star.WidthPx).Median() };
            if (RadiusPx(guess.SigmaPx) <= usedRadiusPx)
            {
                break;
            }
        }

        return WithWidening(guess, widths);
    }

    /// <summary>The centroid with its fitted position and that position's deviation, or unchanged if it cannot be fitted.</summary>
    public Centroid Refined(Centroid centroid, SpotShape shape)
    {
        if (centroid.IsSaturated || centroid.IsExtended)
        {
            return centroid;
        }

        return Fit(centroid, shape.At(axes.PlaceOf(centroid.Position)), isWidthFree: false) is { } fit
            ? centroid with { Position = fit.Position, SigmaPx = fit.SigmaPx }
            : centroid;
    }

    /// <summary>Theil and Sen's line, the median of the slopes between pairs, which a double star does not tilt.</summary>
    private static SpotShape WithWidening(SpotShape uniform, List<(double RadiusSquared, double WidthPx)> widths)
    {
        double[] slopes =
        [
            .. from inner in widths
               from outer in widths
               where outer.RadiusSquared - inner.RadiusSquared > LeastBaseline
               select (outer.WidthPx - inner.WidthPx) / (outer.RadiusSquared - inner.RadiusSquared),
        ];
        if (widths.Count < FewestForWidening || slopes.Length < widths.Count)
        {
            return uniform;
        }

        double slopePx = slopes.Median();
        double onAxisPx = widths.Select(star => star.WidthPx - slopePx * star.RadiusSquared).Median();
        double widening = slopePx / onAxisPx;
        bool isPlausible = onAxisPx > 0 && widening is > LeastWidening and < MostWidening;
        return isPlausible ? new(onAxisPx, uniform.NoiseDn, widening) : uniform;
    }

    private static int RadiusPx(double sigmaPx) => Math.Clamp((int)Math.Ceiling(WindowSigmas * sigmaPx), MinRadiusPx, MaxRadiusPx);

    private (Pixel Position, double SigmaPx, double WidthPx)? Fit(Centroid start, SpotShape shape, bool isWidthFree)
    {
        int column = (int)Math.Round(start.Position.X), line = (int)Math.Round(start.Position.Y);
        Box window = new Box(column, line, column, line).Grown(RadiusPx(shape.SigmaPx), frame);
        Span<double> memory = stackalloc double[Size * (Size + 1)], row = stackalloc double[Size], change = stackalloc double[Size];
        Span<(double Share, double Slope, double ByWidth)> columns = stackalloc (double, double, double)[2 * MaxRadiusPx + 1];
        Pixel centre = start.Position;
        double flux = start.FluxDn, level = frame.Value(window.Left, window.Top), widthPx = shape.SigmaPx;
        for (int iteration = 0; iteration < (isWidthFree ? IterationsAtFreeWidth : IterationsAtFixedWidth); iteration++)
        {
            var equations = new NormalEquations(isWidthFree ? Size : Size - 1, memory);
            for (int x = window.Left; x <= window.Right; x++)
            {
                columns[x - window.Left] = SpotShape.InPixel(x - centre.X, widthPx);
            }

            for (int y = window.Top; y <= window.Bottom; y++)
            {
                (double down, double downSlope, double downByWidth) = SpotShape.InPixel(y - centre.Y, widthPx);
                for (int x = window.Left; x <= window.Right; x++)
                {
                    (double across, double slope, double byWidth) = columns[x - window.Left];
                    row[X] = -flux * slope * down;
                    row[Y] = -flux * across * downSlope;
                    row[Flux] = across * down;
                    row[Level] = 1;
                    row[Width] = flux * (byWidth * down + across * downByWidth);
                    double value = frame.Value(x, y);
                    double light = flux * across * down, residual = value - level - light;
                    if (value < saturationDn && !double.IsNaN(residual))
                    {
                        equations.Add(row, residual, 1 / shape.Variance(light));
                    }
                }
            }

            if (!equations.TrySolve(change))
            {
                return null;
            }

            var step = new Pixel(change[X], change[Y]);
            centre += Math.Min(1, widthPx / step.Length) * step;
            flux += change[Flux];
            level += change[Level];
            widthPx *= isWidthFree ? Math.Exp(Math.Clamp(change[Width], -MaxWidthStep, MaxWidthStep)) : 1;
            bool hasLeftItsSpot = (centre - start.Position).Length > 1 + widthPx;
            if (flux <= 0 || hasLeftItsSpot)
            {
                return null;
            }

            if (iteration == 0 || !(Math.Abs(change[Width]) < SettledWidthStep))
            {
                continue;
            }

            double sigmaPx = Math.Sqrt((equations.Covariance(X, X) + equations.Covariance(Y, Y)) / 2);
            if (step.Length < sigmaPx / 2)
            {
                return (centre, sigmaPx, widthPx);
            }
        }

        return null;
    }
}
