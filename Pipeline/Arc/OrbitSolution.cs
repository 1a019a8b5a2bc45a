using Vbn.Core;
using Vbn.Navigation;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>What the front end made of one frame.</summary>
/// <param name="HasAttitude">Else no planet could be sought.</param>
/// <param name="HasBrightStray">A spike as bright as a planet was left unexplained.</param>
internal sealed record FrameFindings(bool HasAttitude, IReadOnlyList<Sighting> Sightings, bool HasBrightStray)
{
    public static FrameFindings Of(NavigationStep step) => new(step.Attitude is not null, step.Sightings, step.HasBrightStray);
}

/// <summary>A set of readings, fitted. Readings are counted from 0 in time order.</summary>
internal sealed class OrbitSolution(FlightModel model, ArcFit fit, ArcLog log, Dictionary<int, FrameFindings> frames) : IDisposable
{
    private readonly int[] nodeOfReading = [.. log.NodeOfReading];

    public FlightModel Model => model;

    public ArcFit Fit => fit;

    public int Readings => nodeOfReading.Length;

    /// <summary>By reading. A direction has none.</summary>
    public Dictionary<int, FrameFindings> Frames => frames;

    /// <summary>The readings that repeat an earlier one.</summary>
    public required IReadOnlySet<int> Copies { get; init; }

    /// <summary>The inflations by which the on-board pass recovered. A fit of the whole arc does without them.</summary>
    public IReadOnlyList<Impulse> Recoveries { get; } =
        [.. log.Nodes.Select(node => node.Impulse).OfType<Impulse>().Where(impulse => !model.Impulses.Contains(impulse))];

    /// <summary>False for the on-board pass, and where later passes broke down and left only that.</summary>
    public bool IsWholeArc { get; set; }

    /// <summary>False if later passes were asked for, and did not settle.</summary>
    public bool IsSettled { get; set; } = true;

    public int NodeOf(int reading) => nodeOfReading[reading];

    public IEnumerable<ArcObservation> SightingsOf(int reading) =>
        fit.Nodes[nodeOfReading[reading]].Observations.Where(one => one.Observation is ISighting);

    /// <summary>Whether the on-board pass that is the solution recovered just after a reading.</summary>
    public bool RecoveredAfter(int reading) =>
        fit.Nodes.ElementAtOrDefault(nodeOfReading[reading] + 1)?.Impulse is { } impulse && Recoveries.Contains(impulse);

    /// <summary>The gate's verdict on a sighting: on its residual in a fit of the whole arc, and else on its innovation.</summary>
    public InnovationCheck CheckOf(ArcObservation sighting) => IsWholeArc
        ? new(sighting.IsUsed, sighting.ResidualSigmas, sighting.Innovation.NormalisedSquare)
        : sighting.Innovation;

    /// <summary>A frame as the solution leaves it: its attitude from the final state, and each planet used or not.</summary>
    public NavigationStep StepOf(int reading, StarFix? fix)
    {
        StateSnapshot filtered = fit.Filtered(NodeOf(reading));
        StateSnapshot best = IsWholeArc ? fit.Smoothed(NodeOf(reading)) : filtered;
        List<Sighting> sightings = [];
        foreach (Sighting sighting in frames[reading].Sightings)
        {
            ArcObservation? judged = SightingsOf(reading).FirstOrDefault(one => ReferenceEquals(one.Observation, sighting.Observation));
            sightings.Add(judged is null
                ? sighting
                : sighting with { Status = judged.IsUsed ? BeaconStatus.Ok : BeaconStatus.Rejected, Check = CheckOf(judged) });
        }

        if (fix?.Field is not { } field || model.Survey is not { } survey)
        {
            return new(null, sightings, filtered.Orbit);
        }

        (AttitudeFit attitude, CameraModel camera) = survey.Pointings.Of(field, best).Reported(field.Camera);
        return new(attitude, sightings, filtered.Orbit) { Camera = camera };
    }

    public void Dispose() => fit.Dispose();
}
