using Vbn.Core;
using Vbn.Render.Labels;

namespace Vbn.Simulation.Scoring;

/// <summary>Counts of objects and centroids, over all magnitudes or over some.</summary>
internal sealed class DetectionTally
{
    private double squaresPx2;

    public long Objects { get; private set; }

    public long Found { get; private set; }

    public long FalseAlarms { get; set; }

    public double? Recall => Objects > 0 ? (double)Found / Objects : null;

    public double? Precision => Found + FalseAlarms > 0 ? (double)Found / (Found + FalseAlarms) : null;

    /// <summary>On one axis.</summary>
    public double? RmsPx => Found > 0 ? Math.Sqrt(squaresPx2 / (2 * Found)) : null;

    /// <param name="errorPx">Null if the object was missed.</param>
    public void Add(Pixel? errorPx)
    {
        Objects++;
        Found += errorPx is null ? 0 : 1;
        squaresPx2 += errorPx?.LengthSquared ?? 0;
    }
}

/// <summary>How one detector did on a set.</summary>
internal sealed class DetectionScore
{
    public const double BinMagnitudes = 0.5;

    public DetectionTally All { get; } = new();

    /// <summary>
    /// The objects that every case found. A detector that goes deeper has the larger error in <see cref="All"/> for that alone.
    /// </summary>
    public DetectionTally Common { get; } = new();

    public DetectionTally Bodies { get; } = new();

    /// <summary>By the brighter end of each bin.</summary>
    public SortedDictionary<double, DetectionTally> ByMagnitude { get; } = [];

    public long CosmicRays { get; private set; }

    public long HotPixels { get; private set; }

    /// <param name="isCommon">For each counted object.</param>
    public void Add(FrameTargets targets, FrameMatch match, IReadOnlyList<bool> isCommon)
    {
        foreach ((FrameObject one, Pixel? errorPx, bool isFoundByAll) in targets.Counted.Zip(match.ErrorsPx, isCommon))
        {
            All.Add(errorPx);
            BinOf(one.Magnitude)?.Add(errorPx);
            (isFoundByAll ? Common : null)?.Add(errorPx);
            (one.Kind == ObjectKind.Body ? Bodies : null)?.Add(errorPx);
        }

        foreach (FalseAlarm alarm in match.FalseAlarms)
        {
            All.FalseAlarms++;
            CosmicRays += alarm.Cause == ObjectKind.CosmicRay ? 1 : 0;
            HotPixels += alarm.Cause == ObjectKind.HotPixel ? 1 : 0;
            BinOf(alarm.Magnitude)?.FalseAlarms += 1;
        }
    }

    private DetectionTally? BinOf(double? magnitude)
    {
        if (magnitude is null)
        {
            return null;
        }

        double brighter = BinMagnitudes * Math.Floor(magnitude.Value / BinMagnitudes) + 0.0;
        return ByMagnitude.GetValueOrDefault(brighter) ?? (ByMagnitude[brighter] = new());
    }
}
