using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Cameras;

/// <summary>Points the camera at a body, or at its lit limb once the body is too large for the field.</summary>
internal static class LimbPointing
{
    /// <summary>
    /// As shares of the half field: the largest radius that is framed whole, and how far out a larger body's limb is put.
    /// </summary>
    private const double WholeShare = 0.7, LimbShare = 0.2;

    /// <param name="camera">Null where there are only directions.</param>
    public static Vec3 Boresight(Body body, StateEstimate estimate, Ephemeris ephemeris, CameraModel? camera)
    {
        Vec3 bodyKm = ephemeris.Heliocentric(body, estimate.Epoch).PositionKm;
        Vec3 sightKm = bodyKm - estimate.State.PositionKm;
        Vec3 direction = sightKm.Normalized();
        double radiusRad = Math.Asin(Math.Min(1, body.RadiusKm / sightKm.Length));
        double halfFieldRad = camera is null ? Math.PI : Math.Min(camera.FieldOfViewX.Radians, camera.FieldOfViewY.Radians) / 2;
        bool hasOnlyItsLight = ApparentSize.IsIrregular(body) && body.Properties.Priors is null;
        if (radiusRad <= WholeShare * halfFieldRad || hasOnlyItsLight)
        {
            return direction;
        }

        (double sin, double cos) = Math.SinCos(radiusRad - LimbShare * halfFieldRad);
        return cos * direction + sin * LitSphere.Sunward(direction, bodyKm);
    }
}
