using System.Numerics;
using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>The true value from which a frame's pixels count as saturated.</summary>
internal static class SaturationLevel
{
    /// <summary>Compression and flat-fielding roughen the plateau, so an unknown level is put just under the brightest pixel.</summary>
    private const double PlateauShare = 0.95;

    /// <summary>So many pixels of just the same value are no coincidence of unsaturated stars.</summary>
    private const int PlateauPixels = 4;

    /// <summary>Taking off the sky leaves the plateau above this share of the camera's level.</summary>
    private const double LoweredShare = 0.5;

    /// <summary>Flat-fielding may raise it by this factor. A frame that goes higher is in other units.</summary>
    private const double RaisedFactor = 1.5;

    /// <summary>A sky within this many deviations of zero has been taken off.</summary>
    private const double SubtractedSkySigmas = 2;

    /// <param name="known">
    /// The camera's highest count. It is not used for a frame that shows its plateau elsewhere, as one does whose sky was taken off or
    /// whose counts were scaled.
    /// </param>
    public static double Of(Frame frame, double? known)
    {
        double brightest = Brightest(frame);
        double underBrightest = frame.Exact is null ? Math.Floor(PlateauShare * brightest) : PlateauShare * brightest;
        if (known is not { } level)
        {
            return underBrightest;
        }

        if (brightest >= level)
        {
            return brightest <= RaisedFactor * level ? level : underBrightest;
        }

        bool isNearLevel = brightest > LoweredShare * level;
        if (frame.Exact is null)
        {
            return isNearLevel && frame.Pixels.AsSpan().Count((ushort)brightest) >= PlateauPixels ? brightest : level;
        }

        bool hasPlateau = frame.Exact.AsSpan().Count((float)brightest) >= PlateauPixels;
        bool isSkySubtracted = Math.Abs(SkyNoise.Median(frame)) < SubtractedSkySigmas * SkyNoise.Of(frame);
        bool isScaledToOne = brightest <= 1;
        return hasPlateau || isScaledToOne || (isNearLevel && isSkySubtracted) ? underBrightest : level;
    }

    private static double Brightest(Frame frame)
    {
        if (frame.Exact is { } values)
        {
            float most = float.MinValue;
            foreach (float value in values)
            {
                most = value > most ? value : most;
            }

            return most;
        }

        ReadOnlySpan<ushort> counts = frame.Pixels;
        Vector<ushort> lanes = default;
        for (; counts.Length >= Vector<ushort>.Count; counts = counts[Vector<ushort>.Count..])
        {
            lanes = Vector.Max(lanes, new(counts));
        }

        ushort highest = 0;
        for (int lane = 0; lane < Vector<ushort>.Count; lane++)
        {
            highest = Math.Max(highest, Math.Max(lanes[lane], lane < counts.Length ? counts[lane] : default));
        }

        return highest;
    }
}
