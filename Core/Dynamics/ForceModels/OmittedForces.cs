namespace Vbn.Core;

/// <summary>
/// What the forces that a model leaves out do to a planet or the Moon as a centre. Its ephemeris moves under them all the same, so with
/// this term a change of centre changes no path. An asteroid gets none: beside it, what is left out must cancel.
/// </summary>
/// <param name="bodies">Those that do not pull on the spacecraft.</param>
/// <param name="relativity">Null if the model has it.</param>
internal sealed class OmittedForces(Ephemeris ephemeris, Body[] bodies, SolarRelativity? relativity)
{
    public Vec3 OnCentreKmS2(in ForcePoint point)
    {
        if (point.Orbit.Centre == Body.Sun || ephemeris.Asteroids.Contains(point.Orbit.Centre))
        {
            return default;
        }

        Vec3 onCentre = relativity?.On(point.Orbit.CentreFromSun) ?? default;
        foreach (Body body in bodies)
        {
            Vec3 centreKm = point.CentreKm - ephemeris.BarycentricKm(body, point.Orbit.Epoch);
            Vec3 sunKm = centreKm - point.Orbit.CentreFromSun.PositionKm;
            onCentre += PointMass.Pull(body.GmKm3S2, centreKm) - PointMass.Pull(body.GmKm3S2, sunKm);
        }

        return onCentre;
    }
}
