using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Render;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Cruise;
using Vbn.Simulation.Events;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Samples;
using Vbn.Simulation.Samples.Formation;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Statistics;

namespace Vbn.Simulation.Campaigns;

/// <summary>Flies any sample of a campaign. A sample depends on the seed and its own number alone. Safe to share between threads.</summary>
/// <param name="cache">For the stars' indexes.</param>
internal sealed class Simulator(Campaign campaign, IByteCache? cache = null)
{
    private readonly CameraStore[] stores = StoresOf(campaign, cache);

    /// <summary>By case, what its covariance analysis expected of each frame. Its budget is of the same frames.</summary>
    private readonly ConcurrentDictionary<int, List<FrameForecast>> forecasts = new();
    private long framesDone;

    public Campaign Campaign => campaign;

    /// <summary>Flown or forecast, so far. Any thread may ask.</summary>
    public long FramesDone => Interlocked.Read(ref framesDone);

    public StageTimes Times { get; } = new();

    public FilterTimes FilterTimes { get; } = new();

    public OwnStages Own { get; init; } = OwnStages.None;

    /// <summary>Is checked after each frame or sighting.</summary>
    public CancellationToken Cancellation { get; init; }

    public SampleResult Run(int sample) => RunAll([sample], threads: 1).Single();

    /// <summary>In order. The cases that fly apart share the threads too, so that a study of one sample uses them all.</summary>
    public IEnumerable<SampleResult> RunAll(IEnumerable<int> samples, int threads)
    {
        IEnumerable<(int Sample, int[] Group)> flights = samples.SelectMany(sample => campaign.Groups.Select(group => (sample, group)));
        IEnumerable<SampleResult> flown = OrderedParallel.Map(flights, threads, flight => RunGroup(flight.Group, flight.Sample));
        int[] inFlightOrder = [.. campaign.Groups.SelectMany(group => group)];
        foreach (SampleResult[] ofGroups in flown.Chunk(campaign.Groups.Count))
        {
            CaseResult[] results = [.. ofGroups.SelectMany(group => group.Cases)];
            Array.Sort([.. inFlightOrder], results);
            yield return new(ofGroups[0].Sample, ofGroups.Sum(group => group.Frames), results);
        }
    }

    /// <summary>One case's frames, exactly as its filter meets them in <see cref="Run"/>. Each has that case's step alone.</summary>
    public IEnumerable<FrameProcessed> Frames(int caseIndex, int sample) =>
        FlyCase(caseIndex, sample).OfType<FrameProcessed>().Select(frame => frame with { Cases = [frame.Cases[^1]] });

    /// <summary>
    /// For the beacons that a case's first sample chose, or for its plan. Null unless the case is a cruise with no rendezvous.
    /// </summary>
    public ErrorBudget? BudgetOf(CaseStatistics flown)
    {
        if (flown.Case.Scenario is not CruiseScenario { Flight.InitialState: not null } cruise || flown.Samples == 0
            || cruise.Tables.Any(table => !table.Settings.HasModel) || flown.Rendezvous is not null)
        {
            return null;
        }

        int caseIndex = campaign.Cases.Index().First(one => ReferenceEquals(one.Item, flown.Case)).Index;
        CameraStore store = stores[caseIndex];
        var flight = new NominalFlight(cruise, store.Known, flown.Arrival?.MeanOfEachCorrectionMS);
        if (cruise is { CovarianceOnly: true, HasCameras: true })
        {
            return ErrorBudget.Of(flight, forecasts.GetOrAdd(caseIndex, _ => [.. FlyCase(caseIndex, 0).OfType<FrameForecast>()]));
        }

        // A journal keeps only an asteroid's name and number.
        Body Described(Body body) => store.Known.Beacons.FirstOrDefault(known => known == body, body);
        IEnumerable<Body[]> pairs = flown.Pairs.Select(pair => pair.Select(Described).ToArray());
        List<Visit> planned = Visit.OfPlan(cruise, store.Known);
        return ErrorBudget.Of(flight, planned.Count > 0 ? planned : Visit.OfLegs(cruise, pairs), store);
    }

    /// <summary>Makes a case's frames again from its log.</summary>
    public FrameRecall RecallOf(int caseIndex, int sample) =>
        new(campaign, caseIndex, ContextOf(caseIndex, sample) with { Times = new() }, stores[caseIndex]);

    /// <summary>Flies a sample as far as a frame, for its log. Only that case and the one that points its camera have results.</summary>
    public IReadOnlyList<CaseResult?> LogThrough(int caseIndex, int sample, int lastFrame)
    {
        int[] flown = WithItsPointer(caseIndex);
        CaseScorer[] scorers = ScorersOf(flown, sample);
        foreach (FrameProcessed frame in Fly(flown, sample).OfType<FrameProcessed>().Take(lastFrame + 1))
        {
            Array.ForEach(scorers, scorer => scorer.Observe(frame));
        }

        return [.. campaign.Cases.Select((_, index) => Array.IndexOf(flown, index) is >= 0 and int place ? scorers[place].Result() : null)];
    }

