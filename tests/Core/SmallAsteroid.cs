using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Tests;

/// <summary>An asteroid 500 m across on a circle about the Sun, and orbits beside it that share no code with the integrator.</summary>
internal sealed class SmallAsteroid : IMotion
{
    /// <summary>Bennu's.</summary>
    public const double GmKm3S2 = 4.89e-9;

    public const double MillimetreKm = 1e-6;

    private readonly double orbitKm;

    public SmallAsteroid(double orbitAu = 1.1, Func<BodyProperties, BodyProperties>? change = null)
    {
        orbitKm = orbitAu * Constants.AstronomicalUnitKm;
        var row = new BodyProperties(2_101_955, "rock") { GmKm3S2 = GmKm3S2, Shape = Ellipsoid.Sphere(0.25) };
        Body = Body.Of(change?.Invoke(row) ?? row);
        var orbit = new Segment("test", Body, Body.Sun, Start.PlusSeconds(-1e7), Start.PlusSeconds(1e8), new(this));
        Ephemeris = Ephemeris.Bundled.With([orbit], Body);
    }

    public static Epoch Start { get; } = Epoch.Parse("2027-03-12T00:00:00.123456789Z");

    /// <summary>At the periapsis of an ellipse from 0.6 to 1.2 km, which takes 21 hours.</summary>
    public static StateVector Periapsis { get; } = Ellipse(0);

    public Body Body { get; }

    public Ephemeris Ephemeris { get; }

    public OrbitState Orbit => OrbitState.About(Body, Start, Periapsis, Ephemeris);

    /// <summary>By Kepler's equation.</summary>
    public static StateVector Ellipse(double seconds)
    {
        const double AxisKm = 0.9, E = 1 / 3.0;
        double rateRadS = Math.Sqrt(GmKm3S2 / Math.Pow(AxisKm, 3)), anomaly = 0;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            anomaly = rateRadS * seconds + E * Math.Sin(anomaly);
        }

        (double sin, double cos) = Math.SinCos(anomaly);
        Vec3 major = new(0, 0.6, 0.8), minor = Math.Sqrt(1 - E * E) * new Vec3(0.6, 0.64, -0.48);
        return new(AxisKm * ((cos - E) * major + sin * minor), AxisKm * rateRadS / (1 - E * cos) * (cos * minor - sin * major));
    }

    public StateVector At(Epoch epoch)
    {
        double rateRadS = Math.Sqrt(Body.Sun.GmKm3S2 / Math.Pow(orbitKm, 3));
        (double sin, double cos) = Math.SinCos(rateRadS * epoch.SecondsSince(Start));
        return new(orbitKm * new Vec3(cos, sin, 0), orbitKm * rateRadS * new Vec3(-sin, cos, 0));
    }

    /// <summary>From that periapsis, under the Sun's linear tide and its light, by the classical Runge–Kutta rule.</summary>
    /// <param name="further">Any further acceleration, by the place.</param>
    public StateVector Perturbed(double seconds, double radiationGmKm3S2, Func<Vec3, Vec3>? further = null)
    {
        Vec3 Pull(double timeS, Vec3 placeKm)
        {
            Vec3 outwards = At(Start.PlusSeconds(timeS)).PositionKm / orbitKm;
            Vec3 tide = Body.Sun.GmKm3S2 / Math.Pow(orbitKm, 3) * (3 * outwards.Dot(placeKm) * outwards - placeKm);
            Vec3 light = radiationGmKm3S2 / (orbitKm * orbitKm) * outwards;
            return -GmKm3S2 / Math.Pow(placeKm.Length, 3) * placeKm + tide + light + (further?.Invoke(placeKm) ?? default);
        }

        const int Steps = 20_000;
        double stepS = seconds / Steps;
        (Vec3 r, Vec3 v) = Periapsis;
        for (int step = 0; step < Steps; step++)
        {
            Vec3 a1 = Pull(step * stepS, r);
            Vec3 a2 = Pull((step + 0.5) * stepS, r + stepS / 2 * v);
            Vec3 a3 = Pull((step + 0.5) * stepS, r + stepS / 2 * (v + stepS / 2 * a1));
            Vec3 a4 = Pull((step + 1) * stepS, r + stepS * (v + stepS / 2 * a2));
            r += stepS * (v + stepS / 6 * (a1 + a2 + a3));
            v += stepS / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
        }

        return new(r, v);
    }
}
