using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Core.Targeting;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>
/// The <c>[transfer]</c> table of a cruise: the body that it is to pass or stop at, where and when, and perhaps the one that it leaves.
/// </summary>
internal sealed record EncounterSettings : ICheckedSettings
{
    /// <summary>With the departure, it sets the start. Without it, the start is that of <c>[initial_state]</c>.</summary>
    public string? From { get; init; }

    public Epoch? Departure { get; init; }

    /// <summary>From the centre of the body that is left, at the departure.</summary>
    [Within(1, 1e8)]
    public double StartDistanceKm { get; init; } = 100_000;

    public required string To { get; init; }

    /// <summary>Of the periapsis, or at the station of a rendezvous.</summary>
    public required Epoch Arrival { get; init; }

    /// <summary>Of the periapsis, above the mean radius.</summary>
    [Within(0, 1e8)]
    public double? AltitudeKm { get; init; }

    /// <summary>Of the aim point, from T towards R. 0 passes over the equator, with the body's turning.</summary>
    [Within(-360, 360)]
    public double AngleDeg { get; init; }

    /// <summary>With B·R, in place of the altitude and the angle.</summary>
    [Within(-1e8, 1e8)]
    public double? BTKm { get; init; }

    [Within(-1e8, 1e8)]
    public double? BRKm { get; init; }

    /// <summary>The error of each correction on each axis: a part that is always there, and a share of its size.</summary>
    [Within(0, 100)]
    public double ExecutionSigmaMS { get; init; } = 0.002;

    [Within(0, 0.5)]
    public double ExecutionSigma { get; init; } = 0.01;

    /// <summary>The same two for the error across a burn. Where one is given, its twin above is of the burn's size alone.</summary>
    [Within(0, 100)]
    public double? PointingSigmaMS { get; init; }

    [Within(0, 30)]
    public double? PointingSigmaDeg { get; init; }

    public Named<CorrectionSettings> Corrections { get; init; } = new();

    /// <summary>In place of an aim point.</summary>
    public RendezvousSettings? Rendezvous { get; init; }

    /// <summary>In time order.</summary>
    public IEnumerable<(string Name, Epoch Epoch, CorrectionSettings Table)> CorrectionsFrom(Epoch start) =>
        Corrections.Entries.Select(entry => (entry.Name, Epoch: entry.Table.When(start, Arrival), entry.Table)).OrderBy(one => one.Epoch);

    public BurnError ErrorOf(double deltaVKmS)
    {
        double pointingRad = PointingSigmaDeg is { } degrees ? double.DegreesToRadians(degrees) : ExecutionSigma;
        return new(
            double.Hypot(ExecutionSigmaMS / 1000, ExecutionSigma * deltaVKmS),
            double.Hypot((PointingSigmaMS ?? ExecutionSigmaMS) / 1000, pointingRad * deltaVKmS));
    }

    public Body TargetIn(Ephemeris ephemeris) => InputException.Parse(To, ephemeris.BodyNamed, "transfer.to");

    /// <summary>That of a rendezvous is the pass that it would make if it did not brake.</summary>
    public Aim AimIn(Ephemeris ephemeris)
    {
        Body body = TargetIn(ephemeris);
        if (Rendezvous is { } stop)
        {
            return new(body, stop.Unbraked(Arrival)) { PointAt = _ => (stop.StationKm.Length, 0) };
        }

        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(AngleDeg));
        (double, double) PointAt(double excessSpeedKmS)
        {
            double lengthKm = BPlane.LengthFor(body.RadiusKm + AltitudeKm.GetValueOrDefault(), excessSpeedKmS, body.GmKm3S2);
            return (BTKm ?? lengthKm * cos, BRKm ?? lengthKm * sin);
        }

        return new(body, Arrival) { PointAt = PointAt };
    }

    public IEnumerable<SettingProblem> Problems()
    {
        if (From is null != Departure is null)
        {
            yield return new(From is null ? nameof(Departure) : nameof(From), "must come with the other of from and departure; add it");
        }

        if (Departure >= Arrival)
        {
            yield return new(nameof(Arrival), "is not after the departure; give a later time");
        }

        if (Rendezvous is not null && (AltitudeKm ?? BTKm ?? BRKm) is not null)
        {
            yield return new(nameof(Rendezvous), "has its own station; remove altitude_km, b_t_km and b_r_km");
        }

        if (Rendezvous is null && (BTKm is null != BRKm is null || BTKm is null == AltitudeKm is null))
        {
            yield return new(nameof(To), "needs one aim point; give altitude_km, or else both b_t_km and b_r_km, or [transfer.rendezvous]");
        }
    }

    /// <summary>What is wrong with its times, in a flight from a start.</summary>
    public IEnumerable<SettingProblem> ProblemsFrom(Epoch start)
    {
        if (Arrival <= start)
        {
            yield return new($"Transfer.{nameof(Arrival)}", "is not after the start; give a later time");
        }

        Epoch latest = Rendezvous?.FirstBraking(Arrival) ?? Arrival;
        if (Arrival > start && latest < start)
        {
            yield return new("Transfer.Rendezvous.BrakingHours", "begins before the flight does; shorten it");
        }

        foreach ((string name, Epoch epoch, _) in CorrectionsFrom(start).Where(one => one.Epoch < start || one.Epoch >= latest))
        {
            string where = epoch >= latest && epoch < Arrival ? "not before the braking" : "outside the flight";
            yield return new($"Transfer.{nameof(Corrections)}", $"has {name} at {epoch}, which is {where}; move it");
        }
    }
}

/// <summary>One <c>[transfer.corrections.NAME]</c> table: a manoeuvre that is worked out in flight.</summary>
internal sealed record CorrectionSettings : ICheckedSettings
{
    public Epoch? Epoch { get; init; }

    /// <summary>After the start.</summary>
    [Within(0, 1e5)]
    public double? Days { get; init; }

    /// <summary>Before the arrival.</summary>
    [Within(0, 1e7)]
    public double? HoursToGo { get; init; }

    /// <summary>Also brings the periapsis back to its time, which costs more.</summary>
    public bool HoldTime { get; init; } = true;

    public Epoch When(Epoch start, Epoch arrival) =>
        Epoch ?? (Days is { } days ? start.PlusSeconds(days * Constants.SecondsPerDay) : arrival.PlusSeconds(-3600 * HoursToGo ?? 0));

    public IEnumerable<SettingProblem> Problems()
    {
        if (new object?[] { Epoch, Days, HoursToGo }.Count(time => time is not null) != 1)
        {
            yield return new(nameof(Days), "or epoch or hours_to_go must say when, and only one of them");
        }
    }
}
