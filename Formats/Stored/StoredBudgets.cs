namespace Vbn.Formats.Stored;

// budgets.json. It only saves work, so a release that cannot read it works the budgets out again.

/// <param name="Samples">Those that the campaign had when they were worked out.</param>
/// <param name="Cases">Null for a case that has no budget.</param>
internal sealed record StoredBudgets(string Release, int Samples, StoredBudget?[] Cases);

/// <param name="Sources">Their names in <c>budget.csv</c>.</param>
/// <param name="Points">
/// For each time, doubles: its day, and then the variances of position and velocity for each source, or NaN before it acts.
/// </param>
internal sealed record StoredBudget(string[] Sources, byte[] Points);
