namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[paper]</c> table: published figures for the report to show. They change no result.</summary>
internal sealed record PaperFigures
{
    public string? Source { get; init; }

    public double? Position3sigmaKm { get; init; }

    public double? Velocity3sigmaMS { get; init; }

    public double? BeaconCorrectPercent { get; init; }

    public double? NoAttitudePercent { get; init; }

    public double? WrongAttitudePercent { get; init; }

    public double? BeaconRmsPx { get; init; }

    public double? CrossBoresightArcsec { get; init; }

    public double? AttitudeErrorArcsec { get; init; }

    public double? PositionRmseKm { get; init; }

    /// <summary>For one sample.</summary>
    public double? CpuTimeS { get; init; }

    public double? ConditionNumber { get; init; }

    public string? Note { get; init; }
}
