using System.Diagnostics;
using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>One flight of the track, slew, track, coast cycle, with any sensor: Andreis et al. (2022), Figure 9.</summary>
/// <param name="cases">The first one's filter chooses the beacons.</param>
internal abstract class CruiseSample(IReadOnlyList<ICruiseScenario> cases, SampleContext context)
{
    /// <summary>A longer cruise records errors on every second leg, or third, so that its history stays small.</summary>
    private const int MaxRecordedLegs = 30, MaxRecordedLegsWithLead = 200;
    private const int CoastCheckpoints = 4;

    private readonly ICruiseScenario scenario = cases[0];
    private readonly IMotion trajectory = TrueTrajectory.Of(cases[0], context.Ephemeris, context.Key);
    private readonly TimeSpan[] filterTimes = new TimeSpan[cases.Count];

    protected ScheduleSettings Schedule => scenario.Schedule;

    /// <summary>One for each case. All start from the same estimate.</summary>
    protected Navigator[] Navigators { get; } = Create(cases, InitialEstimate(cases[0], context.Key), context.Ephemeris);

    /// <summary>The true start, plus this sample's error.</summary>
    public static InitialStateSettings InitialEstimate(ICruiseScenario scenario, RandomKey key)
    {
        InitialStateSettings start = scenario.InitialState ?? throw new InvalidOperationException("Random poses have no start.");
        ErrorSource errors = key.Errors(RandomPurpose.InitialError);
        return start.With(start.IcrfState + new StateVector(
            scenario.Truth.InitialErrorScale * start.SigmaPositionKm * errors.NextVector(),
            scenario.Truth.InitialErrorScale * start.SigmaVelocityKmS * errors.NextVector()));
    }

    public IEnumerable<SampleEvent> Fly()
    {
        // With a lead, each leg has only the errors before its sightings and after them.
        bool hasLead = Schedule.LeadS > 0;
        int recordEvery = (Schedule.Legs - 1) / (hasLead ? MaxRecordedLegsWithLead : MaxRecordedLegs) + 1;
        yield return CheckpointAt(scenario.Start);
        for (int leg = 0; leg < Schedule.Legs; leg++)
        {
            bool isRecorded = (Schedule.Legs - 1 - leg) % recordEvery == 0;
            Epoch firstWindow = scenario.Start.PlusSeconds(Schedule.FirstWindowS(leg));
            if (isRecorded && hasLead)
            {
                yield return CheckpointAt(firstWindow);
            }

            Body[] planets = Timed(0, () => Navigators[0].ChoosePlanets(firstWindow, Schedule.FramesPerWindow));
            yield return new LegStarted(planets);
            for (int window = 0; window < 2; window++)
            {
                // A planet that is the only one visible gets both windows.
                Epoch[] epochs = Schedule.Window(firstWindow, window);
                foreach (SampleEvent happened in planets.Length == 0 ? [] : Track(planets[window % planets.Length], epochs))
                {
                    yield return happened;
                }

                if (isRecorded && (window == 1 || !hasLead))
                {
                    yield return CheckpointAt(epochs[^1]);
                }
            }

            Epoch legEnd = scenario.Start.PlusSeconds((leg + 1) * Schedule.LegS);
            for (int left = hasLead ? leg + 1 - Schedule.Legs : CoastCheckpoints - 1; left >= 0 && isRecorded; left--)
            {
                yield return CheckpointAt(legEnd.PlusSeconds(-Schedule.CoastDays * Constants.SecondsPerDay * left / CoastCheckpoints));
            }
        }

        yield return new FiltersTimed(filterTimes);
    }

    protected abstract IEnumerable<SampleEvent> Track(Body target, Epoch[] epochs);

    protected StateVector TruthAt(Epoch epoch) => context.Times.Measure(Stage.Truth, () => trajectory.At(epoch));

    /// <summary>The true time at which the on-board clock shows a time of the schedule, and the true state then.</summary>
    protected (Epoch Epoch, StateVector State) TruthAtStamp(Epoch stamp)
    {
        Epoch epoch = new SensorErrors(scenario.Truth, scenario.Start).TrueTime(stamp);
        StateVector state = TruthAt(stamp);

        // The trajectory only runs forwards, and a clock's error is short enough for a coast.
        return (epoch, epoch == stamp ? state : new Forces(context.Ephemeris, scenario.Truth.Forces(scenario.Spacecraft)).Coast(state, stamp, epoch));
    }

    /// <summary>Does one case's navigation, and counts the time as that case's.</summary>
    protected T Timed<T>(int place, Func<T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(started);
        filterTimes[place] += elapsed;
        context.Times.Add(Stage.Navigation, elapsed);
        return result;
    }

    private static Navigator[] Create(IReadOnlyList<ICruiseScenario> cases, InitialStateSettings estimate, Ephemeris ephemeris) =>
        [.. cases.Select(one => new Navigator(new(one.Flight(estimate), estimate, ephemeris)))];

    private Checkpoint CheckpointAt(Epoch epoch)
    {
        StateEstimate[] estimates = [.. cases.Select((_, place) => Timed(place, () => Navigators[place].EstimateAt(epoch)))];
        return new(estimates[0].Epoch.SecondsSince(scenario.Start) / Constants.SecondsPerDay, TruthAt(epoch), estimates)
        {
            ConditionNumbers =
                [.. Navigators.Select(navigator => (double?)navigator.Filter.ConditionNumber)],
        };
    }
}
