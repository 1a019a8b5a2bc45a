using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;

namespace Vbn.Pipeline.Formation;

/// <summary>All that a formation's flight side is told of its sensors. The defaults are those of Vasile et al. (2017).</summary>
internal sealed record FormationSensors(
    IReadOnlyList<StationSettings> Stations, RadioSettings Radio, LinkSettings Link, MoonCameraSettings? MoonCamera);

internal enum PulseTiming
{
    /// <summary>Times of arrival.</summary>
    Toa,

    /// <summary>Only their differences between the spacecraft.</summary>
    Tdoa,
}

internal enum ClockCorrection
{
    /// <summary>Equation 15, with the beat's mean shift from a parabola through the last three, which allows for acceleration.</summary>
    Heartbeat,

    /// <summary>Equation 15 as it stands, with the last shift alone.</summary>
    HeartbeatOneEnded,
    None,
}

/// <summary>The <c>[radio]</c> table: pulses from the ground, one way.</summary>
internal sealed record RadioSettings
{
    [Within(0.1, 3600)]
    public double PeriodS { get; init; } = 120;

    [Within(0.1, 100)]
    public double CarrierGhz { get; init; } = 12;

    public PulseTiming Timing { get; init; }

    [Within(1e-9, 1e-2)]
    public double ArrivalSigmaS { get; init; } = 1e-7;

    /// <summary>The estimator takes each reception's Doppler shift too.</summary>
    public bool Doppler { get; init; }

    [Within(1e-3, 1e5)]
    public double DopplerSigmaHz { get; init; } = 40;

    public ClockCorrection ClockCorrection { get; init; }

    /// <summary>The range rate that shifts the carrier by 1 Hz. A receding spacecraft hears it lower.</summary>
    public double KmSPerHz => -Constants.LightSpeedKmS / (1e9 * CarrierGhz);
}

/// <summary>The <c>[link]</c> table: what spacecraft 1 measures of each of the others.</summary>
internal sealed record LinkSettings
{
    [Within(1e-7, 0.3)]
    public double AngleSigmaRad { get; init; } = 1e-3;

    /// <summary>As a share of the range.</summary>
    [Within(1e-7, 0.1)]
    public double RangeSigma { get; init; } = 1e-3;

    /// <summary>It measures the rates of all three too.</summary>
    public bool Rates { get; init; }

    /// <summary>A rate's deviation is that of its value over this time.</summary>
    [Within(1, 1e7)]
    public double RateTimeS { get; init; } = 1e4;
}

/// <summary>The <c>[moon_camera]</c> table: spacecraft 1 measures the bearing of the Moon's centre.</summary>
internal sealed record MoonCameraSettings
{
    [Within(1e-7, 0.3)]
    public double SigmaRad { get; init; } = 3e-3;
}
