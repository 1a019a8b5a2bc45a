using Vbn.Core;

namespace Vbn.Pipeline.Formation;

/// <summary>
/// Follows the drift of the formation's clock: Vasile et al. (2017), equations 12 to 15. What the pulses' delay gains from one beat to
/// the next, beyond what the Doppler shift explains, is the clock's. The clock is right at the first beat, and beats are evenly spaced.
/// </summary>
internal sealed class Heartbeat(RadioSettings radio)
{
    private Beat? last, beforeLast;

    /// <summary>What the clock is believed to have gained.</summary>
    public double AheadS { get; private set; }

    /// <summary>Of c times the error in that. It is a random walk, as each beat adds the noise of a Doppler shift.</summary>
    public double VarianceKm2 { get; private set; } = Math.Pow(Constants.LightSpeedKmS * radio.ArrivalSigmaS, 2);

    public void Update(Beat beat)
    {
        if (last is not null && radio.ClockCorrection != ClockCorrection.None)
        {
            double kmPerHz = radio.KmSPerHz * (beat.TimeS - last.TimeS);
            double delayGainS = beat.Receptions[0][0].DelayS - last.Receptions[0][0].DelayS;
            double ofMotionS = kmPerHz * MeanShiftHz(beat.HeartbeatShiftHz, last.HeartbeatShiftHz) / Constants.LightSpeedKmS;
            AheadS += delayGainS - ofMotionS;
            VarianceKm2 += Math.Pow(kmPerHz * radio.DopplerSigmaHz, 2);
        }

        beforeLast = last;
        last = beat;
    }

    /// <summary>Since the last beat: by the Adams–Moulton rule through three shifts, or the trapezoid while there are only two.</summary>
    private double MeanShiftHz(double nowHz, double lastHz)
    {
        if (radio.ClockCorrection == ClockCorrection.HeartbeatOneEnded)
        {
            return nowHz;
        }

        return beforeLast is null ? (nowHz + lastHz) / 2 : (5 * nowHz + 8 * lastHz - beforeLast.HeartbeatShiftHz) / 12;
    }
}
