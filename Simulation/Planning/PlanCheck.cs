using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Simulation;

/// <summary>Finds where a plan, perhaps edited by hand, breaks its scenario's limits. It is flown as it is written all the same.</summary>
internal static class PlanCheck
{
    /// <summary>A time that went through text may be this much off.</summary>
    private const double ToleranceS = 1e-3;

    /// <summary>A whole sentence for each limit that is broken, with the first frame that breaks it.</summary>
    public static IEnumerable<string> Warnings(Campaign campaign) => campaign.Cases.Select(one => one.Scenario).OfType<ImageScenario>()
        .Where(scenario => scenario.HasPlan).SelectMany(scenario => Warnings(scenario, campaign.Ephemeris)).Distinct();

    private static IEnumerable<string> Warnings(ImageScenario scenario, Ephemeris ephemeris)
    {
        List<Shot> shots = Shot.OfPlan(scenario, ephemeris);
        List<Stretch> busy = FreeTime.Busy(scenario);
        IMotion path = TrueTrajectory.Of(scenario, ephemeris, new(scenario.Seed) { IsErrorFree = true });
        double slewS = scenario.Schedule.SlewS - ToleranceS;
        List<(Shot Shot, string Breach)> breaches = [];
        foreach ((int index, Shot shot) in shots.Index())
        {
            var view = PlanetView.From(ephemeris, shot.Body, shot.Epoch, path.At(shot.Epoch).PositionKm);
            if (view.SunAngle.Degrees < scenario.Beacons.SunExclusionDeg)
            {
                breaches.Add((shot, "is nearer to the Sun than beacons.sun_exclusion_deg"));
            }

            if (index > 0 && !shot.SharesPointingWith(shots[index - 1]) && shot.Epoch.SecondsSince(shots[index - 1].Epoch) < slewS)
            {
                breaches.Add((shot, "leaves less than schedule.slew_s to turn from the frame before"));
            }

            if (busy.Find(one => shot.Epoch > one.From.PlusSeconds(-slewS) && shot.Epoch < one.To.PlusSeconds(slewS)) is { } taken)
            {
                breaches.Add((shot, $"falls within schedule.slew_s of {taken.Name}"));
            }
        }

        IEnumerable<string> ofCount = shots.Count > scenario.Plan?.Frames
            ? [$"The plan has {shots.Count} frames, and plan.frames allows {scenario.Plan.Frames}. All are flown."]
            : [];
        return ofCount.Concat(breaches.GroupBy(one => one.Breach, one => one.Shot).Select(Sentence));
    }

    private static string Sentence(IGrouping<string, Shot> breach)
    {
        Shot first = breach.First();
        string others = breach.Count() > 1 ? $", and so it is for {breach.Count() - 1} more" : "";
        return $"The plan's frame of {first.Body} at {IsoTime.Format(first.Epoch)} {breach.Key}{others}. Move it, or plan again.";
    }
}
