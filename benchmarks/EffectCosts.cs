using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Vbn.Api.Inputs;
using Vbn.Core.Ephemerides;
using Vbn.Render;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Scenarios;

namespace Vbn.Benchmarks;

/// <summary>What each effect of the platform adds to the rendering of a 1024² frame, in memory and on one thread.</summary>
internal static class EffectCosts
{
    private const int Poses = 40, Rounds = 15;

    private static readonly (string Name, string[] Changes)[] Effects =
    [
        ("drift, vibration and shutter", ["pointing.slew_rate_deg_s=0.05", "pointing.vibration_arcsec=35", "camera.line_time_us=60"]),
        ("glare and zodiacal light", ["optics.baffle.scale=1", "sky.zodiacal_light=true"]),
        ("colours, vignetting, row and column noise",
            ["sky.colours=true", "optics.vignetting=0.3", "detector.row_noise_e=3", "detector.column_noise_e=2"]),
    ];

    public static int Run()
    {
        string[] all = [.. Effects.SelectMany(effect => effect.Changes)];
        (string Name, string[] Changes)[] rows =
        [
            ("plain", []), .. Effects, ("stars to V 12", ["sky.star_magnitude_limit=12"]),
            ("all, with stars to V 12", [.. all, "sky.star_magnitude_limit=12"]),
            ("all, with stars to V 14", [.. all, "sky.star_magnitude_limit=14"]),
        ];

        // Random poses see every part of the sky. The rows take turns, as the speed of a shared host drifts.
        var random = new Simulator(ScenarioFile.Load("image-robustness", Overrides.None, Ephemeris.Bundled));
        Pose[] poses = [.. Enumerable.Range(0, Poses).Select(sample => random.Frames(0, sample).First().Truth.Pose)];
        Func<double>[] timers = [.. rows.Select(row => Timer(row.Changes, poses))];
        double[][] roundsMs = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(timers, timer => timer()))];
        foreach ((int index, (string name, _)) in rows.Index())
        {
            double ratio = roundsMs.Select(round => round[index] / round[0]).Median();
            Console.WriteLine($"{name,-44}{roundsMs.Select(round => round[index]).Median(),6:F2} ms = {ratio:F1} × plain");
        }

        return 0;
    }

    /// <returns>Gives the mean ms of a frame.</returns>
    private static Func<double> Timer(string[] changes, Pose[] poses)
    {
        var scenario = (CruiseScenario)ScenarioFile.Load("earth-mars", Overrides.Of(changes), Ephemeris.Bundled).Base;
        var renderer = new FrameRenderer(scenario.AimedCamera.Rendering, new(scenario.World.Sky, Ephemeris.Bundled));
        return () =>
        {
            long started = Stopwatch.GetTimestamp();
            foreach ((int frame, Pose pose) in poses.Index())
            {
                renderer.Render(pose with { RateRadS = scenario.World.Pointing.RateRadS(new(1, 0, 0)) }, new(1, 0, frame));
            }

            return Stopwatch.GetElapsedTime(started).TotalMilliseconds / poses.Length;
        };
    }
}