    /// <summary>One frame's pixels from its stored pose, without flying up to it.</summary>
    /// <param name="exposureMs">Null for that of its plan, or else the camera's own.</param>
    public Frame Render(int caseIndex, int sample, int frame, in Pose pose, double? exposureMs = null)
    {
        var scenario = (CruiseScenario)campaign.Cases[caseIndex].Scenario;
        IReadOnlyList<TrueCamera> all = scenario.Cameras;
        TrueCamera camera = all[frame % all.Count];
        PlanRow? row = camera.Name == scenario.AimedCamera.Name ? scenario.PlanRows.ElementAtOrDefault(frame / all.Count) : null;
        using var rig = new CameraRig([scenario], ContextOf(caseIndex, sample) with { Times = new() }, stores[caseIndex]);
        return rig.Rendered(camera, frame, pose, exposureMs ?? row?.ExposureMs, supplied: null).Frame.Copy();
    }

    /// <summary>All that happens in a sample as one case flies it. That case is the last in each event's lists.</summary>
    public IEnumerable<SampleEvent> FlyCase(int caseIndex, int sample) => Fly(WithItsPointer(caseIndex), sample);

    private static CameraStore[] StoresOf(Campaign campaign, IByteCache? cache)
    {
        var usual = new CameraStore(campaign.Ephemeris, cache);
        return [.. campaign.Cases.Select(one => one.OwnEphemeris is { } own ? usual.With(own) : usual)];
    }

    /// <returns>With the results of the group's cases alone.</returns>
    private SampleResult RunGroup(int[] group, int sample)
    {
        CaseScorer[] scorers = ScorersOf(group, sample);
        RecordedSample? recorded = group.Any(index => SolvesWholeArc(index) is not null)
            ? new(ContextOf(group[0], sample), stores[group[0]])
            : null;
        List<FrameForecast> forecast = [];
        int frames = 0;
        foreach (SampleEvent happened in Fly(group, sample))
        {
            recorded?.Observe(happened);
            Cancellation.ThrowIfCancellationRequested();
            frames += happened is FrameProcessed ? 1 : 0;
            forecast.AddRange(happened is FrameForecast expected ? [expected] : []);
            Interlocked.Add(ref framesDone, happened is FrameProcessed or FrameForecast ? 1 : 0);
            foreach ((int place, TimeSpan time) in (happened as FiltersTimed)?.Times.Index() ?? [])
            {
                FilterTimes.Add(campaign.Cases[group[place]].Name, time);
            }

            scorers[0].Observe(happened);
            foreach (CaseScorer other in scorers.AsSpan(1))
            {
                other.Observe(happened, scorers[0]);
            }
        }

        var results = new CaseResult[group.Length];
        foreach ((int place, int caseIndex) in group.Index())
        {
            forecasts[caseIndex] = forecast.ConvertAll(frame => frame with { Cases = [frame.Cases[place]] });
            WholeArcResult? solved = SolvesWholeArc(caseIndex) is { } cruise ? recorded?.Navigate(cruise, Cancellation) : null;
            results[place] = scorers[place].Result() with { WholeArc = solved };
        }

        return new(sample, frames, results);
    }

    /// <summary>The least group that can fly a case: the one that points its camera, and then itself.</summary>
    private int[] WithItsPointer(int caseIndex) => [.. new[] { campaign.PointerOf(caseIndex), caseIndex }.Distinct()];

    private CaseScorer[] ScorersOf(int[] group, int sample) =>
        [.. group.Select((index, place) => new CaseScorer(campaign.Cases[index].Scenario, place, ContextOf(index, sample)))];

    private IEnumerable<SampleEvent> Fly(int[] group, int sample)
    {
        IScenario[] cases = Array.ConvertAll(group, index => campaign.Cases[index].Scenario);
        SampleContext context = ContextOf(group[0], sample);
        return cases[0] switch
        {
            TriangulationScenario scenario => new TriangulationSample(scenario, context).Fly(),
            FormationFilterScenario scenario => FormationFilterSample.Fly(scenario, context),
            FormationFixScenario scenario => FormationFixSample.Fly(scenario, context),
            _ => FlyCruise([.. cases.Cast<CruiseScenario>()], context, stores[group[0]]),
        };
    }

    private IEnumerable<SampleEvent> FlyCruise(CruiseScenario[] cases, SampleContext context, CameraStore cameras)
    {
        if (cases[0].Poses is { } poses)
        {
            using var rig = new CameraRig(cases, context, cameras);
            yield return PoseSample.Take(cases, poses, context, rig);
            yield break;
        }

        cases = campaign.IsCovarianceOnly ? Array.ConvertAll(cases, one => one.AsDescribed()) : cases;
        using var cruise = new CruiseSample(cases, context, cameras);
        foreach (SampleEvent happened in cruise.Fly())
        {
            yield return happened;
        }
    }

    private SampleContext ContextOf(int caseIndex, int sample) =>
        new(stores[caseIndex].Known, new(campaign.Base.Seed, sample) { IsErrorFree = campaign.IsCovarianceOnly }, Times) { Own = Own };

    /// <summary>Null for a case that makes only the on-board pass.</summary>
    private CruiseScenario? SolvesWholeArc(int caseIndex) =>
        campaign.Cases[caseIndex].Scenario is CruiseScenario { SolvesWholeArc: true } cruise ? cruise : null;
}
