using Vbn.Core;
using Vbn.Core.Ephemerides;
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
internal sealed class Simulator(Campaign campaign)
{
    private readonly CameraStore cameras = new(campaign.Ephemeris);

    public Campaign Campaign => campaign;

    public Ephemeris Ephemeris => campaign.Ephemeris;

    public CameraStore Cameras => cameras;

    public StageTimes Times { get; } = new();

    public FilterTimes FilterTimes { get; } = new();

    public OwnStages Own { get; init; } = OwnStages.None;

    /// <summary>Is checked after each frame or sighting.</summary>
    public CancellationToken Cancellation { get; init; }

    public SampleResult Run(int sample)
    {
        var results = new CaseResult[campaign.Cases.Count];
        int frames = 0;
        foreach (int[] group in campaign.Groups)
        {
            CaseScorer[] scorers = [.. group.Select((index, place) => new CaseScorer(campaign.Cases[index].Scenario, place, sample))];
            RecordedSample? recorded = group.Any(index => SolvesWholeArc(index) is not null) ? new(ContextOf(sample), cameras) : null;
            foreach (SampleEvent happened in Fly(group, sample))
            {
                recorded?.Observe(happened);
                Cancellation.ThrowIfCancellationRequested();
                frames += happened is FrameProcessed ? 1 : 0;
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

            for (int place = 0; place < group.Length; place++)
            {
                WholeArcResult? solved = SolvesWholeArc(group[place]) is { } cruise ? recorded?.Navigate(cruise, Cancellation) : null;
                results[group[place]] = scorers[place].Result() with { WholeArc = solved };
            }
        }

        return new(sample, frames, results);
    }

    /// <summary>One case's frames, exactly as its filter meets them in <see cref="Run"/>. Each has that case's step alone.</summary>
    public IEnumerable<FrameProcessed> Frames(int caseIndex, int sample) =>
        FlyCase(caseIndex, sample).OfType<FrameProcessed>().Select(frame => frame with { Cases = [frame.Cases[^1]] });

    /// <summary>For the beacons that a case's first sample chose, or for its plan. Null unless the case is a cruise.</summary>
    public ErrorBudget? BudgetOf(CaseStatistics flown)
    {
        if (flown.Case.Scenario is not CruiseScenario { Flight.InitialState: not null } cruise || flown.Samples == 0
            || cruise.Tables.Any(table => !table.Settings.HasModel))
        {
            return null;
        }

        List<Visit> planned = Visit.OfPlan(cruise, Ephemeris);
        var flight = new NominalFlight(cruise, Ephemeris, flown.Arrival?.MeanOfEachCorrectionMS);
        return ErrorBudget.Of(flight, planned.Count > 0 ? planned : Visit.OfLegs(cruise, flown.Pairs), cameras);
    }

    /// <summary>One frame's pixels from its stored pose, without flying up to it.</summary>
    public Frame Render(CruiseScenario scenario, int sample, int frame, in Pose pose)
    {
        IReadOnlyList<TrueCamera> all = scenario.Cameras;
        TrueCamera camera = all[frame % all.Count];
        PlanRow? row = camera.Name == scenario.AimedCamera.Name ? scenario.PlanRows.ElementAtOrDefault(frame / all.Count) : null;
        using var rig = new CameraRig([scenario], ContextOf(sample) with { Times = new() }, cameras);
        return rig.Rendered(camera, frame, pose, row?.ExposureMs, supplied: null).Frame.Copy();
    }

    /// <summary>All that happens in a sample as one case flies it. That case is the last in each event's lists.</summary>
    public IEnumerable<SampleEvent> FlyCase(int caseIndex, int sample) =>
        Fly([.. new[] { campaign.Groups.First(indexes => indexes.Contains(caseIndex))[0], caseIndex }.Distinct()], sample);

    private IEnumerable<SampleEvent> Fly(int[] group, int sample)
    {
        IScenario[] cases = Array.ConvertAll(group, index => campaign.Cases[index].Scenario);
        SampleContext context = ContextOf(sample);
        return cases[0] switch
        {
            TriangulationScenario scenario => new TriangulationSample(scenario, context).Fly(),
            FormationFilterScenario scenario => FormationFilterSample.Fly(scenario, context),
            FormationFixScenario scenario => FormationFixSample.Fly(scenario, context),
            _ => FlyCruise([.. cases.Cast<CruiseScenario>()], context),
        };
    }

    private IEnumerable<SampleEvent> FlyCruise(CruiseScenario[] cases, SampleContext context)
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

    private SampleContext ContextOf(int sample) =>
        new(Ephemeris, new(campaign.Base.Seed, sample) { IsErrorFree = campaign.IsCovarianceOnly }, Times) { Own = Own };

    /// <summary>Null for a case that makes only the on-board pass.</summary>
    private CruiseScenario? SolvesWholeArc(int caseIndex) =>
        campaign.Cases[caseIndex].Scenario is CruiseScenario { SolvesWholeArc: true } cruise ? cruise : null;
}
