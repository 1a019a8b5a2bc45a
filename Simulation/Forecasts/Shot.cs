using Vbn.Core;

namespace Vbn.Simulation;

/// <summary>One frame, or one measured direction, that is to be taken.</summary>
/// <param name="ExposureMs">Null for the scenario's own.</param>
/// <param name="RollDeg">The position angle of the image's top. Null for any.</param>
internal sealed record Shot(Epoch Epoch, Body Body, double? ExposureMs = null, double? RollDeg = null)
{
    /// <summary>Empty for a scenario that flies its legs.</summary>
    public static List<Shot> OfPlan(ICruiseScenario scenario, Ephemeris ephemeris)
    {
        Body[] known = [.. ephemeris.Beacons, .. Ephemeris.KnownMoons];
        Body Named(string name) => known.First(body => body.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        IEnumerable<PlanRow> rows = (scenario as ImageScenario)?.PlanRows ?? [];
        return [.. rows.Select(row => new Shot(row.Time, Named(row.Body), row.ExposureMs, row.RollDeg))];
    }

    /// <param name="pairs">The beacons that a flight chose on each leg.</param>
    public static List<Shot> OfLegs(ICruiseScenario scenario, IEnumerable<IReadOnlyList<Body>> pairs) =>
    [
        .. from leg in scenario.Timeline.Legs().Zip(pairs, (timing, pair) => (Timing: timing, Pair: pair))
           where leg.Pair.Count > 0
           from window in Enumerable.Range(0, 2)
           from epoch in leg.Timing.Timing.Window(scenario.Start.PlusSeconds(leg.Timing.FirstWindowS), window)
           select new Shot(epoch, leg.Pair[window % leg.Pair.Count]),
    ];

    /// <summary>Whether the camera can go on from an earlier shot to this one without a slew.</summary>
    public bool SharesPointingWith(Shot earlier) => (Body, RollDeg) == (earlier.Body, earlier.RollDeg);
}
