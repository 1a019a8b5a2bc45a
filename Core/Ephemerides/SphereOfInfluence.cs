namespace Vbn.Core.Ephemerides;

/// <summary>Which body a spacecraft is in orbit about.</summary>
internal static class SphereOfInfluence
{
    /// <summary>The innermost body whose Hill sphere holds a Sun-centred position: the Moon, a planet, or else the Sun.</summary>
    public static Body Holding(Ephemeris ephemeris, Epoch epoch, Vec3 positionKm)
    {
        foreach (Body body in Body.Planets.Prepend(Body.Moon))
        {
            Body parent = body.Properties.Parent ?? Body.Sun;
            Vec3 bodyKm = ephemeris.Heliocentric(body, epoch).PositionKm;
            double orbitKm = (bodyKm - ephemeris.Heliocentric(parent, epoch).PositionKm).Length;
            double hillRadiusKm = orbitKm * HillShare(ephemeris.Own(body), ephemeris.Own(parent));
            if ((positionKm - bodyKm).Length < hillRadiusKm)
            {
                return body;
            }
        }

        return Body.Sun;
    }

    /// <summary>The radius of a body's Hill sphere, over its distance from the body that it orbits.</summary>
    public static double HillShare(Body body, Body parent) => Math.Cbrt(body.GmKm3S2 / (3 * parent.GmKm3S2));
}
