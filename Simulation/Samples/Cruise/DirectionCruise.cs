using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>A cruise navigated from measured directions. Every case gets the same ones.</summary>
internal sealed class DirectionCruise(IReadOnlyList<DirectionScenario> cases, SampleContext context) : CruiseSample(cases, context)
{
    private readonly DirectionSensor sensor = new(cases[0].Directions, context.Ephemeris, context.Key);
    private int count;

    protected override IEnumerable<SampleEvent> Track(Body target, Epoch[] epochs) => epochs.Select(stamp =>
    {
        (Epoch epoch, StateVector truth) = TruthAtStamp(stamp);
        DirectionSighting sighting = sensor.See(target, epoch, truth) with { Epoch = stamp };
        DirectionStep[] steps = [.. Navigators.Select((navigator, place) => Timed(place, () => navigator.Process(sighting)))];
        return new DirectionProcessed(count++, sighting, truth, steps) { Manoeuvres = Manoeuvres };
    });
}
