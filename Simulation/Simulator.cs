using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>Flies any sample of a campaign. A sample depends on the seed and its own number alone. Safe to share between threads.</summary>
internal sealed class Simulator(Campaign campaign)
{
    private readonly CameraStore cameras = new(campaign.Ephemeris);

    public Campaign Campaign => campaign;

    public Ephemeris Ephemeris => campaign.Ephemeris;

    public CameraStore Cameras => cameras;

    public StageTimes Times { get; } = new();

    public FilterTimes FilterTimes { get; } = new();

    /// <summary>Is checked after each frame or sighting.</summary>
    public CancellationToken Cancellation { get; init; }

    public SampleResult Run(int sample)
    {
        var results = new CaseResult[campaign.Cases.Count];
        int frames = 0;
        foreach (int[] group in campaign.Groups)
        {
            CaseScorer[] scorers = [.. group.Select((index, place) => new CaseScorer(campaign.Cases[index].Scenario, place, sample))];
            foreach (SampleEvent happened in Fly(group, sample))
            {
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
                results[group[place]] = scorers[place].Result();
            }
        }

        return new(sample, frames, results);
    }

    /// <summary>One case's frames, exactly as its filter meets them in <see cref="Run"/>. Each has that case's step alone.</summary>
    public IEnumerable<FrameProcessed> Frames(int caseIndex, int sample) =>
        FlyCase(caseIndex, sample).OfType<FrameProcessed>().Select(frame => frame with { Cases = [frame.Cases[^1]] });

    /// <summary>The same for measured directions.</summary>
    public IEnumerable<DirectionProcessed> Directions(int caseIndex, int sample) =>
        FlyCase(caseIndex, sample).OfType<DirectionProcessed>().Select(seen => seen with { Cases = [seen.Cases[^1]] });

    /// <summary>One frame's pixels from its stored pose, without flying up to it.</summary>
    public Frame Render(ImageScenario scenario, int sample, int frame, in Pose pose)
    {
        FrameRenderer renderer = cameras.NewRenderer(scenario.Rendering);
        CameraModel camera = new SensorErrors(scenario.Truth, scenario.Start).TrueCamera(scenario.Camera, pose.Epoch);
        renderer.Render(pose, new(campaign.Base.Seed, sample, frame), camera, scenario.PlanRows.ElementAtOrDefault(frame)?.ExposureMs);
        return renderer.Frame;
    }

    private IEnumerable<SampleEvent> FlyCase(int caseIndex, int sample) =>
        Fly([.. new[] { campaign.Groups.First(indexes => indexes.Contains(caseIndex))[0], caseIndex }.Distinct()], sample);

    private IEnumerable<SampleEvent> Fly(int[] group, int sample)
    {
        IScenario[] cases = Array.ConvertAll(group, index => campaign.Cases[index].Scenario);
        var context = new SampleContext(Ephemeris, new(campaign.Base.Seed, sample) { IsErrorFree = campaign.IsCovarianceOnly }, Times);
        return cases[0] switch
        {
            DirectionScenario => new DirectionCruise([.. cases.Cast<DirectionScenario>()], context).Fly(),
            TriangulationScenario scenario => new TriangulationSample(scenario, context).Fly(),
            FormationFilterScenario scenario => FormationFilterSample.Fly(scenario, context),
            FormationFixScenario scenario => FormationFixSample.Fly(scenario, context),
            _ => FlyImages([.. cases.Cast<ImageScenario>()], context),
        };
    }

    private ImageCruise Cruise(ImageScenario[] cases, SampleContext context, Lazy<CameraRig> rig)
    {
        if (cases[0].HasPlan)
        {
            return campaign.IsCovarianceOnly ? new PlannedForecast(cases, context, rig, cameras) : new PlannedCruise(cases, context, rig);
        }

        return campaign.IsCovarianceOnly ? new ImageForecast(cases, context, rig) : new ImageCruise(cases, context, rig);
    }

    private IEnumerable<SampleEvent> FlyImages(ImageScenario[] cases, SampleContext context)
    {
        cases = campaign.IsCovarianceOnly ? Array.ConvertAll(cases, one => one with { Truth = one.Truth.AsDescribed() }) : cases;
        var rig = new Lazy<CameraRig>(() => cameras.Lend(cases, context));
        IEnumerable<SampleEvent> events = cases[0].Poses is { } poses
            ? [PoseSample.Take(cases, poses, context, rig.Value)]
            : Cruise(cases, context, rig).Fly();
        foreach (SampleEvent happened in events)
        {
            yield return happened;
        }

        if (rig.IsValueCreated)
        {
            cameras.TakeBack(cases[0].Rendering, rig.Value);
        }
    }
}
