using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Light;

namespace Vbn.Navigation.Observations;

/// <summary>The vector from an observer to where the light left a beacon, and how it moves with the beacon.</summary>
internal readonly record struct LineOfSight(Vec3 Km, Matrix3 ByBody, Vec3 BodyVelocityKmS = default)
{
    /// <param name="observerKm">Barycentric.</param>
    public static LineOfSight To(Body beacon, Epoch epoch, Vec3 observerKm, Ephemeris ephemeris, bool hasLightTime)
    {
        if (!hasLightTime)
        {
            StateVector now = ephemeris.Barycentric(beacon, epoch);
            return new(now.PositionKm - observerKm, Matrix3.Identity, now.VelocityKmS);
        }

        StateVector emitted = LightTime.Newton(ephemeris, beacon, epoch, observerKm).Emitted;
        Vec3 sightKm = emitted.PositionKm - observerKm;
        return new(sightKm, LightTime.SightByBody(sightKm, emitted.VelocityKmS), emitted.VelocityKmS);
    }
}
