using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Light;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>A spot that moved evenly along a line.</summary>
/// <param name="Heading">A unit offset along it.</param>
/// <param name="SigmaPx">Of the spot as the pixels sample it.</param>
internal readonly record struct Trail(Pixel Centre, Pixel Heading, double LengthPx, double SigmaPx)
{
    public double FluxDn { get; init; }

    /// <summary>Of the centre, as the RMS of its two axes.</summary>
    public double ErrorPx { get; init; }

    public Pixel Across => new(-Heading.Y, Heading.X);
}

/// <summary>Measures trailed stars by fitting a Gaussian that is drawn out along a line, on a level of its own.</summary>
internal sealed class TrailFitter(Frame frame, double saturationDn, double skyNoiseDn)
{
    /// <summary>No longer one is sought.</summary>
    public const double LongestPx = 160;

    private const int Along = 0, Sideways = 1, Flux = 2, Level = 3, Length = 4, Width = 5, Tilt = 6, Size = 7;
    private const int MaxIterations = 15;

    /// <summary>A window reaches this many deviations beyond the line, and a pixel more for its level.</summary>
    private const double WindowSigmas = 3;

    /// <summary>A fit counts if its light is this many times its own deviation.</summary>
    private const double LeastSignalSigmas = 6;

    /// <summary>Of a trail from its first guess, as a slope.</summary>
    private const double MostTilt = 0.2;

    private const double FirstSigmaPx = 0.8, LeastSigmaPx = 0.3, LeastLengthPx = 0.3;

    private readonly SpotShape noise = new(FirstSigmaPx, skyNoiseDn);

    /// <summary>A bright star's whole trail, from any place on it. Null if it cannot be fitted.</summary>
    public Trail? Learn(Pixel start)
    {
        Pixel heading = LongAxis(start);
        var guess = new Trail(start, heading, 0, FirstSigmaPx);
        double[] profile = Profile(guess, LongestPx);
        int middle = profile.Length / 2;
        double half = profile.AsSpan(middle - 1, 3).ToArray().Max() / 2;
        int Reach(int step)
        {
            int count = 0;
            while (count < middle && profile[middle + step * (count + 1)] > half)
            {
                count++;
            }

            return count;
        }

        (int ahead, int behind) = (Reach(1), Reach(-1));
        return Fit(guess with { Centre = start + (ahead - behind) / 2.0 * heading, LengthPx = ahead + behind + 1 }, isShapeFree: true);
    }

    /// <summary>
    /// A trail of a known shape, from any place on it, as a threshold may have found only a piece. Null if it cannot be fitted.
    /// </summary>
    public Trail? Measure(Trail guess)
    {
        int count = Math.Max(1, (int)Math.Round(guess.LengthPx));
        double[] profile = Profile(guess, count + 1);
        int best = Enumerable.Range(0, profile.Length - count + 1).MaxBy(first => profile.Skip(first).Take(count).Sum());
        double shiftPx = best + (count - 1) / 2.0 - profile.Length / 2;
        return Fit(guess with { Centre = guess.Centre + shiftPx * guess.Heading }, isShapeFree: false);
    }

    private static double Bell(double sigmas) => Math.Exp(-sigmas * sigmas / 2) / Math.Sqrt(Math.Tau);

    /// <summary>Of the bright pixels about a place.</summary>
    private Pixel LongAxis(Pixel place)
    {
        const double RadiusPx = 10, BrightShare = 0.4;
        List<(double X, double Y, double Value)> pixels = Window(new(place, new(1, 0), 0, 0), RadiusPx, RadiusPx);
        pixels.RemoveAll(pixel => double.Hypot(pixel.X, pixel.Y) > RadiusPx);
        double sky = pixels.Select(pixel => pixel.Value).Median();
        double peak = pixels.Where(pixel => double.Hypot(pixel.X, pixel.Y) < 2).Select(pixel => pixel.Value).DefaultIfEmpty().Max();
        pixels.RemoveAll(pixel => pixel.Value < double.Lerp(sky, peak, BrightShare));
        double angle =
            Math.Atan2(pixels.Sum(pixel => 2 * pixel.X * pixel.Y), pixels.Sum(pixel => pixel.X * pixel.X - pixel.Y * pixel.Y)) / 2;
        return new(Math.Cos(angle), Math.Sin(angle));
    }

    /// <summary>The light above the sky at each whole step along a line, to a reach on either side.</summary>
    private double[] Profile(Trail line, double reachPx)
    {
        double[] sums = new double[2 * (int)reachPx + 1];
        List<double> sky = [];
        List<(double Place, double Weight, double Value)> near = [];
        foreach ((double along, double across, double value) in Window(line, reachPx, WindowSigmas * line.SigmaPx + 2))
        {
            if (Math.Abs(across) > WindowSigmas * line.SigmaPx)
            {
                sky.Add(value);
            }
            else
            {
                near.Add((along + sums.Length / 2, Bell(across / line.SigmaPx), value));
            }
        }

        double level = sky.DefaultIfEmpty().Median();
        foreach ((double place, double weight, double value) in near.Where(pixel => pixel.Place >= 0 && pixel.Place < sums.Length - 1))
        {
            sums[(int)place] += (1 - place % 1) * weight * (value - level);
            sums[(int)place + 1] += place % 1 * weight * (value - level);
        }

        return sums;
    }

