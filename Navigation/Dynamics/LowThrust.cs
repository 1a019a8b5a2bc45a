using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>
/// An electric thruster and its six states: Franzese et al. (2021), equation 24. Each angle is kept as its offset from the commanded
/// one, which then need not jump from arc to arc.
/// </summary>
internal sealed class LowThrust(SpacecraftSettings spacecraft, ThrustSettings thrust) : IDynamicsPart
{
    public const string Mass = "thrust.mass";

    /// <summary>In azimuth and elevation, in rad.</summary>
    public const string Misalignment = "thrust.misalignment";

    /// <summary>Of the thrust's size as a share of it, then of its two angles.</summary>
    public const string Wander = "thrust.wander";

    private readonly ThrustPlan plan = new(thrust);
    private readonly double radiationGmKm3S2 = spacecraft.RadiationGmKm3S2;

    public IReadOnlyList<StateBlock> Blocks { get; } =
    [
        new(Mass, thrust.MassSigma * spacecraft.MassKg) { Prior = [spacecraft.MassKg], Readouts = [new(Mass, "kg")] },
        StateBlock.Round(Misalignment, 2, double.DegreesToRadians(thrust.MisalignmentSigmaDeg)) with
        {
            Readouts = [new("thrust.azimuth", "deg", Scale: 180 / Math.PI), new("thrust.elevation", "deg", Scale: 180 / Math.PI)],
        },
        new(Wander, thrust.MagnitudeSigma, double.DegreesToRadians(thrust.AngleSigmaDeg), double.DegreesToRadians(thrust.AngleSigmaDeg))
        {
            CorrelationTimeS = thrust.CorrelationTimeS,
        },
    ];

    public Epoch BeginStretch(Epoch start, Epoch limit) => plan.BeginStretch(start, limit);

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        Slot mass = rates[Mass], misalignment = rates[Misalignment], wander = rates[Wander];
        double massKg = rates.ValueOf(mass);
        double sizeFactor = 1 + rates.ValueOf(wander);
        double azimuthErrorRad = rates.ValueOf(misalignment) + rates.ValueOf(wander + 1);
        double elevationErrorRad = rates.ValueOf(misalignment + 1) + rates.ValueOf(wander + 2);
        ThrustAim aim = plan.Aim(epoch, azimuthErrorRad, elevationErrorRad);
        double commandedKmS2 = plan.Throttle * thrust.MaxThrustN / 1000 / massKg;
        double pushKmS2 = commandedKmS2 * sizeFactor;

        // Sunlight pushes a lighter spacecraft harder. The gradient of that gain is 1e-6 of gravity's, and is left out.
        Vec3 positionKm = rates.Orbit.PositionKm;
        Vec3 sunlightAtStart = radiationGmKm3S2 / (positionKm.LengthSquared * positionKm.Length) * positionKm;
        double lightness = spacecraft.MassKg / massKg;
        rates.AddAcceleration(pushKmS2 * aim.Direction + (lightness - 1) * sunlightAtStart);

        rates.AddAccelerationPartial(mass, -1 / massKg * (pushKmS2 * aim.Direction + lightness * sunlightAtStart));
        rates.AddAccelerationPartial(misalignment, pushKmS2 * aim.ByAzimuth);
        rates.AddAccelerationPartial(misalignment + 1, pushKmS2 * aim.ByElevation);
        rates.AddAccelerationPartial(wander, commandedKmS2 * aim.Direction);
        rates.AddAccelerationPartial(wander + 1, pushKmS2 * aim.ByAzimuth);
        rates.AddAccelerationPartial(wander + 2, pushKmS2 * aim.ByElevation);

        double flowKgS = plan.Throttle * thrust.MaxFlowKgS;
        rates.AddRate(mass, -flowKgS * sizeFactor);
        rates.AddPartial(mass, wander, -flowKgS);
    }
}
