using System.CommandLine;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Reports;
using Vbn.Simulation;

namespace Vbn.Cli;

internal sealed class MergeCommand : VbnCommand
{
    /// <summary>More would not fit in a line of an error.</summary>
    private const int MaxNamedShards = 20;

    private readonly Argument<string[]> runsArgument;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public MergeCommand(Terminal terminal)
        : base("merge", "Joins the shards of a campaign into the results of one run.", "out/shard0 out/shard1 --out out/em", terminal)
    {
        runsArgument = AddArgument<string[]>("RUNS", "The folder of every shard, in any order.", ArgumentArity.OneOrMore);
        (kernelsOf, destinationOf) = (AddKernels(), AddDestination());
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        StoredRun[] shards = InOrder([.. parsed.GetRequiredValue(runsArgument).Select(StoredRun.Open)]);

        // The oldest shard gives the settings, so that the command which began it still carries on the merged run.
        StoredRun oldest = shards.MinBy(shard => shard.Manifest.BegunBy.Number) ?? shards[0];
        var kernels = Kernels.Of(oldest, kernelsOf(parsed));
        string settingsPath = oldest.VerifiedSettingsPath();
        Campaign campaign = ScenarioFile.LoadFlown(settingsPath, kernels.Ephemeris);
        foreach ((int index, StoredRun run) in shards.Index())
        {
            var shard = new Shard(index, shards.Length);
            int saved = run.Samples.Count();
            int needed = shard.SampleCount(campaign.Base.Samples);
            if (saved != needed)
            {
                throw new InputException(
                    $"{run.Folder}: shard {shard} has {saved} of its {Words.Count(needed, "sample")}. Repeat its command to finish it.");
            }
        }

        using var output = OutputFolder.Claim(
            destinationOf(parsed), oldest.Manifest with { Shard = Shard.Whole }, InputFile.ReadText(settingsPath, maxMegabytes: 1),
            shards.Select(shard => shard.PathOf(StoredRun.SamplesJournal)));
        WarnOfOtherDefaults(oldest, shards);
        output.Run.Samples.Stored.Append(InTurn(shards).Skip(output.Run.Samples.Count()));
        var timing = Timing.Together([.. shards.Select(Timing.In).OfType<Timing>()]);
        ExitCode code = CampaignRun.Publish(output.Run, new(campaign), timing.FilterMsPerSample, Terminal);
        timing.Save(output.Run, didWork: timing.WallS > 0);
        return code;
    }

    /// <summary>One folder for each shard, by index. A foreign, repeated or missing shard is refused by name.</summary>
    private static StoredRun[] InOrder(StoredRun[] runs)
    {
        static Shard ShardOf(StoredRun run) =>
            run.Manifest.Shard
                ?? throw new InputException($"{run.Folder}: this is not a campaign. Give folders written by vbn run --shard.");
        Array.ForEach(runs, run => ShardOf(run));
        var identities = runs.Distinct()
            .ToDictionary(run => run, run => (Stored: RunIdentity.Of(run), Today: FormerDefaults.IdentityToday(run)));
        string? Difference(StoredRun run, StoredRun other)
        {
            // One command gives other settings once a default has changed. Its shards belong together all the same.
            string? difference = identities[run].Stored.DifferenceBesideShard(identities[other].Stored);
            bool isSameCommand = difference is null || identities[run].Today.DifferenceBesideShard(identities[other].Today) is null;
            if (!isSameCommand)
            {
                return difference;
            }

            return ShardOf(run).Count != ShardOf(other).Count ? "number of shards" : null;
        }

        // The majority says which run is meant, so that the odd one is named even if it comes first.
        StoredRun usual = runs[0];
        if (runs.Count(other => Difference(usual, other) is null) * 2 < runs.Length)
        {
            usual = runs.MaxBy(run => runs.Count(other => Difference(run, other) is null)) ?? usual;
        }

        var byIndex = new StoredRun?[ShardOf(usual).Count];
        foreach (StoredRun run in runs)
        {
            Shard shard = ShardOf(run);
            if (Difference(run, usual) is { } difference)
            {
                throw new InputException(
                    $"{run.Folder}: shard {shard} is foreign: it differs from {usual.Folder} in its {difference}. Leave it out.");
            }

            if (byIndex[shard.Index] is { } twin)
            {
                throw new InputException($"{run.Folder}: shard {shard} is repeated: {twin.Folder} holds it too. Give it once.");
            }

            byIndex[shard.Index] = run;
        }

        RefuseMissing(byIndex);
        return [.. byIndex.OfType<StoredRun>()];
    }

    private static void RefuseMissing(StoredRun?[] byIndex)
    {
        Shard[] missing = [.. byIndex.Index().Where(entry => entry.Item is null).Select(entry => new Shard(entry.Index, byIndex.Length))];
        if (missing.Length > 0)
        {
            string noun = missing.Length == 1 ? "shard" : "shards";
            string named = string.Join(", ", missing.Take(MaxNamedShards)) + (missing.Length > MaxNamedShards ? " and more" : "");
            throw new InputException($"missing {noun} {named}. Run each with --shard, and give its folder too.");
        }
    }

    private void WarnOfOtherDefaults(StoredRun oldest, StoredRun[] shards)
    {
        var identity = RunIdentity.Of(oldest);
        foreach (StoredRun shard in shards)
        {
            if (identity.DifferenceBesideShard(RunIdentity.Of(shard)) is { } difference)
            {
                Terminal.Warn(
                    $"{shard.Folder} differs from {oldest.Folder} in its {difference}, as a default has changed. They are merged all the "
                    + $"same. For shards that agree, run it again from {oldest.SettingsPath}.");
                return;
            }
        }
    }

    /// <summary>Shards take the samples in turn, so reading them in turn gives the samples in order.</summary>
    private static IEnumerable<StoredSample> InTurn(StoredRun[] shards)
    {
        List<IEnumerator<StoredSample>> readers = [.. shards.Select(shard => shard.Samples.Stored.Read().GetEnumerator())];
        try
        {
            for (int sample = 0; readers[sample % readers.Count].MoveNext(); sample++)
            {
                yield return readers[sample % readers.Count].Current;
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }
}
