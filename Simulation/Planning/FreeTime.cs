using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Planning;

/// <summary>A stretch of time, and what takes it up.</summary>
internal sealed record Stretch(Epoch From, Epoch To, string Name = "")
{
    public double Seconds => To.SecondsSince(From);
}

/// <summary>When the camera may be pointed at a beacon.</summary>
internal static class FreeTime
{
    /// <summary>The thrust arcs, the burns and the user's own busy times, by their starts.</summary>
    public static List<Stretch> Busy(CruiseScenario scenario)
    {
        static Stretch InDays(Epoch origin, double startDays, double days, string name) => new(
            origin.PlusSeconds(startDays * Constants.SecondsPerDay),
            origin.PlusSeconds((startDays + days) * Constants.SecondsPerDay),
            name);

        List<Stretch> busy = [];
        double endDays = scenario.End.SecondsSince(scenario.Start) / Constants.SecondsPerDay;
        foreach ((string name, BusySettings table) in scenario.Plan?.Busy.Entries ?? [])
        {
            for (double days = table.StartDays; days <= endDays; days += table.EveryDays ?? double.PositiveInfinity)
            {
                busy.Add(InDays(scenario.Start, days, table.Days, $"plan.busy.{name}"));
            }
        }

        if (scenario.Flight.Thrust is { } thrust)
        {
            IEnumerable<ThrustArc> firings = thrust.Arcs.Entries.Select(entry => entry.Table).Where(arc => arc.Throttle > 0);
            busy.AddRange(firings.Select(arc => InDays(thrust.Epoch, arc.StartDays, arc.Days, "a thrust arc")));
        }

        IEnumerable<(string Name, Epoch Epoch)> burns = scenario.Flight.Manoeuvres.Entries.Select(entry => (entry.Name, entry.Table.Epoch))
            .Concat(scenario.Transfer?.CorrectionsFrom(scenario.Start).Select(one => (one.Name, one.Epoch)) ?? []);
        busy.AddRange(burns.Select(burn => new Stretch(burn.Epoch, burn.Epoch, $"the burn {burn.Name}")));
        return [.. busy.OrderBy(stretch => stretch.From)];
    }

    /// <summary>Each begins once the camera has slewed from what went before, and ends when it must have slewed back.</summary>
    public static List<Stretch> Before(Epoch end, CruiseScenario scenario)
    {
        List<Stretch> free = [];
        Epoch from = scenario.Start;
        foreach (Stretch busy in Busy(scenario).Where(busy => busy.From < end).Append(new(end, end)))
        {
            if (busy.From > from)
            {
                free.Add(new(from, busy.From));
            }

            Epoch ready = busy.To.PlusSeconds(scenario.Schedule.SlewS);
            from = ready > from ? ready : from;
        }

        return free;
    }
}
