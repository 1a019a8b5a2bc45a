using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Simulation.Events;

/// <summary>How one sample stopped beside its target. A figure is NaN if the sample ended before it.</summary>
/// <param name="MissKm">The true place at the arrival less the station, on the body's axes.</param>
/// <param name="ClaimKm2">The covariance of that which the filter gave just after the last braking burn.</param>
/// <param name="Nees">Of the position and the velocity from the body, at the arrival.</param>
/// <param name="StrayKm">The farthest from the station, or from the orbit's circle, from the arrival on.</param>
/// <param name="DeltaVMS">Of each burn as commanded. NaN for one that could not be worked out, and was left out.</param>
/// <param name="PathKm">Near the body, on the station's axes. Only the first few samples have it.</param>
internal sealed record RendezvousResult(
    Vec3 MissKm,
    Matrix3 ClaimKm2,
    double Nees,
    double StrayKm,
    NearestGround Nearest,
    IReadOnlyList<double> DeltaVMS,
    IReadOnlyList<TargetError> Errors,
    IReadOnlyList<Vec3> PathKm)
{
    public double TotalDeltaVMS => DeltaVMS.Where(double.IsFinite).Sum();
}

/// <summary>A flight's closest approach to the real ground.</summary>
/// <param name="PlaceKm">Of the spacecraft, on the body's axes.</param>
/// <param name="HeightKm">Above the ground beneath it.</param>
/// <param name="SpeedMS">Against the body's centre.</param>
internal sealed record NearestGround(double HoursToGo, Vec3 PlaceKm, double HeightKm, double SpeedMS)
{
    public bool IsImpact => HeightKm <= 0;

    public double LatitudeDeg => double.RadiansToDegrees(Math.Asin(PlaceKm.Normalized().Z));

    /// <summary>To the east, from 0 to 360.</summary>
    public double LongitudeDeg => (double.RadiansToDegrees(Math.Atan2(PlaceKm.Y, PlaceKm.X)) + 360) % 360;
}
