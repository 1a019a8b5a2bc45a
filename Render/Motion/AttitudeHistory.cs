using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Settings;

namespace Vbn.Render.Motion;

/// <summary>
/// How a camera turns during one frame: a steady drift, and a tone with a random phase about each axis. Turns are small, about the
/// camera's own axes, and from its mean attitude while the middle row is exposed. Times are from the middle of that exposure.
/// </summary>
internal sealed class AttitudeHistory
{
    /// <summary>The tone's turn is the first times cos ωt, plus the second times sin ωt.</summary>
    private readonly Vec3 cosineRad, sineRad;

    /// <summary>What an exposure's mean keeps of the tone.</summary>
    private readonly double keptShare;

    public AttitudeHistory(Vec3 rateRadS, Vibration vibration, double exposureS, RandomKey key)
    {
        RateRadS = rateRadS;
        ExposureS = exposureS;
        if (vibration.RmsArcsec > 0)
        {
            RandomStream random = key.Stream(RandomPurpose.Vibration);
            Vec3 phases = Math.Tau * new Vec3(random.NextUniform(), random.NextUniform(), random.NextUniform());
            double amplitudeRad = Math.Sqrt(2) * Angle.FromArcseconds(vibration.RmsArcsec).Radians;
            cosineRad = amplitudeRad * phases.Map(Math.Cos);
            sineRad = amplitudeRad * phases.Map(Math.Sin);
            Hz = vibration.Hz;
            keptShare = Math.Sin(Math.PI * Cycles) / (Math.PI * Cycles);
        }
    }

    public Vec3 RateRadS { get; }

    public double ExposureS { get; }

    /// <summary>Zero if it does not vibrate.</summary>
    public double Hz { get; }

    public bool Vibrates => Hz > 0;

    public bool IsStill => !Vibrates && RateRadS == default;

    /// <summary>Of the tone, in one exposure.</summary>
    public double Cycles => Hz * ExposureS;

    /// <summary>The drift of a whole exposure.</summary>
    public Vec3 DriftRad => ExposureS * RateRadS;

    /// <summary>The tone's turn at a phase.</summary>
    public Vec3 ToneRad(double cycles)
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * cycles);
        return cos * cosineRad + sin * sineRad;
    }

    /// <summary>The mean turn over an exposure whose middle is at a time.</summary>
    public Vec3 MeanTurnRad(double timeS) => timeS * RateRadS + keptShare * (ToneRad(Hz * timeS) - cosineRad);
}
