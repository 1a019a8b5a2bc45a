using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;

namespace Vbn.Reports.Failures;

/// <summary>
/// A run's failures, grouped by what they share. It goes through the frames twice: first to learn what is usual, and then to hold each
/// failure against that. It keeps only sums, however many frames there are.
/// </summary>
internal sealed partial class FailureAnalysis
{
    /// <summary>Messages that quote a file or a program could otherwise make a group of each frame.</summary>
    private const int MostMessages = 100;

    /// <summary>Whether these befall a body depends on which it is.</summary>
    private static readonly FailureReason[] OfOneBody =
    [
        FailureReason.Other, FailureReason.MagnitudeLimit, FailureReason.Hidden, FailureReason.NotShown, FailureReason.Blended,
        FailureReason.Ambiguous, FailureReason.Declined, FailureReason.LimbNotFitted, FailureReason.TooFaint, FailureReason.NotDetected,
        FailureReason.UnlikeBody, FailureReason.CentroidOff, FailureReason.ShapeNotFitted,
    ];

    /// <summary>These are told apart by their messages too.</summary>
    private static readonly FailureReason[] OfOneMessage =
    [
        FailureReason.Other, FailureReason.Hidden, FailureReason.Blended, FailureReason.Ambiguous, FailureReason.Declined,
        FailureReason.LimbNotFitted, FailureReason.ShapeNotFitted,
    ];

    private readonly Dictionary<(int Case, string Camera), UsualFrames> usual = [];
    private readonly Dictionary<(int Case, string Camera, FailureCause, FailureReason, Body?, string Message), FailureGroup> groups = [];
    private readonly HashSet<string> messages = [];
    private readonly SuccessTally[] tallies;

    /// <summary>Makes the first pass.</summary>
    public FailureAnalysis(RunRows run)
    {
        Run = run;
        Measures = FrameMeasure.AllFor(run, run.Start ?? run.Rows.Select(row => row.Frame.Time).FirstOrDefault(time => time is not null));
        (double Least, double Most)[] ranges = [.. Measures.Select(_ => (double.PositiveInfinity, double.NegativeInfinity))];
        foreach (RunRow row in run.Rows)
        {
            UsualOf(row).Add(row.Frame);
            BodyRow? lead = row.Frame.Lead;
            for (int index = 0; index < ranges.Length; index++)
            {
                if (Measures[index].Of(row.Frame, lead) is { } value && double.IsFinite(value))
                {
                    ranges[index] = (Math.Min(ranges[index].Least, value), Math.Max(ranges[index].Most, value));
                }
            }
        }

        Present = [.. Measures.Where((_, index) => ranges[index].Least <= ranges[index].Most)];
        tallies =
        [
            .. from one in Measures.Zip(ranges)
               where !one.First.IsResult && one.Second.Least < one.Second.Most
               select new SuccessTally(one.First, one.Second.Least, one.Second.Most, run.Cases.Count),
        ];
    }

    public RunRows Run { get; }

    public IReadOnlyList<FrameMeasure> Measures { get; }

    /// <summary>Those that any frame has.</summary>
    public IReadOnlyList<FrameMeasure> Present { get; }

    public bool HasSeveralCameras => usual.Keys.DistinctBy(key => key.Camera).Count() > 1;

    /// <summary>Case by case, the largest first. Like the next, it is whole once <see cref="Sorted"/> has been gone through.</summary>
    public List<FailureGroup> Groups => [.. groups.Values.OrderBy(group => group.Example.Case).ThenByDescending(group => group.Count)];

    /// <summary>The measures on which success depends, the strongest first.</summary>
    public IEnumerable<SuccessTally> Drivers => tallies.Where(tally => tally.Evidence > 0).OrderByDescending(tally => tally.Evidence);

    /// <summary>Makes the second pass: each frame, with the group of each of its failures. Go through it once.</summary>
    public IEnumerable<(RunRow Row, FailureGroup[] Groups)> Sorted()
    {
        foreach (RunRow row in Run.Rows)
        {
            BodyRow? lead = row.Frame.Lead;
            foreach (SuccessTally tally in tallies)
            {
                if (tally.Measure.Of(row.Frame, lead) is { } value && double.IsFinite(value))
                {
                    tally.Add(row.Case, value, hasFailed: row.Frame.Faults.Count > 0);
                }
            }

            yield return (row, row.Frame.Faults.Count == 0 ? [] : [.. row.Frame.Faults.Select(fault => Add(row, fault))]);
        }
    }

    public FailureWords WordsOf(FailureGroup group) => new(group, Run.IsSimulated, HasSeveralCameras);

    [GeneratedRegex("[0-9]+([.,][0-9]+)*")]
    private static partial Regex Numbers();

    private UsualFrames UsualOf(RunRow row) =>
        usual.TryGetValue((row.Case, row.Frame.Camera), out UsualFrames? known) ? known : usual[(row.Case, row.Frame.Camera)] = new();

    private FailureGroup Add(RunRow row, Fault fault)
    {
        FailureReason reason = new FailureEvidence(UsualOf(row), Run.IsSimulated).Of(row.Frame, fault);
        string message = OfOneMessage.Contains(reason) ? Numbers().Replace(fault.PlainReason, "") : "";
        if (messages.Count < MostMessages)
        {
            messages.Add(message);
        }

        message = messages.Contains(message) ? message : "";

        // A covariance analysis names the target in every failure, even one of the stars.
        fault = fault.Cause is FailureCause.TooFewStars or FailureCause.NoMatch ? fault with { Body = null } : fault;
        var key = (row.Case, row.Frame.Camera, fault.Cause, reason, OfOneBody.Contains(reason) ? fault.Body : null, message);
        if (!groups.TryGetValue(key, out FailureGroup? group))
        {
            group = groups[key] = new(groups.Count, reason, row, fault, UsualOf(row));
        }

        group.Add(row, fault, Measures);
        return group;
    }
}
