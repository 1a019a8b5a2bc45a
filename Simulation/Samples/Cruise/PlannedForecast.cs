using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>The covariance of a planned cruise, with only a few of its frames rendered.</summary>
internal sealed class PlannedForecast(IReadOnlyList<ImageScenario> cases, SampleContext context, Lazy<CameraRig> rig, CameraStore cameras)
    : PlannedCruise(cases, context, rig)
{
    private int ShotsPerRender => ShotForecast.ShotsPerRender(Shots.Count);

    private ShotForecast[] Forecasts => field ??=
        [.. Cases.Zip(Navigators, (one, navigator) => new ShotForecast(one, navigator.Model, cameras, ShotsPerRender))];

    protected override IEnumerable<SampleEvent> Take(List<Shot> window)
    {
        foreach (Shot shot in window)
        {
            FlyCorrectionsTo(shot.Epoch);
            foreach ((Navigator navigator, ShotForecast forecast) in Navigators.Zip(Forecasts))
            {
                navigator.PropagateTo(shot.Epoch);
                foreach (ExpectedObservation expected in forecast.Of(shot, navigator.Filter.State))
                {
                    navigator.Forecast(expected.Observation);
                }
            }
        }

        return [];
    }
}
