using Vbn.Api.Inputs;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Render;
using Vbn.Render.Settings;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;
using Vbn.StarId.Index;

namespace Vbn.Tests;

/// <summary>The camera and the leg of earth-mars, and skies seen through them.</summary>
internal static class Paper
{
    public static CruiseScenario Scenario { get; } = (CruiseScenario)Campaign("earth-mars").Base;

    public static CameraModel Camera { get; } = Scenario.Flight.Camera!.ToModel();

    public static Epoch Start => Scenario.Start;

    public static StateVector StartState => Scenario.Flight.InitialState!.IcrfState;

    public static StarIndex Index { get; } = new(Camera, Scenario.Flight.StarId, Start);

    public static SkyScene StillSky { get; } = new(new() { Aberration = false, Planets = false }, Ephemeris.Bundled);

    public static Campaign Campaign(string name, params string[] assignments) =>
        ScenarioFile.Load(name, Overrides.Of(assignments), Ephemeris.Bundled);

    /// <summary>A campaign's statistics, without its files.</summary>
    public static IReadOnlyList<CaseStatistics> Flown(string name, params string[] assignments)
    {
        var simulator = new Simulator(Campaign(name, assignments));
        var statistics = new CampaignStatistics(simulator.Campaign);
        OrderedParallel.Map(Enumerable.Range(0, simulator.Campaign.Base.Samples), 2, simulator.Run).ToList().ForEach(statistics.Add);
        return statistics.Cases;
    }

    public static RenderSettings Rendering => Scenario.AimedCamera.Rendering;

    public static Rotation AnyAttitude(ref RandomStream random) =>
        Rotation.LookingAt(random.NextGaussianVector(), Angle.FromDegrees(random.NextUniform(0, 360)));

    public static Pixel AnyPixel(CameraModel camera, ref RandomStream random) =>
        new(random.NextUniform(0, camera.Width - 1), random.NextUniform(0, camera.Height - 1));

    /// <summary>The stars of a field as centroids, brightest first, with 0.1 px of noise and some spikes among them.</summary>
    public static List<Centroid> Centroids(
        CameraModel camera, Rotation attitude, double magnitudeLimit, int spikes, ref RandomStream random)
    {
        List<Centroid> centroids = [];
        foreach ((Pixel position, double magnitude) in StillSky.Stars(camera, new(Start, StartState, attitude)))
        {
            if (magnitude < magnitudeLimit && camera.Contains(position))
            {
                centroids.Add(new(
                    position + new Pixel(0.1 * random.NextGaussian(), 0.1 * random.NextGaussian()), 1e5 * Math.Pow(10, -0.4 * magnitude)));
            }
        }

        for (int spike = 0; spike < spikes; spike++)
        {
            centroids.Add(new(AnyPixel(camera, ref random), 1e5 * Math.Pow(10, -0.4 * random.NextUniform(0, magnitudeLimit))));
        }

        return [.. centroids.OrderByDescending(centroid => centroid.FluxDn)];
    }
}
