namespace Vbn.Core.Targeting;

/// <summary>Where in a body's B-plane a flight is to pass, and when.</summary>
internal sealed record Aim(Body Body, Epoch Periapsis)
{
    /// <summary>The aim point for an excess speed, which a periapsis height and a direction depend on.</summary>
    public required Func<double, (double TKm, double RKm)> PointAt { get; init; }

    /// <summary>B·T and B·R less the aim's, in km, and how late the periapsis is, in s.</summary>
    public Vec3 Miss(Encounter encounter)
    {
        (double tKm, double rKm) = PointAt(encounter.Plane.ExcessSpeedKmS);
        return new(encounter.Plane.TKm - tKm, encounter.Plane.RKm - rKm, encounter.Periapsis.SecondsSince(Periapsis));
    }
}
