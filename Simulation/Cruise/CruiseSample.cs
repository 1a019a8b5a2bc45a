using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Events;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Cruise;

/// <summary>
/// One flight with any instruments, by the legs of a schedule (Andreis et al. 2022, Figure 9) or the rows of a plan. Every case gets the
/// same readings.
/// </summary>
internal sealed class CruiseSample : IDisposable
{
    /// <summary>A longer cruise records errors on every second leg, or third, so that its history stays small.</summary>
    private const int MaxRecordedLegs = 30, MaxRecordedBriefLegs = 200;

    private const int CoastCheckpoints = 4;

    /// <summary>
    /// A plan's errors are recorded at this many even times, and after as many of its windows, which crowd near a target.
    /// </summary>
    private const int PlanCheckpoints = 30;

    private readonly CruiseScenario scenario;
    private readonly SampleContext context;
    private readonly TrueFlight truth;
    private readonly FlightSides sides;
    private readonly (string Name, ITableSensor Sensor)[] sensors;

    /// <summary>Null without a camera.</summary>
    private readonly CameraRig? rig;
    private readonly ICameraWork? cameras;

    /// <summary>Null without a transfer.</summary>
    private readonly Steering? steering;
    private Named<ManoeuvreSettings>? announced;
    private int rows;

    /// <param name="cases">The first one's filter chooses the beacons.</param>
    public CruiseSample(IReadOnlyList<CruiseScenario> cases, SampleContext context, CameraStore store)
    {
        scenario = cases[0];
        this.context = context;
        truth = new(scenario, context.Ephemeris, context.Key);
        sides = new(cases, context);
        sensors = [.. scenario.TableSensors(truth.World, context.Key)];
        steering = scenario.Transfer is { } transfer ? Steering.For(transfer, sides.Navigators[0], truth, context.Key) : null;
        rig = scenario.HasCameras ? new(cases, context, store) : null;
        cameras = rig is null ? null
            : !scenario.CovarianceOnly ? new FrameTaking(scenario, sides, rig, truth.World)
            : scenario.HasPlan ? new PlanForecast(cases, sides, store)
            : new WindowForecast(cases, sides, rig);
    }

    private bool HasEnded => steering?.HasEnded == true;

    public IEnumerable<SampleEvent> Fly()
    {
        yield return CheckpointAt(scenario.Start);
        foreach (SampleEvent happened in scenario.HasPlan ? FlyPlan() : FlyLegs())
        {
            yield return happened;
        }

        if (steering is not null)
        {
            yield return steering.Result();
        }

        if (scenario.CovarianceOnly)
        {
            yield return new ProtectionForecasted(sides.Protection());
        }

        yield return new FiltersTimed(sides.Times);
    }

    public void Dispose() => rig?.Dispose();

