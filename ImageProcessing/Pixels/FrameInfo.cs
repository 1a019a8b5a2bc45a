using Vbn.Core;

namespace Vbn.ImageProcessing;

/// <summary>What is known of a frame that a detector is given.</summary>
public sealed record FrameInfo
{
    /// <summary>As the set or the command line names it. Empty for a frame that is only in memory.</summary>
    public string File { get; init; } = "";

    /// <summary>The instrument's name. Empty for a photograph.</summary>
    public string Camera { get; init; } = "";

    /// <summary>Mid-exposure, or null if it is not known.</summary>
    public Epoch? Time { get; init; }

    /// <summary>Null if it is not known.</summary>
    public double? ExposureMs { get; init; }
}
