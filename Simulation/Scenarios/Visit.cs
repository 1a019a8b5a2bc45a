using Vbn.Core;
using Vbn.Core.Ephemerides;

namespace Vbn.Simulation.Scenarios;

/// <summary>One time of the schedule, and the beacon that is tracked then.</summary>
/// <param name="ExposureMs">Null for the scenario's own.</param>
/// <param name="RollDeg">The position angle of the image's top. Null for any.</param>
internal sealed record Visit(Epoch Epoch, Body Body, double? ExposureMs = null, double? RollDeg = null)
{
    /// <summary>Empty for a scenario that flies its legs.</summary>
    public static List<Visit> OfPlan(CruiseScenario scenario, Ephemeris ephemeris)
    {
        Body[] known = [.. ephemeris.Beacons, .. Ephemeris.KnownMoons];
        Body Named(string name) => known.First(body => body.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return [.. scenario.PlanRows.Select(row => new Visit(row.Time, Named(row.Body), row.ExposureMs, row.RollDeg))];
    }

    /// <param name="pairs">The beacons that a flight chose on each leg.</param>
    public static List<Visit> OfLegs(CruiseScenario scenario, IEnumerable<IReadOnlyList<Body>> pairs) =>
    [
        .. from leg in scenario.Timeline.Legs().Zip(pairs, (timing, pair) => (Timing: timing, Pair: pair))
           where leg.Pair.Count > 0
           from window in Enumerable.Range(0, 2)
           from epoch in leg.Timing.Timing.Window(scenario.Start.PlusSeconds(leg.Timing.FirstWindowS), window)
           select new Visit(epoch, leg.Pair[window % leg.Pair.Count]),
    ];

    /// <summary>Visits that follow one another with no slew, and no time for one, share a window's pointing error.</summary>
    public static List<List<Visit>> Windows(IEnumerable<Visit> visits, double slewS)
    {
        List<List<Visit>> windows = [];
        foreach (Visit visit in visits)
        {
            if (windows is [.., [.., Visit last]] && visit.SharesPointingWith(last) && visit.Epoch.SecondsSince(last.Epoch) < slewS)
            {
                windows[^1].Add(visit);
            }
            else
            {
                windows.Add([visit]);
            }
        }

        return windows;
    }

    /// <summary>Whether the camera can go on from an earlier visit to this one without a slew.</summary>
    public bool SharesPointingWith(Visit earlier) => (Body, RollDeg) == (earlier.Body, earlier.RollDeg);
}
