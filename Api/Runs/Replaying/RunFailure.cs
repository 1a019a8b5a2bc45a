using Vbn.Api.Runs.Storing;
using Vbn.Pipeline.Instruments;

namespace Vbn.Api;

/// <summary>A frame that was not solved, or a beacon that was missed, rejected or mistaken.</summary>
public sealed class RunFailure
{
    internal RunFailure(Fault fault) => Fault = fault;

    /// <summary>In a campaign, the case's name. This, the sample and the frame are null in other runs.</summary>
    public string? Case { get; internal init; }

    /// <summary>From 0.</summary>
    public int? Sample { get; internal init; }

    /// <summary>From 0, within the sample.</summary>
    public int? Frame { get; internal init; }

    /// <summary>In a run on images, the image's name. Otherwise null.</summary>
    public string? File { get; internal init; }

    /// <summary>In a run on directions alone, the line of their table. Otherwise null.</summary>
    public int? Line { get; internal init; }

    /// <summary>As in <c>failures.csv</c>, such as <c>too_few_stars</c> or <c>beacon_missed</c>.</summary>
    public string Cause => StoredNames.Causes[Fault.Cause];

    /// <summary>The beacon's name, or null if the whole frame failed.</summary>
    public string? Body => Fault.Body?.Name;

    /// <summary>In words.</summary>
    public string Reason => Fault.Reason;

    internal Fault Fault { get; }
}
