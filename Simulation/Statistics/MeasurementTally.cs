namespace Vbn.Simulation.Statistics;

/// <summary>Counts and sums over measurements that are not frames. It is stored in run folders.</summary>
/// <param name="NisSum">Of the normalised innovations squared, each over its number of components, so that their mean should be 1.</param>
internal sealed record MeasurementTally(long Used = 0, long Lost = 0, double NisSum = 0, long NisCount = 0)
{
    public double? MeanNis => NisCount > 0 ? NisSum / NisCount : null;

    public static MeasurementTally Of(bool isUsed, double? nis) => new(isUsed ? 1 : 0, isUsed ? 0 : 1, nis ?? 0, nis is null ? 0 : 1);

    public MeasurementTally Plus(MeasurementTally? other) =>
        other is null ? this : new(Used + other.Used, Lost + other.Lost, NisSum + other.NisSum, NisCount + other.NisCount);
}
