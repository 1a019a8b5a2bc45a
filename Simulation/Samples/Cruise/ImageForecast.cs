using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>
/// The covariance of a cruise with images, without its frames. Where R comes from the frame, a few frames of each window are rendered to
/// learn it, and each stands for those that follow.
/// </summary>
internal sealed class ImageForecast(IReadOnlyList<ImageScenario> cases, SampleContext context, Lazy<CameraRig> rig)
    : ImageCruise(cases, context, rig)
{
    /// <summary>R varies from frame to frame. This many in a cruise fix the covariance to a few percent.</summary>
    private const int RenderedFrames = 80;

    /// <summary>A frame that does not show its planet is followed by another, this many times in a window.</summary>
    private const int MaxRetries = 2;

    protected override IEnumerable<SampleEvent> Track(Body target, Epoch[] epochs)
    {
        if (Cases.All(one => one.HasFixedNoise))
        {
            WithFixedNoise(target, epochs);
        }
        else
        {
            WithRenderedNoise(target, epochs);
        }

        return [];
    }

    private void WithFixedNoise(Body target, Epoch[] epochs)
    {
        foreach (Epoch epoch in epochs)
        {
            foreach ((Navigator navigator, ImageScenario scenario) in Navigators.Zip(Cases))
            {
                PlanetView planet = PlanetView.From(navigator.Model.Ephemeris, target, epoch, navigator.EstimateAt(epoch).State.PositionKm);
                var noise = PixelCovariance.Round(scenario.Measurement.SigmaPx);
                navigator.Forecast(navigator.Survey.Expected(planet, scenario.Camera.ToModel(), navigator.Current, noise));
            }
        }
    }

    private void WithRenderedNoise(Body target, Epoch[] epochs)
    {
        Body? only = Schedule.EveryPlanetInField ? null : target;
        int renderEvery = (epochs.Length - 1) / Math.Max(1, RenderedFrames / (2 * LegCount)) + 1, retries = 0;
        IReadOnlyList<CaseStep> previews = [];
        var found = new List<IObservation>[Navigators.Length];
        foreach ((int index, Pose pose) in Poses(target, epochs).Index())
        {
            bool isLost = previews.Any(one => !one.Step.Sightings.Any(found => found.Body == target && found.Status == BeaconStatus.Ok));
            if (index % renderEvery == 0 || (isLost && retries++ < MaxRetries))
            {
                previews = Rig.Take(pose, target, (place, fix) =>
                {
                    Navigators[place].PropagateTo(epochs[index]);
                    var guide = new FixedGuide(Navigators[place].Current);
                    found[place] = guide.Observations;
                    return Navigators[place].Survey.Run(fix, guide, only);
                }).Cases;
            }

            foreach ((Navigator navigator, List<IObservation> observations) in Navigators.Zip(found))
            {
                navigator.PropagateTo(epochs[index]);
                observations.ForEach(navigator.Forecast);
            }
        }
    }
}
