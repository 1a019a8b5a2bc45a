using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Blobs;

internal enum CentroidWeighting
{
    /// <summary>Each pixel's light is weighted by its intensity again, as in Andreis et al. (2024).</summary>
    Intensity,

    /// <summary>The plain centre of gravity.</summary>
    Uniform,
}

/// <summary>Measures a frame's blobs, each in its bounding box with a margin of one pixel.</summary>
/// <param name="values">The frame's true values, perhaps cleaned, or null to measure its counts.</param>
internal sealed class Centroider(Frame frame, float[]? values, CentroidWeighting weighting, double saturationDn)
{
    public const int MaxCentroids = 2000;

    private const int MarginPx = 1;

    /// <summary>A pixel-centred Gaussian of 0.35 px has 0.72 of its light in one pixel.</summary>
    private const double SharpShare = 0.8;
    private const double PlateauShare = 0.9;

    /// <summary>Where the frame's edge is darker than this share of the peak, little light lies beyond it.</summary>
    private const double CutShare = 0.5;

    /// <summary>A streak fills less than this of the square on its length. A disc fills 0.79.</summary>
    private const double StreakFill = 0.35;
    private const int ShortestStreakPx = 7;
    private const double LargestSpotShare = 0.05;

    /// <summary>The ring that is being measured. So one instance serves one thread.</summary>
    private readonly List<double> sky = [];

    /// <summary>It is less likely a star, or less well measured, than the rest.</summary>
    public static bool IsSuspect(Centroid centroid) => centroid.IsSharp || centroid.IsCut || centroid.IsExtended;

    /// <summary>In the order in which to trust them as stars: those that are not suspect first, then by flux.</summary>
    public static List<Centroid> Ranked(IEnumerable<Centroid> centroids)
    {
        Centroid[] all = [.. centroids];
        int[] order = RadixSort.Order(Array.ConvertAll(all, centroid => -centroid.FluxDn));
        RadixSort.Sort<int>(Array.ConvertAll(order, place => IsSuspect(all[place]) ? 1u : 0), order);
        return [.. order.Take(MaxCentroids).Select(place => all[place])];
    }

    /// <summary>In the order of <see cref="Ranked"/>.</summary>
    /// <param name="background">The sky's level, or null to take each blob's from a ring around it.</param>
    public List<Centroid> Measure(List<Blob> blobs, double? background) => Ranked(
        blobs.Select(blob => background is { } level ? Measure(blob, level) : MeasureOnOwnSky(blob))
            .Where(centroid => centroid.FluxDn > 0));

    /// <summary>With the sky taken from a ring around it.</summary>
    public Centroid MeasureOnOwnSky(Blob blob) => Measure(blob, RingMedian(blob.Box.Grown(MarginPx + 1, frame)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Value(int x, int y) => values is null ? frame[x, y] : values[y * frame.Width + x];

    private Centroid Measure(Blob blob, double background)
    {
        Box window = blob.Box.Grown(MarginPx, frame);
        double flux = 0, peak = 0, peakOnEdge = 0, mass = 0, momentX = 0, momentY = 0;
        bool isSaturated = false, isMasked = false;
        for (int y = window.Top; y <= window.Bottom; y++)
        {
            for (int x = window.Left; x <= window.Right; x++)
            {
                double signal = Value(x, y) - background;
                (isMasked, signal) = double.IsNaN(signal) ? (true, 0) : (isMasked, signal);
                double light = double.MaxNative(0, signal), weighted = weighting == CentroidWeighting.Intensity ? light * light : light;
                (flux, peak) = (flux + signal, double.MaxNative(peak, light));
                (mass, momentX, momentY) = (mass + weighted, momentX + weighted * x, momentY + weighted * y);
                peakOnEdge = x == 0 || y == 0 || x == frame.Width - 1 || y == frame.Height - 1 ? Math.Max(peakOnEdge, light) : peakOnEdge;
                isSaturated |= frame.Value(x, y) >= saturationDn;
            }
        }

        int length = blob.Box.LongerSide;
        bool isExtended = length >= ShortestStreakPx
            && (blob.Pixels < StreakFill * length * length || length > Math.Max(4 * ShortestStreakPx, LargestSpotShare * frame.Width));
        return new(
            new(momentX / mass, momentY / mass), Math.Max(flux, peak), isSaturated,
            ThinPlateauLight(blob.Box, background, peak) > SharpShare * flux,
            isMasked || peakOnEdge > CutShare * peak, isExtended);
    }

    /// <summary>The light in the pixels near the peak, if they lie one pixel thick as in a dot or a track. Otherwise 0.</summary>
    private double ThinPlateauLight(Box box, double background, double peak)
    {
        bool IsHigh(int x, int y) => Value(x, y) - background >= PlateauShare * peak;
        double light = 0;
        for (int y = box.Top; y <= box.Bottom; y++)
        {
            for (int x = box.Left; x <= box.Right; x++)
            {
                if (IsHigh(x, y))
                {
                    if (x > box.Left && y > box.Top && IsHigh(x - 1, y) && IsHigh(x, y - 1) && IsHigh(x - 1, y - 1))
                    {
                        return 0;
                    }

                    light += Value(x, y) - background;
                }
            }
        }

        return light;
    }

    private double RingMedian(Box ring)
    {
        sky.Clear();
        for (int y = ring.Top; y <= ring.Bottom; y++)
        {
            for (int x = ring.Left; x <= ring.Right; x += y == ring.Top || y == ring.Bottom ? 1 : Math.Max(1, ring.Right - ring.Left))
            {
                sky.Add(Value(x, y));
            }
        }

        sky.RemoveAll(double.IsNaN);
        sky.Sort();
        return sky.Count == 0 ? double.NaN : (sky[(sky.Count - 1) / 2] + sky[sky.Count / 2]) / 2;
    }
}
