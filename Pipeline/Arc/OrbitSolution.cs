using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Arc;

/// <summary>A set of readings, fitted. Readings are counted from 0 in time order.</summary>
internal sealed class OrbitSolution(FlightModel model, ArcFit fit, ArcLog log) : IDisposable
{
    private readonly int[] nodeOfReading = [.. log.NodeOfReading];

    public FlightModel Model => model;

    public ArcFit Fit => fit;

    public int Readings => nodeOfReading.Length;

    /// <summary>By reading.</summary>
    public required IReadOnlyList<IInstrument> Instruments { get; init; }

    /// <summary>By reading, from the last time that it was measured.</summary>
    public required List<Account> Accounts { get; init; }

    /// <summary>The readings that are frames, copies too.</summary>
    public IEnumerable<int> FrameReadings => Enumerable.Range(0, Readings).Where(reading => Instruments[reading] is CameraInstrument);

    /// <summary>The readings that repeat an earlier one.</summary>
    public required IReadOnlySet<int> Copies { get; init; }

    /// <summary>The inflations by which the on-board pass recovered. A fit of the whole arc does without them.</summary>
    public IReadOnlyList<Impulse> Recoveries { get; } =
        [.. log.Nodes.Select(node => node.Impulse).OfType<Impulse>().Where(impulse => !model.Impulses.Contains(impulse))];

    /// <summary>False for the on-board pass, and where later passes broke down and left only that.</summary>
    public bool IsWholeArc { get; set; }

    /// <summary>False if later passes were asked for, and did not settle.</summary>
    public bool IsSettled { get; set; } = true;

    /// <summary>The most that <see cref="AllowForCurvature"/> added to a deviation of the position, as a share of it.</summary>
    public double Curvature { get; private set; }

    /// <summary>How far away another orbit ends that fits about as well. Null if none was found.</summary>
    public double? RivalKm { get; set; }

    /// <summary>Widens the covariances of a whole arc that fits by its second-order error. That of a bad fit would mean nothing.</summary>
    public void AllowForCurvature()
    {
        try
        {
            Curvature = IsWholeArc && FitStatistics.Of(fit) is { Used: > 0, IsConsistent: true } ? fit.AllowForCurvature() : 0;
        }
        catch (InputException)
        {
            // One deviation away, the light times reach beyond a kernel.
            Curvature = double.PositiveInfinity;
        }
    }

    public int NodeOf(int reading) => nodeOfReading[reading];

    public IEnumerable<ArcObservation> GatedOf(int reading) =>
        fit.Nodes[nodeOfReading[reading]].Observations.Where(one => one.Observation.IsGated);

    /// <summary>Empty for a reading that is no frame.</summary>
    public IReadOnlyList<Sighting> SightingsOf(int reading) => (Accounts[reading] as FrameResult)?.Sightings ?? [];

    /// <summary>Whether the on-board pass that is the solution recovered just after a reading.</summary>
    public bool RecoveredAfter(int reading) =>
        fit.Nodes.ElementAtOrDefault(nodeOfReading[reading] + 1)?.Impulse is { } impulse && Recoveries.Contains(impulse);

    /// <summary>The gate's verdict on a sighting: on its residual in a fit of the whole arc, and else on its innovation.</summary>
    public InnovationCheck CheckOf(ArcObservation sighting) => IsWholeArc
        ? new(sighting.IsUsed, sighting.ResidualSigmas, sighting.Innovation.NormalisedSquare)
        : sighting.Innovation;

    /// <summary>A frame as the solution leaves it: its attitude from the final state, and each planet used or not.</summary>
    public FrameResult ResultOf(int reading, StarFix? fix)
    {
        InnovationCheck? Judged(IObservation observation) =>
            GatedOf(reading).FirstOrDefault(one => ReferenceEquals(one.Observation, observation)) is { } judged
                ? CheckOf(judged) with { IsAccepted = judged.IsUsed }
                : null;
        List<Sighting> sightings = [.. SightingsOf(reading).Select(sighting => sighting.Judged(Judged))];
        if (fix?.Field is not { } field || Instruments[reading] is not CameraInstrument camera)
        {
            return new(null, sightings);
        }

        return camera.FrontEnd.Pointings.Of(field, BestAt(reading)).ResultWith(sightings, field.Camera);
    }

    public StateSnapshot BestAt(int reading) => IsWholeArc ? fit.Smoothed(NodeOf(reading)) : fit.Filtered(NodeOf(reading));

    public void Dispose() => fit.Dispose();
}
