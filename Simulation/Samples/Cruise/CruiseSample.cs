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
    private const int MaxRecordedLegs = 30, MaxRecordedBriefLegs = 200;
    private const int CoastCheckpoints = 4;

    private readonly ICruiseScenario scenario = cases[0];
    private readonly IMotion trajectory = TrueTrajectory.Of(cases[0], context.Ephemeris, context.Key);
    private readonly Leg[] legs = [.. cases[0].Timeline.Legs()];
    private readonly TimeSpan[] filterTimes = new TimeSpan[cases.Count];

    protected ScheduleSettings Schedule => scenario.Schedule;

    /// <summary>One for each case. All start from the same estimate.</summary>
    protected Navigator[] Navigators { get; } = Create(cases, InitialEstimate(cases[0], context.Key), context.Ephemeris);

    protected int LegCount => legs.Length;

    /// <summary>The planned manoeuvres, and the corrections commanded so far. Null without a transfer.</summary>
    protected Named<ManoeuvreSettings>? Manoeuvres => Steering?.Manoeuvres;

    /// <summary>Null without a transfer.</summary>
    private Steering? Steering =>
        field ??= scenario.Transfer is { } transfer ? new(transfer, Navigators[0], (TrueTrajectory)trajectory, context) : null;

    /// <summary>
    /// Where the filter starts. On a transfer that is the planned start, which the truth misses, so that there is something to correct.
    /// Otherwise the truth is the scenario's start, and the filter misses it.
    /// </summary>
    public static InitialStateSettings InitialEstimate(ICruiseScenario scenario, RandomKey key) =>
        scenario is { Transfer: not null, InitialState: { } planned } ? planned : Dispersed(scenario, key);

    /// <summary>The scenario's start, plus this sample's error.</summary>
    public static InitialStateSettings Dispersed(ICruiseScenario scenario, RandomKey key)
    {
        InitialStateSettings start = scenario.InitialState ?? throw new InvalidOperationException("Random poses have no start.");
        ErrorSource errors = key.Errors(RandomPurpose.InitialError);
        return start.With(start.IcrfState + new StateVector(
            scenario.Truth.InitialErrorScale * start.SigmaPositionKm * errors.NextVector(),
            scenario.Truth.InitialErrorScale * start.SigmaVelocityKmS * errors.NextVector()));
    }

    public IEnumerable<SampleEvent> Fly()
    {
        yield return CheckpointAt(scenario.Start);
        foreach (SampleEvent happened in Observe())
        {
            yield return happened;
        }

        if (Steering is { } steering)
        {
            yield return new Arrived(steering.Result());
        }

        yield return new FiltersTimed(filterTimes);
    }

    /// <summary>All the sightings, and the checkpoints after the start.</summary>
    protected virtual IEnumerable<SampleEvent> Observe()
    {
        // With a lead or with phases, each leg has only the errors before its sightings and after them.
        bool isBrief = Schedule.LeadS > 0 || !scenario.Timeline.IsUniform;
        int recordEvery = (legs.Length - 1) / (isBrief ? MaxRecordedBriefLegs : MaxRecordedLegs) + 1;
        foreach ((int index, Leg leg) in legs.Index())
        {
            bool isRecorded = (legs.Length - 1 - index) % recordEvery == 0;
            Epoch firstWindow = scenario.Start.PlusSeconds(leg.FirstWindowS);
            if (isRecorded && isBrief && leg.FirstWindowS > 0)
            {
                yield return CheckpointAt(firstWindow);
            }

            Body[] planets = Timed(0, () => Choose(leg, firstWindow));
            yield return new LegStarted(planets);
            for (int window = 0; window < 2; window++)
            {
                // A planet that is the only one visible gets both windows.
                Epoch[] epochs = leg.Timing.Window(firstWindow, window);
                Steering?.FlyTo(epochs[0]);
                Epoch[] beforeBurn = Steering is null ? epochs : Array.FindAll(epochs, Steering.Allows);
                foreach (SampleEvent happened in planets.Length == 0 ? [] : Track(planets[window % planets.Length], beforeBurn))
                {
                    yield return happened;
                }

                if (isRecorded && (window == 1 || !isBrief))
                {
                    yield return CheckpointAt(epochs[^1]);
                }
            }

            Epoch legEnd = scenario.Start.PlusSeconds(leg.EndS);
            for (int left = CoastCheckpoints - 1; left >= 0 && isRecorded && !isBrief; left--)
            {
                yield return CheckpointAt(legEnd.PlusSeconds(-leg.CoastS * left / CoastCheckpoints));
            }
        }

        if (isBrief)
        {
            yield return LastCheckpoint();
        }
    }

    protected Checkpoint LastCheckpoint() => CheckpointAt(scenario.End, scenario.Timeline.EndsAtPeriapsis ? Steering?.Arrive() : null);

    protected void FlyCorrectionsTo(Epoch epoch) => Steering?.FlyTo(epoch);

    protected abstract IEnumerable<SampleEvent> Track(Body target, Epoch[] epochs);

    protected StateVector TruthAt(Epoch epoch) => context.Times.Measure(Stage.Truth, () => trajectory.At(epoch));

    /// <summary>The true time at which the on-board clock shows a time of the schedule, and the true state then.</summary>
    protected (Epoch Epoch, StateVector State) TruthAtStamp(Epoch stamp)
    {
        Epoch epoch = new SensorErrors(scenario.Truth, scenario.Start).TrueTime(stamp);
        StateVector state = TruthAt(stamp);

        // The trajectory only runs forwards, and a clock's error is short enough for a coast.
        if (epoch == stamp)
        {
            return (epoch, state);
        }

        var forces = new Forces(context.Ephemeris, scenario.Truth.Forces(scenario.Spacecraft));
        return (epoch, forces.Coast(state, stamp, epoch));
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
        [.. cases.Select(one => new Navigator(new FlightModel(one.Flight(estimate), estimate, ephemeris).Reaching(one.End)))];

    /// <summary>Those of the phase's bodies that the Sun allows, or else the filter's own choice.</summary>
    private Body[] Choose(Leg leg, Epoch firstWindow)
    {
        Steering?.FlyTo(firstWindow);
        Body[] named = leg.Bodies is null ? [] : Navigators[0].VisibleOf(leg.Bodies.Names, firstWindow);
        return named.Length > 0 ? named : Navigators[0].ChoosePlanets(firstWindow, leg.Timing.FramesPerWindow);
    }

    /// <param name="actual">The time and the true state, where each sample has its own for the planned time.</param>
    protected Checkpoint CheckpointAt(Epoch planned, (Epoch Epoch, StateVector State)? actual = null)
    {
        Epoch epoch = actual?.Epoch ?? planned;
        Steering?.FlyTo(epoch);
        StateEstimate[] estimates = [.. cases.Select((_, place) => Timed(place, () => Navigators[place].EstimateAt(epoch)))];
        StateVector truth = actual?.State ?? TruthAt(epoch);
        Steering?.Note(planned, truth, estimates[0]);
        return new(planned.SecondsSince(scenario.Start) / Constants.SecondsPerDay, truth, estimates)
        {
            ConditionNumbers =
                [.. Navigators.Select(navigator => (double?)navigator.Filter.ConditionNumber)],
        };
    }
}
