using Vbn.Core.Settings;
using Vbn.ImageProcessing.Blobs;

namespace Vbn.ImageProcessing;

internal enum DetectionMethod
{
    /// <summary>Niblack's threshold from the whole frame, raised on failure: Andreis et al. (2024).</summary>
    Global,

    /// <summary>Against the local background and noise.</summary>
    Local,

    /// <summary>Niblack's threshold in a sliding window, by OpenCV.</summary>
    Sliding,

    /// <summary>As deep as the local method, but by one quick threshold where the sky is level.</summary>
    Deep,
}

/// <summary>The <c>[detection]</c> table.</summary>
internal sealed record DetectionSettings
{
    /// <summary>By default local for single photographs. For a run of frames it is global, or deep in the precise profile.</summary>
    public DetectionMethod? Method { get; init; }

    /// <summary>Niblack's k: the threshold is the frame's mean plus this many of its deviations.</summary>
    [Within(0.1, 1000)]
    public double ThresholdSigma { get; init; } = 10;

    public CentroidWeighting Weighting { get; init; } = CentroidWeighting.Intensity;

    /// <summary>When the method gives no attitude, try the local one, or after that the global one.</summary>
    public bool Fallback { get; init; } = true;

    [Within(2, 1000)]
    public double LocalThresholdSigma { get; init; } = 5;

    [Within(3, 1001)]
    public int SlidingWindowPx { get; init; } = 51;

    /// <summary>A star adds to its own window's deviation, so this k is lower than the whole frame's.</summary>
    [Within(0.1, 100)]
    public double SlidingThresholdSigma { get; init; } = 4.5;
}
