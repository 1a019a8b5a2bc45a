using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Simulation.Events;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Arrival;

/// <summary>Flies the truth in steps too short to pass through a body, and notes how near it comes to the real ground.</summary>
/// <param name="seen">Is told of each time, and the place from the body then.</param>
internal sealed class GroundWatch(TrueTrajectory truth, Ephemeris world, Body body, Epoch arrival, Action<Epoch, Vec3> seen)
{
    /// <summary>A step covers the first share of the height, and the second of the radius.</summary>
    private const double HeightShare = 0.1, RadiusShare = 0.002;

    /// <summary>A station's range hardly changes, so time bounds the step too.</summary>
    private const double LongestNearS = 900, NearRadii = 50;

    private readonly BodyProperties row = world.Own(body).Properties;

    /// <summary>Null before the first step.</summary>
    public NearestGround? Nearest { get; private set; }

    public bool HasHit => Nearest?.IsImpact == true;

    /// <summary>It stops at an impact.</summary>
    public void FlyTo(Epoch epoch)
    {
        while (!HasHit)
        {
            StateVector fromBody = truth.At(truth.Now) - world.Heliocentric(body, truth.Now);
            NearestGround now = Beneath(fromBody);
            Nearest = Nearest?.HeightKm <= now.HeightKm ? Nearest : now;
            seen(truth.Now, fromBody.PositionKm);
            if (HasHit || truth.Now >= epoch)
            {
                return;
            }

            double rangeKm = fromBody.PositionKm.Length, radiusKm = row.Shape.MeanRadiusKm;
            double fallKmS = Math.Sqrt(fromBody.VelocityKmS.LengthSquared + 2 * row.GmKm3S2 / rangeKm);
            double stepS = (HeightShare * now.HeightKm + RadiusShare * radiusKm) / fallKmS;
            stepS = Math.Min(stepS, rangeKm < NearRadii * radiusKm ? LongestNearS : double.PositiveInfinity);
            truth.At(stepS < epoch.SecondsSince(truth.Now) ? truth.Now.PlusSeconds(Math.Max(1e-3, stepS)) : epoch);
        }
    }

    private NearestGround Beneath(StateVector fromBody)
    {
        Vec3 placeKm = (row.Spin?.ToBodyFixed(truth.Now) ?? Rotation.Identity) * fromBody.PositionKm;
        Vec3 up = placeKm.Normalized();
        double boundingKm = row.Shape.BoundingRadiusKm;
        double groundKm = boundingKm > 0 ? row.Shape.Hit(2 * boundingKm * up, -up)?.PointKm.Dot(up) ?? 0 : 0;
        return new(arrival.SecondsSince(truth.Now) / 3600, placeKm, placeKm.Length - groundKm, 1000 * fromBody.VelocityKmS.Length);
    }
}
