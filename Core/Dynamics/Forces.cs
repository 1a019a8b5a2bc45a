using Vbn.Core.Bodies;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Core.Dynamics;

/// <summary>What all the forces do at one point.</summary>
/// <param name="GradientPerS2">The derivative with respect to the position.</param>
/// <param name="BestCentre">That of the innermost pulling body whose Hill sphere holds the point.</param>
internal readonly record struct ForceSum(Vec3 AccelerationKmS2, Matrix3 GradientPerS2, Body BestCentre);

/// <summary>
/// The Sun, the forces that a selection names, and every asteroid that has a mass, about any centre. A planet brings the moons that
/// the kernels hold, and keeps the mass of each wherever they do not. Safe to share between threads.
/// </summary>
internal sealed class Forces
{
    /// <summary>A centre is kept out to this many radii of its sphere, so that an orbit along the edge keeps one centre.</summary>
    private const double Hysteresis = 1.1;

    /// <summary>The Sun's first.</summary>
    private readonly BodyGravity[] pulls;

    /// <summary>For each of those, the index of the body that it orbits, or −1; and its Hill radius over its distance from that.</summary>
    private readonly (int Parent, double Share)[] spheres;

    private readonly IForce[] others;

    public Forces(Ephemeris ephemeris, ForceSelection selection)
    {
        Ephemeris = ephemeris;
        Coarseness = selection.Coarseness;
        IEnumerable<Body> massive = ephemeris.Asteroids.Where(asteroid => asteroid.GmKm3S2 > 0);
        Body[] named = [.. massive.Prepend(Body.Sun).Union(selection.Pulling)];
        Body[] ofPlanets = [.. Ephemeris.KernelMoons.Where(moon => named.Contains(moon.Planet))];
        Body[] moons = Array.FindAll(ofPlanets, ephemeris.EverHolds);
        Body[] bodies = [.. named.Except(ofPlanets).Concat(moons).Select(ephemeris.Own)];
        pulls = Array.ConvertAll(bodies, body =>
        {
            IGravityField field = selection.Oblateness || massive.Contains(body) ? body.Properties.Gravity : PointMass.Field;
            double ofMoonsKm3S2 = moons.Where(moon => moon.Planet == body).Sum(moon => moon.GmKm3S2);
            Body? keeper = moons.Contains(body) ? body.Planet : null;
            return new BodyGravity(ephemeris, body, body.GmKm3S2 - ofMoonsKm3S2, field) { Keeper = keeper };
        });
        spheres = Array.ConvertAll(bodies, body =>
        {
            int parent = body.Properties.Parent is { } orbited ? Array.IndexOf(bodies, orbited) : -1;
            return (parent, parent < 0 ? 0 : SphereOfInfluence.HillShare(body, bodies[parent]));
        });

        IForce[] sunlight = selection.RadiationGmKm3S2 == 0 ? [] : [new RadiationPressure(selection.RadiationGmKm3S2)];
        others = selection.Relativity ? [.. sunlight, new SolarRelativity(bodies[0].GmKm3S2)] : sunlight;
    }

    public Ephemeris Ephemeris { get; }

    /// <inheritdoc cref="ForceSelection.Coarseness"/>
    public double Coarseness { get; }

    /// <summary>The Sun's first.</summary>
    public IReadOnlyList<BodyGravity> Pulls => pulls;

    /// <summary>How many bodies pull, with the Sun.</summary>
    public int BodyCount => pulls.Length;

    /// <param name="state">From the centre.</param>
    public ForcePoint PointAt(Epoch epoch, Body centre, in StateVector state)
    {
        // The Sun alone needs no ephemeris.
        StateVector sun = pulls.Length > 1 || centre != Body.Sun ? Ephemeris.Barycentric(Body.Sun, epoch) : default;
        StateVector origin = centre == Body.Sun ? sun : Ephemeris.Barycentric(centre, epoch);
        bool isAboutPlanet = centre != Body.Sun && !Ephemeris.Asteroids.Contains(centre);
        return new(new(epoch, centre, state, origin - sun), origin.PositionKm, isAboutPlanet);
    }

