using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;

namespace Vbn.Reports.Failures;

/// <summary>How the frames of one camera look when their stars are identified, from an even sample of them.</summary>
internal sealed class UsualFrames
{
    private const int MostKept = 1000;

    /// <summary>A failed frame stands out only if it is also beyond this share of the solved ones.</summary>
    private const double MostShare = 0.9;

    private static readonly FrameMeasure[] Measures =
    [
        FrameMeasure.Sky, FrameMeasure.Noise, FrameMeasure.SpotWidth, FrameMeasure.SpotLength, FrameMeasure.Specks, FrameMeasure.StarsFound,
    ];

    private readonly List<double?[]> kept = [];
    private readonly Dictionary<FrameMeasure, double[]> sorted = [];
    private long solved, stride = 1;

    public long Sightings { get; private set; }

    public long Rejections { get; private set; }

    public void Add(FrameRow frame)
    {
        Sightings += frame.Bodies.Count(body => body.Measured is not null);
        Rejections += frame.Faults.Count(fault => fault.Cause == FailureCause.BeaconRejected);
        if (!(frame.StarsMatched > 0) || solved++ % stride != 0)
        {
            return;
        }

        kept.Add(Array.ConvertAll(Measures, measure => measure.Of(frame, null)));
        if (kept.Count == MostKept)
        {
            double?[][] everyOther = [.. kept.Where((_, index) => index % 2 == 0)];
            kept.Clear();
            kept.AddRange(everyOther);
            stride *= 2;
        }
    }

    /// <summary>Null if no solved frame has that measure. Ask once all the frames are in.</summary>
    public double? Median(FrameMeasure measure) => Quantile(measure, 0.5);

    /// <summary>Whether a frame's measure is above a limit, and above that of nearly all solved frames.</summary>
    public bool IsAbove(FrameRow frame, FrameMeasure measure, double? limit) =>
        measure.Of(frame, null) is var value && value > limit && value > Quantile(measure, MostShare);

    /// <inheritdoc cref="IsAbove"/>
    public bool IsBelow(FrameRow frame, FrameMeasure measure, double? limit) =>
        measure.Of(frame, null) is var value && value < limit && value < Quantile(measure, 1 - MostShare);

    private double? Quantile(FrameMeasure measure, double share)
    {
        if (!sorted.TryGetValue(measure, out double[]? values))
        {
            int column = Array.IndexOf(Measures, measure);
            values = sorted[measure] = column < 0 ? [] : [.. kept.Select(frame => frame[column]).OfType<double>().Order()];
        }

        return values.Length == 0 ? null : values[(int)Math.Round(share * (values.Length - 1))];
    }
}
