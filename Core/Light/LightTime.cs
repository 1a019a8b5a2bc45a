using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Core.Light;

/// <summary>How long ago the light now arriving left a body. Positions are barycentric; the Sun's gravity is left out.</summary>
internal static class LightTime
{
    /// <summary>By iteration on the ephemeris. Each pass gains a factor v/c, so four reach the rounding of the position.</summary>
    public static (double DelayS, Vec3 EmittedAtKm) Iterate(Ephemeris ephemeris, Body body, Epoch received, Vec3 observerKm)
    {
        const int Passes = 4;
        double delayS = 0;
        Vec3 emittedAtKm = default;
        for (int pass = 0; pass < Passes; pass++)
        {
            emittedAtKm = ephemeris.BarycentricKm(body, received.PlusSeconds(-delayS));
            delayS = (emittedAtKm - observerKm).Length / Constants.LightSpeedKmS;
        }

        return (delayS, emittedAtKm);
    }

    /// <summary>By Newton's method from no delay: Andreis et al. (2022), equation 5. It takes two passes.</summary>
    public static (double DelayS, StateVector Emitted) Newton(Ephemeris ephemeris, Body body, Epoch received, Vec3 observerKm)
    {
        // Over so short a last step the body moves in a straight line, so it need not be looked up again.
        const double LinearWithinS = 1;
        const int MaxPasses = 8;
        double delayS = 0;
        double stepS = double.MaxValue;
        StateVector emitted = default;
        for (int pass = 0; pass < MaxPasses && Math.Abs(stepS) > LinearWithinS; pass++)
        {
            emitted = ephemeris.Barycentric(body, received.PlusSeconds(-delayS));
            Vec3 sightKm = emitted.PositionKm - observerKm;
            stepS = (sightKm.Length - Constants.LightSpeedKmS * delayS)
                / (Constants.LightSpeedKmS + sightKm.Normalized().Dot(emitted.VelocityKmS));
            delayS += stepS;
        }

        return (delayS, emitted with { PositionKm = emitted.PositionKm - stepS * emitted.VelocityKmS });
    }

    /// <summary>How the vector to the point of emission moves with the body, given that the delay changes too.</summary>
    public static Matrix3 SightByBody(Vec3 sightKm, Vec3 bodyVelocityKmS) =>
        Matrix3.Identity
            - 1 / (Constants.LightSpeedKmS * sightKm.Length + sightKm.Dot(bodyVelocityKmS)) * Matrix3.Outer(bodyVelocityKmS, sightKm);

    /// <summary>For a body in uniform motion: Andreis et al. (2024), equation 35 with the plus sign.</summary>
    public static double AnalyticDelayS(Vec3 bodyFromObserverKm, Vec3 bodyVelocityKmS)
    {
        double receding = bodyFromObserverKm.Dot(bodyVelocityKmS);
        double speeds = Constants.LightSpeedKmS * Constants.LightSpeedKmS - bodyVelocityKmS.LengthSquared;
        return (Math.Sqrt(bodyFromObserverKm.LengthSquared * speeds + receding * receding) - receding) / speeds;
    }
}
