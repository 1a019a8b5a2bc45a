using System.Text.RegularExpressions;
using Vbn.Core.Random;
using Vbn.Core.Settings;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Scenarios;

/// <summary>A scenario as one frame has it, and the values that <c>[random]</c> drew for that frame, in its order.</summary>
internal sealed record DrawnScenario(CruiseScenario Scenario, IReadOnlyList<double> Values);

/// <summary>A scenario's <c>[random]</c> table. Its draws change what is rendered, and never what the flight side is told.</summary>
internal static partial class RandomSettings
{
    /// <param name="key">Of any frame. The frames that the cameras take together share their draws.</param>
    public static DrawnScenario DrawnFor(this CruiseScenario scenario, RandomKey key)
    {
        if (scenario.Random.Entries.Count == 0)
        {
            return new(scenario, []);
        }

        RandomKey ofMoment = key with { Frame = key.Frame - key.Frame % scenario.Flight.Cameras.Count };
        List<double> values = [];
        foreach ((string name, DrawSettings draw) in scenario.Random.Entries)
        {
            // Each key has a stream of its own, so adding one changes no other.
            ulong seed = name.Aggregate(ofMoment.Hash(RandomPurpose.DrawnSettings), (hash, letter) => RandomStream.Mix(hash + letter));
            var random = new RandomStream(seed);
            (scenario, double value) = SettingPath.With(scenario, name, draw.Draw(ref random));
            values.Add(value);
        }

        return new(scenario, values);
    }

    /// <param name="ofFrames">Gives what is wrong with the frames of a scenario.</param>
    public static IEnumerable<SettingProblem> Problems(
        CruiseScenario scenario, Func<CruiseScenario, IEnumerable<SettingProblem>> ofFrames) =>
        from entry in scenario.Random.Entries
        let problem = ProblemOf(scenario, entry.Name, entry.Table, ofFrames)
        where problem is not null
        select new SettingProblem(nameof(scenario.Random), $"draws {entry.Name}, {problem}");

    private static string? ProblemOf(
        CruiseScenario scenario, string key, DrawSettings draw, Func<CruiseScenario, IEnumerable<SettingProblem>> ofFrames)
    {
        if (SettingPath.RangeOf(scenario, key) is not { } range)
        {
            return "which is no number of this scenario; check the key, and add its table if that is missing";
        }

        if (!OfOneFrame().IsMatch(key))
        {
            return "which holds for a whole flight and cannot change from frame to frame; vary it with [sweep] or [cases]";
        }

        if (draw.Stated.Any(value => value < range.Min || value > range.Max))
        {
            return $"which must stay from {range.Min:G6} to {range.Max:G6}; narrow the draw";
        }

        return draw.Extremes
            .Select(value => SettingPath.With(scenario, key, value))
            .SelectMany(drawn => ofFrames(drawn.Settings).Select(problem => $"and at {drawn.Value:G6} a setting {problem.Message}"))
            .FirstOrDefault();
    }

    /// <summary>The keys that the rendering of a frame reads, but for the image's size.</summary>
    [GeneratedRegex(@"^((optics|detector|sky|pointing)\.|poses\.(?!span_days|sigma_)|(instruments\.[^.]+\.)?camera\.(?!width|height)"
        + @"|sensors\.[^.]+\.(?!bias_)|truth\.(focal_|c[xy]_error|k1_error|tracker_))")]
    private static partial Regex OfOneFrame();
}