    private IEnumerable<SampleEvent> FlyLegs()
    {
        // With a lead or with phases, each leg has only the errors before its sightings and after them.
        Leg[] legs = [.. scenario.Timeline.Legs()];
        bool isBrief = scenario.Schedule.LeadS > 0 || !scenario.Timeline.IsUniform;
        int recordEvery = (legs.Length - 1) / (isBrief ? MaxRecordedBriefLegs : MaxRecordedLegs) + 1;
        foreach ((int index, Leg leg) in legs.Index())
        {
            bool isRecorded = (legs.Length - 1 - index) % recordEvery == 0;
            Epoch firstWindow = scenario.Start.PlusSeconds(leg.FirstWindowS);
            if (isRecorded && isBrief && leg.FirstWindowS > 0)
            {
                yield return CheckpointAt(firstWindow);
            }

            steering?.FlyTo(firstWindow);
            Body[] planets = HasEnded ? [] : sides.Ask(0, navigator => Choose(navigator, leg, firstWindow));
            (string, string?) Asked(string name) =>
                (name, planets.Any(planet => planet.Name == name) ? null : sides.Navigators[0].WhyNotVisible(name, firstWindow));
            IEnumerable<string> named = HasEnded ? [] : leg.Bodies?.Names ?? [];
            yield return new LegStarted(planets) { Phase = leg.Phase, Asked = [.. named.Select(Asked)] };
            for (int window = 0; window < 2; window++)
            {
                // A planet that is the only one visible gets both windows.
                Epoch[] epochs = leg.Timing.Window(firstWindow, window);
                steering?.FlyTo(epochs[0]);
                IEnumerable<Epoch> usable = planets.Length == 0 ? [] : epochs.Where(epoch => steering?.Allows(epoch) != false);
                foreach (SampleEvent happened in Track([.. usable.Select(epoch => new Visit(epoch, planets[window % planets.Length]))]))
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

    private IEnumerable<SampleEvent> FlyPlan()
    {
        double spanS = scenario.End.SecondsSince(scenario.Start);
        var byClock = new Queue<Epoch>(
            Enumerable.Range(1, PlanCheckpoints - 1).Select(at => scenario.Start.PlusSeconds(spanS * at / PlanCheckpoints)));
        List<List<Visit>> windows = Visit.Windows(Visit.OfPlan(scenario, context.Ephemeris), scenario.Schedule.SlewS);
        foreach ((int index, List<Visit> window) in windows.Index())
        {
            while (byClock.TryPeek(out Epoch due) && due <= window[^1].Epoch)
            {
                // The filter cannot be asked for a time within a window once that has been flown.
                if (byClock.Dequeue() < window[0].Epoch)
                {
                    yield return CheckpointAt(due);
                }
            }

            foreach (SampleEvent happened in Track(window))
            {
                yield return happened;
            }

            if (index % Math.Max(1, windows.Count / PlanCheckpoints) == 0 && window[^1].Epoch < scenario.End)
            {
                yield return CheckpointAt(window[^1].Epoch);
            }
        }

        foreach (Epoch due in byClock)
        {
            yield return CheckpointAt(due);
        }

        yield return LastCheckpoint();
    }

    private IEnumerable<SampleEvent> Track(List<Visit> window)
    {
        if (window.Count == 0 || HasEnded)
        {
            yield break;
        }

        Func<Visit, Moment, IEnumerable<SampleEvent>>? takeFrames = cameras?.Begin(window);
        foreach (Visit visit in window)
        {
            steering?.FlyTo(visit.Epoch);
            if (HasEnded)
            {
                break;
            }

            if (steering is not null && !ReferenceEquals(steering.Manoeuvres, announced))
            {
                announced = steering.Manoeuvres;
                yield return new CorrectionCommanded(announced);
            }

            Moment moment = context.Times.Measure(Stage.Truth, () => truth.MomentOf(visit.Epoch, visit.Body));
            foreach (SampleEvent happened in (takeFrames?.Invoke(visit, moment) ?? []).Concat(Rows(moment)))
            {
                yield return happened;
            }
        }

        if (cameras is FrameTaking)
        {
            yield return new WindowEnded();
        }
    }

    private IEnumerable<SampleEvent> Rows(Moment moment)
    {
        foreach ((string name, ITableSensor sensor) in sensors)
        {
            if (sensor.Read(moment) is { } unnamed)
            {
                TableReading reading = unnamed with { Instrument = name };
                yield return new RowProcessed(rows++, reading, moment, sides.AskEach(navigator => navigator.Process(reading)));
            }
        }
    }

    /// <summary>Those of the phase's bodies that the Sun allows, or else the filter's own choice.</summary>
    private Body[] Choose(Navigator navigator, Leg leg, Epoch firstWindow)
    {
        Body[] named = leg.Bodies is null ? [] : navigator.VisibleOf(leg.Bodies.Names, firstWindow);
        return named.Length > 0 ? named : navigator.ChooseBeacons(firstWindow, leg.Timing.FramesPerWindow, steering?.Target);
    }

    private Checkpoint LastCheckpoint() => CheckpointAt(scenario.End, scenario.Timeline.EndsAtPeriapsis ? steering?.Arrive() : null);

    /// <param name="actual">The time and the true state, where each sample has its own for the planned time.</param>
    private Checkpoint CheckpointAt(Epoch planned, (Epoch Epoch, StateVector State)? actual = null)
    {
        Epoch epoch = actual?.Epoch ?? planned;
        steering?.FlyTo(epoch);
        double days = planned.SecondsSince(scenario.Start) / Constants.SecondsPerDay;
        if (HasEnded)
        {
            return new(days, default, new StateEstimate?[sides.Navigators.Count]);
        }

        StateEstimate[] estimates = sides.AskEach(navigator => navigator.EstimateAt(epoch));
        StateVector state = actual?.State ?? context.Times.Measure(Stage.Truth, () => truth.Path.At(epoch));
        steering?.Note(planned, epoch, state);
        return new(days, state, estimates)
        {
            ConditionNumbers = [.. sides.Navigators.Select(navigator => (double?)navigator.Filter.ConditionNumber)],
        };
    }
}
