using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>
/// A frame with what several stages ask of its pixels, each worked out once and only if asked for. The pixels must not change meanwhile.
/// One instance serves one thread.
/// </summary>
internal sealed class ScannedFrame(Frame frame)
{
    private double? skyNoiseDn;

    public Frame Frame => frame;

    public FrameInfo Info { get; init; } = new();

    public CountSummary Counts => field ??= new(frame);

    /// <inheritdoc cref="SkyNoise.Of"/>
    public double SkyNoiseDn => skyNoiseDn ??= SkyNoise.Of(frame);
}
