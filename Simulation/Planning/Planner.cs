using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Planning;

/// <param name="Visits">In time order. Fewer than were wanted if the free time holds no more.</param>
/// <param name="GoalCovariance">In km², by the planner's own model, which takes the camera as calibrated.</param>
internal sealed record ObservationPlan(IReadOnlyList<Visit> Visits, int FramesWanted, PlanGoal Goal, Matrix<double> GoalCovariance);

/// <summary>
/// Chooses when to look and at what. A few frames are spread evenly, so that the orbit is never lost. The rest are added in rounds, each
/// where it lowers the goal's variance most. The albedo's turning terms are in the state, so that spreads them over a planet's rotation.
/// </summary>
internal sealed class Planner(CruiseScenario scenario, Ephemeris ephemeris, CameraStore cameras)
{
    /// <summary>Each round values every option again, which takes a pass of the smoother. So their number sets the time.</summary>
    private const int Rounds = 30;

    /// <summary>Neighbours tell much the same, so one round's frames of a body lie this many opportunities apart.</summary>
    private const int LeastSpacing = 5;

    /// <summary>By default there are this many even fixes of two beacons, or as many as take this share of the frames.</summary>
    private const int UsualFixes = 20;
    private const double FixesShare = 0.25;

    private readonly PlanSettings settings = scenario.Plan ?? new();

    private PlanGoal Goal => settings.Minimise ?? (scenario.Transfer is null ? PlanGoal.End : PlanGoal.Arrival);

    private int Frames => settings.Frames ?? (int)Math.Min(scenario.Timeline.Frames, PlanSettings.MaxFrames);

    public ObservationPlan Plan()
    {
        if (scenario.Transfer?.Rendezvous is not null)
        {
            throw new InputException($"{scenario.Name}: a rendezvous has no fixed path to plan along. Give it [schedule.phases] instead.");
        }

        var flight = new NominalFlight(scenario, ephemeris);
        Epoch end = PlanGoals.LastUsefulTime(Goal, scenario);
        List<Opportunity> whole = new OpportunitySurvey(scenario, flight, cameras).Until(end);
        RequireOptions(whole);
        Matrix<double> goal = PlanGoals.Slopes(Goal, scenario, flight);
        int[] columns = ColumnsThatMatter(flight.Layout, whole, goal);
        List<Opportunity> opportunities = whole.ConvertAll(opportunity => opportunity.Keeping(columns));
        Matrix<double> wholePrior = flight.Prior;
        var prior = Matrix<double>.Build.Dense(columns.Length, columns.Length, (row, column) => wholePrior[columns[row], columns[column]]);
        var worth = new FrameWorth(opportunities, prior, Matrix<double>.Build.DenseOfColumnVectors(columns.Select(goal.Column)));

        List<Visit> ofFlyby = Goal == PlanGoal.Arrival && scenario.Transfer is { } transfer
            ? FlybyVisits.Of(scenario, transfer.AimIn(ephemeris).Body, flight, Frames)
            : [];
        int left = Frames - ofFlyby.Count - AddFixes(opportunities, end, Frames - ofFlyby.Count);
        int perRound = (left + Rounds - 1) / Rounds;
        while (left > 0)
        {
            int added = AddBest(opportunities, worth.OfEachOption(), Math.Min(left, perRound));
            left = added == 0 ? 0 : left - added;
        }

        return new([.. VisitsOf(opportunities), .. ofFlyby], Frames, Goal, worth.GoalCovariance());
    }

    private void RequireOptions(List<Opportunity> opportunities)
    {
        if (opportunities.Count == 1)
        {
            throw new InputException(
                $"{scenario.Name}: the camera is never free for as long as schedule.slew_s. Check it, and [plan.busy].");
        }

        if (opportunities.All(opportunity => opportunity.Options.Count == 0))
        {
            throw new InputException(
                $"{scenario.Name}: no beacon can be measured while the camera is free. Check [beacons], and the exposures in [plan].");
        }
    }

