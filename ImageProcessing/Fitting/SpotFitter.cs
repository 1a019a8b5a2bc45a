using System.Runtime.Intrinsics;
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
        Span<double> memory = stackalloc double[Size * (Size + 1)], change = stackalloc double[Size];
        var across = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * (window.Right - window.Left + 1)]);
        var down = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * (window.Bottom - window.Top + 1)]);
        Pixel centre = start.Position;
        double flux = start.FluxDn, level = frame.Value(window.Left, window.Top), widthPx = shape.SigmaPx;
        for (int iteration = 0; iteration < (isWidthFree ? IterationsAtFreeWidth : IterationsAtFixedWidth); iteration++)
        {
            var equations = new NormalEquations(isWidthFree ? Size : Size - 1, memory);
            across.Fill(window.Left - centre.X, widthPx);
            down.Fill(window.Top - centre.Y, widthPx);
            AddPixels(equations, new(window, across, down, flux, level), shape, isWidthFree);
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

    /// <summary>The first four unknowns are the lanes of a vector, so that a row of the matrix is summed at once.</summary>
    private void AddPixels(NormalEquations equations, in Spot spot, SpotShape shape, bool isWidthFree)
    {
        Vector256<double> withX = default, withY = default, withFlux = default, withLevel = default, withWidth = default;
        Vector256<double> gradient = default;
        double widthSquares = 0, widthGradient = 0;
        ReadOnlySpan<double> shares = spot.Across.Shares, slopes = spot.Across.Slopes[..shares.Length];
        for (int line = 0; line < spot.Down.Shares.Length; line++)
        {
            double down = spot.Down.Shares[line];
            var ofLine = Vector256.Create(-spot.FluxDn * down, -spot.FluxDn * spot.Down.Slopes[line], down, 1);
            for (int column = 0; column < shares.Length; column++)
            {
                double value = frame.Value(spot.Window.Left + column, spot.Window.Top + line);
                double light = spot.FluxDn * down * shares[column];
                double residual = value - spot.LevelDn - light;
                if (!(value < saturationDn) || double.IsNaN(residual))
                {
                    continue;
                }

                double weight = 1 / shape.Variance(light);
                Vector256<double> row = ofLine * Vector256.Create(slopes[column], shares[column], shares[column], 1);
                Vector256<double> weighted = weight * row;
                withX += weighted * Vector256.Shuffle(row, Vector256.Create((long)X));
                withY += weighted * Vector256.Shuffle(row, Vector256.Create((long)Y));
                withFlux += weighted * Vector256.Shuffle(row, Vector256.Create((long)Flux));
                withLevel += weighted;
                gradient += residual * weighted;
                if (isWidthFree)
                {
                    double byWidth = spot.FluxDn * (spot.Across.ByWidth[column] * down + shares[column] * spot.Down.ByWidth[line]);
                    withWidth += byWidth * weighted;
                    widthSquares += weight * byWidth * byWidth;
                    widthGradient += weight * byWidth * residual;
                }
            }
        }

        withX.CopyTo(equations.Row(X));
        withY.CopyTo(equations.Row(Y));
        withFlux.CopyTo(equations.Row(Flux));
        withLevel.CopyTo(equations.Row(Level));
        gradient.CopyTo(equations.Gradient);
        if (isWidthFree)
        {
            withWidth.CopyTo(equations.Row(Width));
            equations[Width, Width] = widthSquares;
            equations.Gradient[Width] = widthGradient;
        }
    }

    /// <summary>A spot as the fit now has it.</summary>
    private readonly ref struct Spot(Box window, PixelShares across, PixelShares down, double fluxDn, double levelDn)
    {
        public Box Window { get; } = window;

        public PixelShares Across { get; } = across;

        public PixelShares Down { get; } = down;

        public double FluxDn { get; } = fluxDn;

        public double LevelDn { get; } = levelDn;
    }
}
