using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>The <c>[cruise]</c> table.</summary>
internal sealed record RestartSettings : ICheckedSettings
{
    /// <summary>The kick against the velocity that parts the spacecraft from its reference at the start.</summary>
    [Within(-1000, 1000)]
    public double RetrogradeMS { get; init; } = 1;

    [Within(1, 1000)]
    public int Restarts { get; init; } = 50;

    [Within(0.01, 3650)]
    public double RestartDays { get; init; } = 5;

    /// <summary>How long the filter runs each time.</summary>
    [Within(0.001, 3650)]
    public double RunDays { get; init; } = 1;

    public IEnumerable<SettingProblem> Problems() =>
        RunDays > RestartDays ? [new(nameof(RunDays), "is longer than restart_days; shorten it")] : [];
}
