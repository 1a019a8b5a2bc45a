using Vbn.Core;

namespace Vbn.Simulation;

/// <summary>What a thruster really does to the spacecraft, one stretch at a time and in time order.</summary>
internal sealed class TrueThruster
{
    private readonly ThrustSettings settings;
    private readonly ThrustPlan plan;
    private readonly GaussMarkovNoise wander;
    private readonly double nominalMassKg, radiationGmKm3S2;
    private readonly (double Azimuth, double Elevation) misalignmentRad;
    private (Epoch Epoch, double MassKg) stretchStart;
    private double throttle;

    /// <param name="radiationGmKm3S2">On the spacecraft at its nominal mass.</param>
    /// <param name="errorScale">Of every error, against what the filter is told.</param>
    public TrueThruster(ThrustSettings settings, double massKg, double radiationGmKm3S2, Epoch start, double errorScale, ErrorSource errors)
    {
        (this.settings, plan, nominalMassKg, this.radiationGmKm3S2) = (settings, new(settings), massKg, radiationGmKm3S2);
        Vec3 atStart = errorScale * errors.NextVector();
        stretchStart = (start, massKg * (1 + settings.MassSigma * atStart.X));
        misalignmentRad = (double.DegreesToRadians(settings.MisalignmentSigmaDeg * atStart.Y),
            double.DegreesToRadians(settings.MisalignmentSigmaDeg * atStart.Z));

        // Its three components are the size's and the two angles', each in its own deviations.
        wander = new([new(errorScale, settings.CorrelationTimeS)], start, errors);
    }

    /// <summary>Returns the next change in the thrust, or the limit if that is sooner.</summary>
    public Epoch BeginStretch(Epoch start, Epoch limit)
    {
        stretchStart = (start, MassKg(start));
        Epoch end = wander.BeginStretch(start, plan.BeginStretch(start, limit));
        throttle = plan.Throttle * (1 + settings.MagnitudeSigma * wander.Sum.X);
        return end;
    }

    /// <summary>The thrust, and what sunlight gains on a spacecraft that has grown lighter.</summary>
    public Vec3 AccelerationKmS2(Epoch epoch, Vec3 positionKm)
    {
        (double massKg, double angleRad) = (MassKg(epoch), double.DegreesToRadians(settings.AngleSigmaDeg));
        return throttle * settings.MaxThrustN / 1000 / massKg
            * plan.Aim(epoch, misalignmentRad.Azimuth + angleRad * wander.Sum.Y,
                misalignmentRad.Elevation + angleRad * wander.Sum.Z).Direction
            + (nominalMassKg / massKg - 1) * radiationGmKm3S2 / Math.Pow(positionKm.Length, 3) * positionKm;
    }

    private double MassKg(Epoch epoch) => stretchStart.MassKg - throttle * settings.MaxFlowKgS * epoch.SecondsSince(stretchStart.Epoch);
}
