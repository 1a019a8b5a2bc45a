using Vbn.Navigation.Integrity;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Integrity;

/// <summary>The protection levels that a covariance analysis forecasts, case by case.</summary>
internal static class ProtectionTable
{
    private const int MostInputs = 3;

    /// <summary>Null if no case has one.</summary>
    public static TextTable? Of(IEnumerable<CaseStatistics> cases)
    {
        (string Name, EndProtection Forecast)[] rows =
            [.. from one in cases where one.Protection is not null select (one.Case.Name, one.Protection)];
        static string Largest(EndProtection forecast) => string.Join(
            ", ", forecast.Unchecked.Take(MostInputs).Select(input => $"{input.Input} ({Words.Number(input.ShiftKm)})"));
        return rows.Length == 0 ? null : TextTable.Of(
            "Protection level at the end: 99% bounds on the error if any one input is wrong", rows,
            ("Case", one => one.Name),
            ("Position (km)", one => Words.Number(one.Forecast.Level.PositionKm)),
            ("Velocity (m/s)", one => Words.Number(1000 * one.Forecast.Level.VelocityKmS)),
            ("Least checked (km)", one => Largest(one.Forecast)));
    }
}
