using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>Measures unsaturated spots by fitting a Gaussian, integrated over the pixels, on a level of its own.</summary>
internal sealed class SpotFitter(Frame frame, double saturationDn)
{
    private const int X = 0, Y = 1, Flux = 2, Level = 3, Width = 4;
    private const int MaxRadiusPx = 12;
    private const int StarsForShape = 12;
    private const double FirstSigmaPx = 0.8;

    /// <summary>The median width of the brightest unsaturated stars. Null if too few can be fitted.</summary>
    public SpotShape? Learn(IEnumerable<Centroid> stars)
    {
        var guess = new SpotShape(FirstSigmaPx, SkyNoise.Of(frame));
        Centroid[] bright = [.. stars.Where(star => !star.IsSaturated && !star.IsCut).Take(StarsForShape)];

        // The window follows the width, so a spot far from the guess needs another round.
        for (int round = 0; round < 4; round++)
        {
            double[] widthsPx = [.. bright.Select(star => Fit(star, guess, isWidthFree: true)?.WidthPx).OfType<double>()];
            if (widthsPx.Length < 3)
            {
                return null;
            }

            (int radiusPx, guess) = (RadiusPx(guess.SigmaPx), guess with { SigmaPx = widthsPx.Median() });
            if (RadiusPx(guess.SigmaPx) <= radiusPx)
            {
                break;
            }
        }

        return guess;
    }

    /// <summary>The centroid with its fitted position and that position's deviation, or unchanged if it cannot be fitted.</summary>
    public Centroid Refined(Centroid centroid, SpotShape shape) =>
        !centroid.IsSaturated && !centroid.IsExtended && Fit(centroid, shape, isWidthFree: false) is { } fit
        ? centroid with { Position = fit.Position, SigmaPx = fit.SigmaPx }
        : centroid;

    private static int RadiusPx(double sigmaPx) => Math.Clamp((int)Math.Ceiling(2.5 * sigmaPx), 2, MaxRadiusPx);

    private (Pixel Position, double SigmaPx, double WidthPx)? Fit(Centroid start, SpotShape shape, bool isWidthFree)
    {
        Box window = new Box((int)Math.Round(start.Position.X), (int)Math.Round(start.Position.Y),
            (int)Math.Round(start.Position.X), (int)Math.Round(start.Position.Y))
            .Grown(RadiusPx(shape.SigmaPx), frame);
        int size = isWidthFree ? 5 : 4;
        Span<double> memory = stackalloc double[30], row = stackalloc double[5], change = stackalloc double[5];
        Span<(double Share, double Slope, double ByWidth)> columns = stackalloc (double, double, double)[2 * MaxRadiusPx + 1];
        (Pixel centre, double flux, double level, double widthPx) = (start.Position, start.FluxDn,
            frame.Value(window.Left, window.Top), shape.SigmaPx);
        for (int iteration = 0; iteration < (isWidthFree ? 12 : 5); iteration++)
        {
            var equations = new NormalEquations(size, memory);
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
                    (row[X], row[Y], row[Flux], row[Level]) = (-flux * slope * down, -flux * across * downSlope, across * down, 1);
                    row[Width] = flux * (byWidth * down + across * downByWidth);
                    double light = flux * across * down, residual = frame.Value(x, y) - level - light;
                    if (frame.Value(x, y) < saturationDn && !double.IsNaN(residual))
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
            (centre, flux, level) = (centre + Math.Min(1, widthPx / step.Length) * step, flux + change[Flux], level + change[Level]);
            widthPx *= isWidthFree ? Math.Exp(Math.Clamp(change[Width], -0.3, 0.3)) : 1;
            double sigmaPx = Math.Sqrt((equations.Covariance(X, X) + equations.Covariance(Y, Y)) / 2);
            if (flux <= 0 || (centre - start.Position).Length > 1 + widthPx)
            {
                return null;
            }

            if (iteration > 0 && step.Length < sigmaPx / 2 && Math.Abs(change[Width]) < 0.02)
            {
                return (centre, sigmaPx, widthPx);
            }
        }

        return null;
    }
}
