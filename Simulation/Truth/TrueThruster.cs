using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Random;

namespace Vbn.Simulation.Truth;

/// <summary>What a thruster really does to the spacecraft, one stretch at a time and in time order.</summary>
internal sealed class TrueThruster
{
    private readonly ThrustSettings settings;
    private readonly ThrustPlan plan;
    private readonly GaussMarkovNoise noise;
    private readonly double nominalMassKg, radiationGmKm3S2;
    private readonly (double Azimuth, double Elevation) misalignmentRad;
    private (Epoch Epoch, double MassKg) stretchStart;
    private double throttle;

    /// <param name="radiationGmKm3S2">On the spacecraft at its nominal mass.</param>
    /// <param name="errorScale">Of every error, against what the filter is told.</param>
    public TrueThruster(ThrustSettings settings, double massKg, double radiationGmKm3S2, Epoch start, double errorScale, ErrorSource errors)
    {
        this.settings = settings;
        this.radiationGmKm3S2 = radiationGmKm3S2;
        plan = new(settings);
        nominalMassKg = massKg;

        Vec3 atStart = errorScale * errors.NextVector();
        stretchStart = (start, massKg * (1 + settings.MassSigma * atStart.X));
        misalignmentRad = (double.DegreesToRadians(settings.MisalignmentSigmaDeg * atStart.Y),
            double.DegreesToRadians(settings.MisalignmentSigmaDeg * atStart.Z));

        // Its three components are the errors of the magnitude and of the two angles, each in its own standard deviations.
        noise = new([new(errorScale, settings.CorrelationTimeS)], start, errors);
    }

    /// <summary>Returns the next change in the thrust, or the limit if that is sooner.</summary>
    public Epoch BeginStretch(Epoch start, Epoch limit)
    {
        stretchStart = (start, MassKg(start));
        Epoch end = noise.BeginStretch(start, plan.BeginStretch(start, limit));
        throttle = plan.Throttle * (1 + settings.MagnitudeSigma * noise.Sum.X);
        return end;
    }

    /// <summary>The thrust, and what sunlight gains on a spacecraft that has grown lighter.</summary>
    public Vec3 AccelerationKmS2(Epoch epoch, Vec3 positionKm)
    {
        double angleSigmaRad = double.DegreesToRadians(settings.AngleSigmaDeg);
        double azimuthErrorRad = misalignmentRad.Azimuth + angleSigmaRad * noise.Sum.Y;
        double elevationErrorRad = misalignmentRad.Elevation + angleSigmaRad * noise.Sum.Z;
        Vec3 direction = plan.Aim(epoch, azimuthErrorRad, elevationErrorRad).Direction;

        double massKg = MassKg(epoch);
        Vec3 ofThrust = throttle * settings.MaxThrustN / 1000 / massKg * direction;
        Vec3 ofSunlight = (nominalMassKg / massKg - 1) * radiationGmKm3S2 / Math.Pow(positionKm.Length, 3) * positionKm;
        return ofThrust + ofSunlight;
    }

    private double MassKg(Epoch epoch) => stretchStart.MassKg - throttle * settings.MaxFlowKgS * epoch.SecondsSince(stretchStart.Epoch);
}
