using System.Runtime.InteropServices;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Writing;

/// <summary>A campaign's error budgets. Each takes about as long as a sample, so they are worked out once and kept in its folder.</summary>
internal sealed class SavedBudgets(OwnFiles files, CampaignStatistics statistics)
{
    private long done;

    /// <summary>The cases that are done, so far. Any thread may ask.</summary>
    public long Done => Interlocked.Read(ref done);

    /// <summary>Gives each case its budget.</summary>
    public void Fill(Simulator simulator, int threads)
    {
        StoredBudgets? saved = Read();
        IEnumerable<ErrorBudget?> budgets = saved?.Cases.Select(Restore)
            ?? OrderedParallel.Map(statistics.Cases, threads, simulator.BudgetOf);
        foreach ((CaseStatistics one, ErrorBudget? budget) in statistics.Cases.Zip(budgets))
        {
            one.Budget = budget;
            Interlocked.Increment(ref done);
        }

        if (saved is null && statistics.Cases.Any(one => one.Budget is not null))
        {
            StoredBudget?[] cases = [.. statistics.Cases.Select(one => Store(one.Budget))];
            files.Write(ResultFiles.Budgets, StoredJson.Text(new StoredBudgets(Release.Current.Text, statistics.Samples, cases)));
        }
    }

    private static StoredBudget? Store(ErrorBudget? budget)
    {
        if (budget is null)
        {
            return null;
        }

        BudgetSource[] sources = [.. budget.Final.Sources.Keys];
        double[] Cells(BudgetPoint point) =>
        [
            point.Days,
            .. sources.Select(source => point.Sources.GetValueOrDefault(source, new(double.NaN, double.NaN)))
                .SelectMany(part => new[] { part.PositionKm2, part.VelocityKm2S2 }),
        ];
        double[] points = [.. budget.History.SelectMany(Cells)];
        return new(Array.ConvertAll(sources, source => StoredJson.Name(source)), MemoryMarshal.AsBytes(points.AsSpan()).ToArray());
    }

    private static ErrorBudget? Restore(StoredBudget? stored)
    {
        if (stored is null)
        {
            return null;
        }

        BudgetSource[] sources =
            Array.ConvertAll(stored.Sources, name => Enum.GetValues<BudgetSource>().First(source => StoredJson.Name(source) == name));
        BudgetPoint Point(double[] cells) => new(
            cells[0],
            sources.Zip(cells[1..].Chunk(2)).Where(part => !double.IsNaN(part.Second[0]))
                .ToDictionary(part => part.First, part => new WorstAxis(part.Second[0], part.Second[1])));
        return new([.. MemoryMarshal.Cast<byte, double>(stored.Points.AsSpan()).ToArray().Chunk(1 + 2 * sources.Length).Select(Point)]);
    }

    /// <summary>Null unless this release saved them, for these samples.</summary>
    private StoredBudgets? Read() => files.OwnershipOf(ResultFiles.Budgets) == Ownership.Own
        && StoredJson.Read<StoredBudgets>(files.PathOf(ResultFiles.Budgets)) is var saved
        && (saved.Release, saved.Samples) == (Release.Current.Text, statistics.Samples)
        ? saved
        : null;
}
