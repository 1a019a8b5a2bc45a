using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;

namespace Vbn.Navigation.Beacons;

/// <summary>How large a body looks, and whether it can be measured at that size.</summary>
internal static class ApparentSize
{
    /// <summary>Above this radius a body's shape shows, and the centre of its light is no longer that of a point.</summary>
    public const double ResolvedPx = 1.5;

    /// <summary>The paper's profile takes a planet for a point, which is pixels off beyond this radius.</summary>
    public const double LargestPointPx = 15;

    /// <summary>A body that is known only by its magnitude may be as dark as this, and so as large.</summary>
    private const double DarkestAlbedo = 0.04;

    /// <summary>A point of light nearer than this to a planet's limb is lost in the planet's glare.</summary>
    public const double GlarePx = 25;

    public static double RadiusRad(Body body, double rangeKm)
    {
        double radiusKm = body.Properties.Shape is not Ellipsoid ? body.Properties.Shape.BoundingRadiusKm
            : body.RadiusKm > 0 ? body.VisibleRadiiKm().X
            : body.RadiusAt(DarkestAlbedo);
        return Math.Asin(Math.Min(1, radiusKm / rangeKm));
    }

    /// <summary>Why a body cannot be measured from a range, beginning with its name. Null if it can.</summary>
    /// <param name="fitsLimbs">False in the paper's profile.</param>
    public static string? WhyDeclined(Body body, double rangeKm, Angle pixel, bool fitsLimbs)
    {
        double radiusPx = RadiusRad(body, rangeKm) / pixel.Radians;
        if (radiusPx < (fitsLimbs ? ResolvedPx : LargestPointPx))
        {
            return null;
        }

        string size = $"{body} is {(body.RadiusKm > 0 ? "" : "up to ")}{2 * radiusPx:0} px wide";
        string? reason = !fitsLimbs ? "the paper's profile has no limb fit" : IsIrregular(body) ? null : WhyNoLimb(body);
        return reason is null ? null : $"{size}, and {reason}";
    }

    /// <summary>It is measured by its light, or against its shape, and not by an ellipsoid's limb.</summary>
    public static bool IsIrregular(Body body) => body.RadiusKm == 0 || body.Properties.Outline == Outline.Irregular;

    /// <summary>Null for a body whose outline is its ellipsoid's.</summary>
    public static string? WhyNoLimb(Body body) => body.Properties.Outline switch
    {
        _ when body.RadiusKm == 0 => "its shape is not known",
        Outline.Ringed => "its rings hide its limb",
        Outline.Irregular => "its outline is too irregular for a limb fit",
        _ => null,
    };

    /// <summary>True for a moon that is too near its planet, in the image, to be a beacon of its own.</summary>
    /// <param name="observerKm">From the Sun.</param>
    public static bool IsLostInPlanet(in PlanetView moon, Ephemeris ephemeris, Epoch epoch, Vec3 observerKm, Angle pixel)
    {
        if (moon.Body.Properties.Parent is not { } planet || planet == Body.Sun)
        {
            return false;
        }

        Vec3 toPlanetKm = ephemeris.Heliocentric(planet, epoch).PositionKm - observerKm;
        bool isResolved = RadiusRad(moon.Body, (moon.PositionKm - observerKm).Length) > ResolvedPx * pixel.Radians;
        double clearanceRad = toPlanetKm.AngleTo(moon.Direction).Radians - RadiusRad(planet, toPlanetKm.Length);
        return !isResolved && clearanceRad < GlarePx * pixel.Radians;
    }

    /// <summary>True for a beacon whose centre is behind another.</summary>
    /// <param name="observerKm">From the Sun.</param>
    public static bool IsHidden(in PlanetView beacon, Ephemeris ephemeris, Epoch epoch, Vec3 observerKm)
    {
        double rangeKm = (beacon.PositionKm - observerKm).Length;
        foreach (Body other in ephemeris.Beacons.Except([beacon.Body]))
        {
            Vec3 sightKm = ephemeris.Heliocentric(other, epoch).PositionKm - observerKm;
            if (sightKm.Length < rangeKm && sightKm.AngleTo(beacon.Direction).Radians < RadiusRad(other, sightKm.Length))
            {
                return true;
            }
        }

        return false;
    }
}
