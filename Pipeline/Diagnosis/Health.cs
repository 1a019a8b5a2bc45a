using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>The symptoms of one solution: how it fits, what it lost, and which priors it strains.</summary>
internal sealed class Health
{
    /// <summary>A free start or a free burn lowers χ² by this much by chance about once in 10,000 runs.</summary>
    private const double JumpSignificance = 30;

    /// <summary>A beacon that is seen but not used this many times up to the end may show that the orbit has left its estimate.</summary>
    private const int TrailingStreak = 3;

    /// <summary>Losses above this share are worth explaining.</summary>
    private const double NotableLoss = 0.1;

    public Health(OrbitSolution solution)
    {
        Statistics = FitStatistics.Of(solution.Fit);
        Final = solution.Fit.Final;
        Start = solution.Fit.Smoothed(0).Orbit;
        Jumps = solution.Fit.Jumps;
        IsSettled = solution.IsSettled;
        Recoveries = solution.Recoveries.Count;
        Conflicts = [.. PriorConflicts.In(Final)];
        Dictionary<Body, int> refusedInARow = [];
        for (int reading = 0; reading < solution.Readings; reading++)
        {
            Tally(solution, reading, refusedInARow);
        }

        EndsLost = refusedInARow.Values.Any(streak => streak >= TrailingStreak);
    }

    public FitStatistics Statistics { get; }

    public StateSnapshot Final { get; }

    /// <summary>As all the observations put it.</summary>
    public StateEstimate Start { get; }

    public JumpScan Jumps { get; }

    public bool IsSettled { get; }

    public int Recoveries { get; }

    public IReadOnlyList<StateBlock> Conflicts { get; }

    /// <summary>The frames and directions that gave a sighting, or should have.</summary>
    public int Chances { get; private set; }

    /// <summary>Those of them that gave none that was used.</summary>
    public int Lost { get; private set; }

    /// <summary>Those of the lost frames that had no attitude.</summary>
    public int Unsolved { get; private set; }

    public bool EndsLost { get; }

    public double LostShare => Chances == 0 ? 1 : (double)Lost / Chances;

    public bool HasLostMost => LostShare > 0.5;

    public bool FitsWell => Statistics.Used > 0 && Statistics.IsConsistent && IsSettled && !EndsLost && UsesHalfOfTheSolved;

    public bool StrainsStart => Jumps.StartSignificance > JumpSignificance * NoiseFactor;

    public bool SuggestsBurn => Jumps.Burn?.Significance > JumpSignificance * NoiseFactor;

    /// <summary>Whether the usual explanations should all be tried.</summary>
    public bool IsTroubled => !FitsWell || Recoveries > 0 || StrainsStart || SuggestsBurn || Conflicts.Count > 0
        || Lost - Unsolved > Math.Max(TrailingStreak, NotableLoss * Chances);

    /// <summary>Noise that is larger than stated makes every test's χ² larger by this.</summary>
    public double NoiseFactor => Math.Max(1, Statistics.Ratio);

    /// <summary>Frames with no attitude do not count against the fit.</summary>
    private bool UsesHalfOfTheSolved => 2 * (Lost - Unsolved) <= Chances - Unsolved;

    private void Tally(OrbitSolution solution, int reading, Dictionary<Body, int> refusedInARow)
    {
        ArcObservation[] found = [.. solution.SightingsOf(reading)];
        foreach (ArcObservation one in found)
        {
            Body body = ((ISighting)one.Observation).Body;
            refusedInARow[body] = one.IsUsed ? 0 : refusedInARow.GetValueOrDefault(body) + 1;
        }

        FrameFindings? frame = solution.Frames.GetValueOrDefault(reading);
        foreach (Sighting missed in frame?.Sightings.Where(sighting => sighting.IsSeenElsewhere) ?? [])
        {
            refusedInARow[missed.Body] = refusedInARow.GetValueOrDefault(missed.Body) + 1;
        }

        // A frame of stars alone, in which no planet was expected and none shows, was no chance.
        bool wasChance = found.Length > 0 || frame is { HasAttitude: false } or { Sightings.Count: > 0 } or { HasBrightStray: true };
        if (wasChance && !solution.Copies.Contains(reading))
        {
            Chances++;
            Lost += found.Any(one => one.IsUsed) ? 0 : 1;
            Unsolved += frame is { HasAttitude: false } ? 1 : 0;
        }
    }
}