    /// <summary>The pixels within some way of a trail's centre, along it and across it.</summary>
    private List<(double Along, double Across, double Value)> Window(Trail trail, double alongPx, double acrossPx)
    {
        List<(double, double, double)> pixels = [];
        (Pixel centre, Pixel heading, _, _) = trail;
        double reachX = Math.Abs(heading.X) * alongPx + Math.Abs(heading.Y) * acrossPx;
        double reachY = Math.Abs(heading.Y) * alongPx + Math.Abs(heading.X) * acrossPx;
        for (int y = Math.Max(0, (int)Math.Ceiling(centre.Y - reachY)); y <= Math.Min(frame.Height - 1, centre.Y + reachY); y++)
        {
            for (int x = Math.Max(0, (int)Math.Ceiling(centre.X - reachX)); x <= Math.Min(frame.Width - 1, centre.X + reachX); x++)
            {
                double along = (x - centre.X) * heading.X + (y - centre.Y) * heading.Y;
                double across = (y - centre.Y) * heading.X - (x - centre.X) * heading.Y;
                if (Math.Abs(along) <= alongPx && Math.Abs(across) <= acrossPx && frame.Value(x, y) is var value && !double.IsNaN(value))
                {
                    pixels.Add((along, across, value));
                }
            }
        }

        return pixels;
    }

    private Trail? Fit(Trail guess, bool isShapeFree)
    {
        double marginPx = WindowSigmas * guess.SigmaPx + 1;
        List<(double Along, double Across, double Value)> window = Window(guess, guess.LengthPx / 2 + marginPx + 1, marginPx);
        if (window.Count <= Size)
        {
            return null;
        }

        // The terms are in the order of their constants, and the place is from the guess.
        double level = window.Select(pixel => pixel.Value).Order().ElementAt(window.Count / 4);
        Span<double> terms = [0, 0, window.Sum(pixel => pixel.Value - level), level, guess.LengthPx, guess.SigmaPx, 0];
        Span<double> memory = stackalloc double[Size * (Size + 1)], row = stackalloc double[Size], change = stackalloc double[Size];
        window.RemoveAll(pixel => pixel.Value >= saturationDn);
        for (int iteration = 0; iteration < MaxIterations && terms[Flux] > 0; iteration++)
        {
            var equations = new NormalEquations(isShapeFree ? Size : Length, memory);
            foreach ((double along, double across, double value) in window)
            {
                double light = Model(terms, along, across, row);
                equations.Add(row, value - terms[Level] - light, 1 / noise.Variance(light));
            }

            if (isShapeFree)
            {
                // A round spot has no heading to find.
                equations.AddPrior(Tilt, -terms[Tilt], MostTilt);
            }

            if (!equations.TrySolve(change))
            {
                return null;
            }

            double ofEndsPx = double.Hypot(change[Length], terms[Length] * change[Tilt]) / 2;
            double stepPx = double.Hypot(double.Hypot(change[Along], change[Sideways]), double.Hypot(ofEndsPx, 2 * change[Width]));
            Spans.AddScaled(terms, Math.Min(1, terms[Width] / stepPx), change);
            terms[Length] = Math.Max(LeastLengthPx, terms[Length]);
            terms[Width] = Math.Max(LeastSigmaPx, terms[Width]);
            double errorPx = Math.Sqrt((equations.Covariance(Along, Along) + equations.Covariance(Sideways, Sideways)) / 2);
            if (iteration > 0 && stepPx < Math.Max(errorPx, 0.01))
            {
                Pixel centre = guess.Centre + terms[Along] * guess.Heading + terms[Sideways] * guess.Across;
                bool isReal = terms[Flux] > LeastSignalSigmas * Math.Sqrt(equations.Covariance(Flux, Flux))
                    && Math.Abs(terms[Sideways]) < marginPx / 2;
                Pixel heading = guess.Heading + terms[Tilt] * guess.Across;
                return isReal
                    ? new(centre, 1 / heading.Length * heading, terms[Length], terms[Width]) { FluxDn = terms[Flux], ErrorPx = errorPx }
                    : null;
            }
        }

        return null;
    }

    /// <summary>The trail's light in a pixel.</summary>
    /// <param name="partials">Is filled with the slopes by each term.</param>
    private static double Model(ReadOnlySpan<double> terms, double along, double across, Span<double> partials)
    {
        (double flux, double length, double sigma) = (terms[Flux], terms[Length], terms[Width]);
        double fromStart = (along - terms[Along] + length / 2) / sigma;
        double fromEnd = (along - terms[Along] - length / 2) / sigma;
        double fromLine = (across - terms[Sideways] - terms[Tilt] * (along - terms[Along])) / sigma;
        (double atStart, double atEnd) = (Bell(fromStart) / sigma, Bell(fromEnd) / sigma);
        double lengthwise = (ErrorFunction.At(fromStart / Math.Sqrt(2)) - ErrorFunction.At(fromEnd / Math.Sqrt(2))) / 2;
        double crosswise = Bell(fromLine) / (sigma * length);
        double light = flux * lengthwise * crosswise;
        partials[Along] = flux * crosswise * (atEnd - atStart);
        partials[Sideways] = light * fromLine / sigma;
        partials[Tilt] = partials[Sideways] * (along - terms[Along]);
        partials[Flux] = lengthwise * crosswise;
        partials[Level] = 1;
        partials[Length] = flux * crosswise * (atStart + atEnd) / 2 - light / length;
        partials[Width] = flux * crosswise * (atEnd * fromEnd - atStart * fromStart) + light * (fromLine * fromLine - 1) / sigma;
        return light;
    }
}
