using Vbn.Core;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;

namespace Vbn.Reports.Failures;

/// <summary>The failures of one case that have one reason.</summary>
/// <param name="number">In the order in which the run's groups were first met.</param>
internal sealed class FailureGroup(int number, FailureReason reason, RunRow example, Fault firstFault, UsualFrames usual)
{
    private readonly Dictionary<FrameMeasure, (double Least, double Most)> ranges = [];
    private RunRow last = example;

    public int Number => number;

    public FailureReason Reason => reason;

    public FailureCause Cause => firstFault.Cause;

    /// <summary>The first.</summary>
    public RunRow Example { get; } = example;

    /// <summary>The example's.</summary>
    public string Message => firstFault.PlainReason;

    public UsualFrames Usual => usual;

    public long Count { get; private set; }

    /// <summary>Null unless every failure is of one body.</summary>
    public Body? Body { get; private set; } = firstFault.Body;

    /// <summary>Its frames follow one another.</summary>
    public bool IsUnbroken { get; private set; } = true;

    public void Add(RunRow row, Fault fault, IEnumerable<FrameMeasure> measures)
    {
        IsUnbroken &= row.Sample == last.Sample && row.Frame.Frame <= last.Frame.Frame + 1;
        last = row;
        Count++;
        Body = fault.Body == Body ? Body : null;
        BodyRow? body = row.Frame.Of(fault.Body);
        foreach (FrameMeasure measure in measures)
        {
            if (measure.Of(row.Frame, body) is { } value)
            {
                (double least, double most) = ranges.GetValueOrDefault(measure, (value, value));
                ranges[measure] = (Math.Min(least, value), Math.Max(most, value));
            }
        }
    }

    /// <summary>Null if none of its frames has that measure.</summary>
    public (double Least, double Most)? RangeOf(FrameMeasure measure) => ranges.TryGetValue(measure, out var range) ? range : null;
}
