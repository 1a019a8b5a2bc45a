using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Time;
using Vbn.Navigation.Beacons;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Planning;

/// <summary>Finds where a plan, perhaps edited by hand, breaks its scenario's limits. It is flown as it is written all the same.</summary>
internal static class PlanCheck
{
    /// <summary>A time that went through text may be this much off.</summary>
    private const double ToleranceS = 1e-3;

    /// <summary>A whole sentence for each limit that is broken, with the first frame that breaks it.</summary>
    public static IEnumerable<string> Warnings(Campaign campaign) => campaign.Cases
        .SelectMany(one => one.Scenario is CruiseScenario { HasPlan: true } planned ? Warnings(planned, campaign.EphemerisOf(one)) : [])
        .Distinct();

    private static IEnumerable<string> Warnings(CruiseScenario scenario, Ephemeris ephemeris)
    {
        List<Visit> visits = Visit.OfPlan(scenario, ephemeris);
        List<Stretch> busy = FreeTime.Busy(scenario);
        IMotion path = TrueFlight.Nominal(scenario, ephemeris);
        double slewS = scenario.Schedule.SlewS - ToleranceS;
        List<(Visit Visit, string Breach)> breaches = [];
        foreach ((int index, Visit visit) in visits.Index())
        {
            var view = PlanetView.From(ephemeris, visit.Body, visit.Epoch, path.At(visit.Epoch).PositionKm);
            if (view.SunAngle.Degrees < scenario.Beacons.SunExclusionDeg)
            {
                breaches.Add((visit, "is nearer to the Sun than beacons.sun_exclusion_deg"));
            }

            if (index > 0 && !visit.SharesPointingWith(visits[index - 1]) && visit.Epoch.SecondsSince(visits[index - 1].Epoch) < slewS)
            {
                breaches.Add((visit, "leaves less than schedule.slew_s to turn from the frame before"));
            }

            if (busy.Find(one => visit.Epoch > one.From.PlusSeconds(-slewS) && visit.Epoch < one.To.PlusSeconds(slewS)) is { } taken)
            {
                breaches.Add((visit, $"falls within schedule.slew_s of {taken.Name}"));
            }
        }

        IEnumerable<string> ofCount = visits.Count > scenario.Plan?.Frames
            ? [$"The plan has {visits.Count} frames, and plan.frames allows {scenario.Plan.Frames}. All are flown."]
            : [];
        return ofCount.Concat(breaches.GroupBy(one => one.Breach, one => one.Visit).Select(Sentence));
    }

    private static string Sentence(IGrouping<string, Visit> breach)
    {
        Visit first = breach.First();
        string others = breach.Count() > 1 ? $", and so it is for {breach.Count() - 1} more" : "";
        return $"The plan's frame of {first.Body} at {IsoTime.Format(first.Epoch)} {breach.Key}{others}. Move it, or plan again.";
    }
}
