using Vbn.Core;

namespace Vbn.Pipeline.Outcomes;

/// <param name="Case">Its index.</param>
/// <param name="Sample">Null in a batch.</param>
internal readonly record struct RunRow(int Case, int? Sample, FrameRow Frame);

/// <summary>Every frame of a run.</summary>
/// <param name="Cases">Their names. A batch has one, which is empty.</param>
/// <param name="Rows">They can be gone through again and again, and a campaign's are not held in memory.</param>
internal sealed record RunRows(IReadOnlyList<string> Cases, IEnumerable<RunRow> Rows)
{
    /// <summary>The truth is known.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>From which days are counted. Null for the time of the first frame that has one.</summary>
    public Epoch? Start { get; init; }

    /// <summary>The keys that <c>[random]</c> draws in any case.</summary>
    public IReadOnlyList<string> Drawn { get; init; } = [];

    public static RunRows OfBatch(IEnumerable<FrameRow> frames) => new([""], frames.Select(frame => new RunRow(0, null, frame)));
}
