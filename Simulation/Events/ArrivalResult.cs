using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Simulation.Events;

/// <summary>How one sample arrived. Its figures are NaN where the spacecraft had no flyby.</summary>
/// <param name="Miss">B·T and B·R less the aim's, in km, and how much later than forecast the periapsis was, in s.</param>
/// <param name="Claim">The covariance of those that the filter gave just after the last correction.</param>
/// <param name="DeltaVMS">
/// Of each correction as commanded, or its RMS in a covariance analysis. NaN for one that could not be worked out, and was left out.
/// </param>
internal sealed record ArrivalResult(
    Vec3 Miss, Matrix3 Claim, double PeriapsisKm, double ExcessSpeedKmS, IReadOnlyList<double> DeltaVMS, IReadOnlyList<TargetError> Errors)
{
    public double TotalDeltaVMS => DeltaVMS.Where(double.IsFinite).Sum();
}

/// <summary>The position's error at one time, and the filter's 1σ, along the line of sight to the target and across it.</summary>
internal sealed record TargetError(
    double HoursToGo, double RangeKm, double AlongKm, double AcrossKm, double SigmaAlongKm, double SigmaAcrossKm);
