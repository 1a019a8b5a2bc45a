using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports;

/// <summary>Position or velocity, in the unit that reports show it in.</summary>
internal sealed record Quantity(string Name, string Unit, Func<StateVector, Vec3> Of)
{
    public static Quantity Position { get; } = new("Position", "km", state => state.PositionKm);

    public static Quantity Velocity { get; } = new("Velocity", "m/s", state => 1000 * state.VelocityKmS);

    public static IReadOnlyList<Quantity> Both { get; } = [Position, Velocity];

    public static IReadOnlyList<Quantity> EstimatedIn(IEnumerable<CaseStatistics> cases) =>
        cases.Any(one => one.Case.Scenario.HasVelocity) ? Both : [Position];

    /// <summary>Over time, of the samples' 3σ on the worst axis.</summary>
    public double Median(CaseStatistics statistics) => statistics.History.Select(at => WorstThreeSigma(at.Error)).Median();

    /// <summary>The start does not count, as it is given.</summary>
    public double Least(CaseStatistics statistics) => statistics.History.Where(at => at.Days > 0).Min(at => WorstThreeSigma(at.Error));

    public double Largest(CaseStatistics statistics) => statistics.History.Max(at => WorstThreeSigma(at.Error));

    public Vec3 ThreeSigma(StateVector sigma) => 3 * Of(sigma);

    public double WorstThreeSigma(StateVector sigma) => Enumerable.Range(0, 3).Max(axis => ThreeSigma(sigma)[axis]);
}