    /// <summary>The costly part of the forces, which holds for every point with the same epoch and centre.</summary>
    /// <param name="bodiesKm">Receives the place of each pulling body, from the centre.</param>
    /// <returns>The centre's own acceleration.</returns>
    public Vec3 Locate(in ForcePoint point, Span<Vec3> bodiesKm)
    {
        OrbitState orbit = point.Orbit;
        Vec3 centreKmS2 = point.IsAboutPlanet ? Ephemeris.HeliocentricKmS2(orbit.Centre, orbit.Epoch) : default;
        for (int index = 0; index < pulls.Length; index++)
        {
            bodiesKm[index] = pulls[index].FromCentreKm(orbit, point.CentreKm);
            centreKmS2 += pulls[index].OnCentre(orbit, bodiesKm[index], point.IsAboutPlanet);
        }

        return centreKmS2;
    }

    /// <summary>Given what <see cref="Locate"/> found.</summary>
    public ForceSum At(in ForcePoint point, ReadOnlySpan<Vec3> bodiesKm, Vec3 centreKmS2)
    {
        OrbitState orbit = point.Orbit;
        Matrix3 gradientPerS2 = default;
        Vec3 total = -centreKmS2;
        for (int index = 0; index < pulls.Length; index++)
        {
            total += pulls[index].Pull(orbit.FromCentre.PositionKm - bodiesKm[index], orbit.Epoch, ref gradientPerS2);
        }

        foreach (IForce force in others)
        {
            total += force.AccelerationKmS2(point, ref gradientPerS2);
        }

        return new(total, gradientPerS2, BestCentre(orbit, bodiesKm));
    }

    /// <summary>The same with a gradient of zero, which is quicker.</summary>
    public ForceSum WithoutGradient(in ForcePoint point, ReadOnlySpan<Vec3> bodiesKm, Vec3 centreKmS2)
    {
        OrbitState orbit = point.Orbit;
        Vec3 total = -centreKmS2;
        for (int index = 0; index < pulls.Length; index++)
        {
            total += pulls[index].Pull(orbit.FromCentre.PositionKm - bodiesKm[index], orbit.Epoch);
        }

        foreach (IForce force in others)
        {
            total += force.AccelerationKmS2(point);
        }

        return new(total, default, BestCentre(orbit, bodiesKm));
    }

    public ForceSum At(in ForcePoint point)
    {
        var bodiesKm = new Vec3[BodyCount];
        return At(point, bodiesKm, Locate(point, bodiesKm));
    }

    /// <summary>A Sun-centred state at another epoch, earlier or later.</summary>
    /// <exception cref="InputException">It falls into a body.</exception>
    public StateVector Coast(in StateVector state, Epoch from, Epoch to) => Coast(OrbitState.SunCentred(from, state), to).FromSun;

    /// <exception cref="InputException">It falls into a body.</exception>
    public OrbitState Coast(in OrbitState start, Epoch to)
    {
        OrbitState reached = CoastTowards(start, to);
        return reached.Epoch == to ? reached : throw Breakdown.Fall(reached.Epoch).AsBadInput();
    }

    /// <returns>Null if it falls into a body.</returns>
    public StateVector? TryCoast(in StateVector state, Epoch from, Epoch to) => TryCoast(OrbitState.SunCentred(from, state), to)?.FromSun;

    /// <returns>Null if it falls into a body.</returns>
    public OrbitState? TryCoast(in OrbitState start, Epoch to) => CoastTowards(start, to) is var end && end.Epoch == to ? end : null;

    private OrbitState CoastTowards(in OrbitState start, Epoch to) => new OrbitIntegrator(this).Advance(start, to);

    /// <summary>From the places that the pulls have looked up, so that it costs a cruise next to nothing.</summary>
    private Body BestCentre(in OrbitState orbit, ReadOnlySpan<Vec3> bodiesKm)
    {
        int best = 0;
        double leastKm2 = double.PositiveInfinity;
        for (int index = 1; index < pulls.Length; index++)
        {
            (int parent, double share) = spheres[index];
            share *= pulls[index].Body == orbit.Centre ? Hysteresis : 1;
            double radiusSquaredKm2 = parent < 0 ? 0 : share * share * (bodiesKm[index] - bodiesKm[parent]).LengthSquared;
            if ((orbit.FromCentre.PositionKm - bodiesKm[index]).LengthSquared < radiusSquaredKm2 && radiusSquaredKm2 < leastKm2)
            {
                (best, leastKm2) = (index, radiusSquaredKm2);
            }
        }

        return pulls[best].Body;
    }
}
