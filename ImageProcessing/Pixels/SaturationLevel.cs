using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>The true value from which a frame's pixels count as saturated.</summary>
internal static class SaturationLevel
{
    /// <summary>Compression and flat-fielding roughen the plateau, so an unknown level is put just under the brightest pixel.</summary>
    private const double PlateauShare = 0.95;

    /// <summary>So many pixels of just the same value are no coincidence of unsaturated stars.</summary>
    private const int PlateauPixels = 4;

    /// <summary>Taking off the sky leaves the plateau above this share of the camera's level.</summary>
    private const double LoweredShare = 0.5;

    /// <summary>Taking off a dark frame leaves it above the first share of that level, and within the second of its own top.</summary>
    private const double DarkSubtractedShare = 0.9, RoughPlateauShare = 0.99;

    /// <summary>
    /// Flat-fielding may lower it to this share. Leaving out a bright pixel costs a fit little, but a clipped one biases it.
    /// </summary>
    private const double FlatFieldedShare = 0.75;

    /// <summary>Flat-fielding may raise it by this factor. A frame that goes higher is in other units.</summary>
    private const double RaisedFactor = 1.5;

    /// <summary>A sky within this many deviations of zero has been taken off.</summary>
    private const double SubtractedSkySigmas = 2;

    /// <param name="known">
    /// The camera's highest count. It is not used for a frame that shows its plateau elsewhere, as one does whose sky was taken off or
    /// whose counts were scaled.
    /// </param>
    public static double Of(ScannedFrame scanned, double? known)
    {
        Frame frame = scanned.Frame;
        double brightest = frame.Exact is { } values ? Ranks.Highest(values) : scanned.Counts.Highest;
        double underBrightest = frame.Exact is null ? Math.Floor(PlateauShare * brightest) : PlateauShare * brightest;
        if (known is not { } level || brightest > RaisedFactor * level)
        {
            return underBrightest;
        }

        if (brightest == level)
        {
            return level;
        }

        if (frame.Exact is null)
        {
            return brightest < level && HasLoweredPlateau(scanned.Counts, brightest, level) ? underBrightest : level;
        }

        if (brightest <= 1 || frame.Exact.AsSpan().Count((float)brightest) >= PlateauPixels)
        {
            return Math.Min(level, underBrightest);
        }

        // Counts that are no longer whole have been through a flat field or a dark frame, so each source has a plateau of its own.
        if (!double.IsInteger(brightest) && brightest > FlatFieldedShare * level)
        {
            return FlatFieldedShare * Math.Min(level, brightest);
        }

        bool isSkySubtracted = Math.Abs(SkyNoise.Median(frame)) < SubtractedSkySigmas * scanned.SkyNoiseDn;
        bool isLowered = isSkySubtracted ? brightest > LoweredShare * level : brightest > DarkSubtractedShare * level;
        return isLowered ? Math.Min(level, underBrightest) : level;
    }

    /// <summary>Taking off a constant leaves the plateau flat. Taking off a dark frame leaves it rough, but hardly lower.</summary>
    private static bool HasLoweredPlateau(CountSummary counts, double brightest, double level)
    {
        if (brightest <= LoweredShare * level)
        {
            return false;
        }

        ushort lowest = (ushort)(brightest > DarkSubtractedShare * level ? RoughPlateauShare * brightest : brightest);
        int pixel = -1;
        for (int found = 0; found < PlateauPixels; found++)
        {
            pixel = counts.NextAtLeast(lowest, pixel + 1);
            if (pixel < 0)
            {
                return false;
            }
        }

        return true;
    }
}