    /// <summary>
    /// Those that move the orbit or the goal, or that some sighting sees. The stars calibrate the camera, and a change of roll averages
    /// away what is fixed in it, so those blocks are left out.
    /// </summary>
    private int[] ColumnsThatMatter(StateLayout layout, List<Opportunity> opportunities, Matrix<double> goal)
    {
        string[] averaged = settings.Rolls > 1 ? [SpotError.OffsetFamily] : [];
        string[] calibrated = [Lens.Family, Alignment.Family, SpotError.ComaFamily, .. averaged];
        bool Matters(int column) => goal.ColumnSpan(column).ContainsAnyExcept(0) || opportunities.Any(opportunity =>
            opportunity.Transition.ColumnSpan(column).Count(0) < layout.Size - 1
            || opportunity.Options.Any(option => option.Jacobian.ColumnSpan(column).ContainsAnyExcept(0)));
        bool IsCalibrated(int column) => calibrated.Any(layout.Components[column].Block.BelongsTo);
        return [.. Enumerable.Range(0, layout.Size).Where(column => !IsCalibrated(column) && Matters(column))];
    }

    /// <summary>At even times, a frame of each of the two beacons that triangulate best, as soon as there is room.</summary>
    /// <returns>How many frames that took.</returns>
    private int AddFixes(List<Opportunity> opportunities, Epoch end, int frames)
    {
        double spanS = end.SecondsSince(scenario.Start);
        int fixes = settings.MaxGapDays is { } days
            ? (int)Math.Ceiling(spanS / (days * Constants.SecondsPerDay))
            : Math.Min(UsualFixes, (int)(FixesShare * Frames / 2));
        if (2 * fixes > frames)
        {
            throw new InputException(
                $"{scenario.Name}: plan.max_gap_days takes {2 * fixes} frames, and plan.frames is {Frames}. Raise one.");
        }

        int added = 0;
        for (int fix = 0; fix < fixes; fix++)
        {
            Epoch due = scenario.Start.PlusSeconds(spanS * fix / fixes), next = scenario.Start.PlusSeconds(spanS * (fix + 1) / fixes);
            List<Opportunity> open = opportunities.FindAll(one => one.Time.From >= due && one.Time.From < next && one.Options.Count > 0);
            PlanetView[] beacons = [.. open.Take(1).SelectMany(first => first.Options).Select(option => option.Beacon)];
            foreach (Body body in BeaconSelection.Best(beacons, (first, second) => BeaconSelection.Merit(beacons[first], beacons[second])))
            {
                Option? soonest = open
                    .SelectMany(one => one.Options.Where(option => option.Beacon.Body == body && one.HasRoomFor(option, scenario.Schedule)))
                    .FirstOrDefault();
                soonest?.Frames += 1;
                added += soonest is null ? 0 : 1;
            }
        }

        return added;
    }

    /// <returns>How many frames there was room for.</returns>
    private int AddBest(List<Opportunity> opportunities, List<Worth> worths, int count)
    {
        List<Worth> chosen = [];
        foreach (Worth worth in worths.OrderByDescending(one => one.Gain).TakeWhile(_ => chosen.Count < count))
        {
            bool hasNeighbour = chosen.Exists(
                other => other.Option.Beacon.Body == worth.Option.Beacon.Body && Math.Abs(other.Place - worth.Place) < LeastSpacing);
            if (!hasNeighbour && opportunities[worth.Place].HasRoomFor(worth.Option, scenario.Schedule))
            {
                worth.Option.Frames++;
                chosen.Add(worth);
            }
        }

        return chosen.Count;
    }

    private List<Visit> VisitsOf(List<Opportunity> opportunities)
    {
        List<Visit> visits = [];
        Dictionary<Body, int> returns = [];
        foreach (Opportunity opportunity in opportunities)
        {
            Epoch free = opportunity.Time.From;
            foreach (Option option in opportunity.Options.Where(option => option.Frames > 0))
            {
                Body body = option.Beacon.Body;
                int earlier = returns.GetValueOrDefault(body);
                double? rollDeg = settings.Rolls > 1 ? 360.0 * (earlier % settings.Rolls) / settings.Rolls : null;
                Epoch first = Opportunity.WholeSecondFrom(free);
                visits.AddRange(Enumerable.Range(0, option.Frames)
                    .Select(frame => new Visit(first.PlusSeconds(frame * scenario.Schedule.IntervalS), body, option.ExposureMs, rollDeg)));
                returns[body] = earlier + 1;
                free = free.PlusSeconds(Opportunity.VisitS(option.Frames, scenario.Schedule));
            }
        }

        return visits;
    }
}
