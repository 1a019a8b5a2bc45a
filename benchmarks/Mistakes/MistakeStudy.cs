using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.Benchmarks;

/// <summary>Applies each mistake to rendered sets, navigates them, and checks that the verdicts can be trusted.</summary>
internal static class MistakeStudy
{
    private const double MostSigmasIfGood = 5, LeastShareNamed = 0.9, LeastShareCleanGood = 0.95;

    /// <summary>Clean runs are cheap, and their share of false alarms needs more of them.</summary>
    private const int CleanSeedsPerSeed = 4;

    /// <summary>Prints a line for each run to standard error, and the table in Markdown to standard output.</summary>
    /// <param name="only">A part of the names of the mistakes to run. Empty for all.</param>
    /// <returns>1 if a target is missed.</returns>
    public static int Run(int seeds, string only)
    {
        IEnumerable<(Mistake Mistake, int Seed)> Runs(IEnumerable<Mistake> mistakes, int count) =>
            from mistake in mistakes
            where mistake.Name.Contains(only, StringComparison.Ordinal)
            from seed in Enumerable.Range(1, count)
            select (mistake, seed);

        (Mistake Mistake, int Seed)[] runs = [.. Runs(Mistakes.Clean(), CleanSeedsPerSeed * seeds), .. Runs(Mistakes.All(), seeds)];
        var bySet = runs.GroupBy(run => (string.Join(' ', run.Mistake.Scenario), run.Seed)).OrderBy(set => set.Key.Seed);
        Outcome[] outcomes = [.. OrderedParallel.Map(bySet, Environment.ProcessorCount, Navigated).SelectMany(ofSet => ofSet)];

        Console.WriteLine("| mistake | size | good / suspect / failed | cause named | error, km | claim, km | worst good run |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (Mistake mistake in runs.Select(run => run.Mistake).Distinct())
        {
            Console.WriteLine(Row(mistake, Array.FindAll(outcomes, outcome => outcome.Mistake == mistake)));
        }

        return Conclude(outcomes) ? 0 : 1;
    }

    private static List<Outcome> Navigated(IEnumerable<(Mistake Mistake, int Seed)> ofOneSet)
    {
        (Mistake first, int seed) = ofOneSet.First();
        using var set = new RenderedSet(first.Scenario, seed);
        List<Outcome> outcomes = [];
        foreach ((Mistake mistake, _) in ofOneSet)
        {
            Outcome outcome = set.Navigate(mistake);
            Console.Error.WriteLine(
                $"{mistake.Name}, {mistake.Size}, seed {seed}: {outcome.Verdict} [{string.Join(' ', outcome.Causes)}] "
                + $"{outcome.ErrorKm:N0} km, {outcome.ErrorSigmas:F1}σ. {outcome.FirstMessage}");
            outcomes.Add(outcome);
        }

        return outcomes;
    }

    private static string Row(Mistake mistake, Outcome[] outcomes)
    {
        int Count(string verdict) => outcomes.Count(outcome => outcome.Verdict == verdict);
        Outcome[] good = Array.FindAll(outcomes, outcome => outcome.IsGood);
        string named = mistake.Cause == "" ? "–" : $"{outcomes.Count(outcome => outcome.NamesTheCause)}";
        string worst = good.Length == 0 ? "–" : $"{good.Max(outcome => outcome.ErrorSigmas):F1}σ";
        double errorKm = outcomes.Select(outcome => outcome.ErrorKm).Median();
        double claimKm = outcomes.Select(outcome => outcome.ClaimKm).Median();
        return $"| {mistake.Name} | {mistake.Size} | {Count("good")} / {Count("suspect")} / {Count("failed")} | {named} | "
            + $"{errorKm:N0} | {claimKm:N0} | {worst} |";
    }

    private static bool Conclude(Outcome[] outcomes)
    {
        Outcome[] good = Array.FindAll(outcomes, outcome => outcome.IsGood);
        Outcome[] clean = Array.FindAll(outcomes, outcome => outcome.Mistake.Cause == "");
        Outcome[] flagged = Array.FindAll(outcomes, outcome => outcome.Mistake.Cause != "" && !outcome.IsGood);
        int wrong = good.Count(outcome => outcome.ErrorSigmas > MostSigmasIfGood);
        int named = flagged.Count(outcome => outcome.NamesTheCause);
        int cleanGood = clean.Count(outcome => outcome.IsGood);
        Console.WriteLine();
        Console.WriteLine($"Good runs over {MostSigmasIfGood}σ off: {wrong} of {good.Length}.");
        Console.WriteLine($"Runs that are not good and name the right cause: {named} of {flagged.Length}.");
        Console.WriteLine($"Clean runs that are good: {cleanGood} of {clean.Length}.");
        return wrong == 0 && named >= LeastShareNamed * flagged.Length && cleanGood >= LeastShareCleanGood * clean.Length;
    }
}
