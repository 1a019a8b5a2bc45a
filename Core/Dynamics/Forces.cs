namespace Vbn.Core;

/// <summary>What all the forces do at one point.</summary>
/// <param name="GradientPerS2">The derivative with respect to the position.</param>
/// <param name="BestCentre">That of the innermost pulling body whose Hill sphere holds the point.</param>
internal readonly record struct ForceSum(Vec3 AccelerationKmS2, Matrix3 GradientPerS2, Body BestCentre);

/// <summary>
/// The Sun, the forces that a selection names, and every asteroid that has a mass, about any centre. Safe to share between threads.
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
        IEnumerable<Body> massive = ephemeris.Asteroids.Where(asteroid => asteroid.GmKm3S2 > 0);
        Body[] bodies = [.. massive.Prepend(Body.Sun).Union(selection.ThirdBodies).Select(ephemeris.Own)];
        pulls = Array.ConvertAll(bodies, body =>
        {
            IGravityField field = selection.Oblateness || massive.Contains(body) ? body.Properties.Gravity : PointMass.Field;
            return new BodyGravity(ephemeris, body, body.GmKm3S2, field) { Centre = CentreFor(body) };
        });
        spheres = Array.ConvertAll(bodies, body =>
        {
            int parent = body.Properties.Parent is { } orbited ? Array.IndexOf(bodies, orbited) : -1;
            return (parent, parent < 0 ? 0 : SphereOfInfluence.HillShare(body, bodies[parent]));
        });
        others = [.. OthersOf(selection, bodies)];
    }

    public Ephemeris Ephemeris { get; }

    /// <param name="state">From the centre.</param>
    public ForcePoint PointAt(Epoch epoch, Body centre, in StateVector state)
    {
        // The Sun alone needs no ephemeris.
        StateVector sun = pulls.Length > 1 || centre != Body.Sun ? Ephemeris.Barycentric(Body.Sun, epoch) : default;
        StateVector origin = centre == Body.Sun ? sun : Ephemeris.Barycentric(centre, epoch);
        return new(new(epoch, centre, state, origin - sun), origin.PositionKm);
    }

    public ForceSum At(in ForcePoint point)
    {
        Span<Vec3> bodiesKm = stackalloc Vec3[pulls.Length];
        Matrix3 gradientPerS2 = default;
        Vec3 total = default;
        for (int index = 0; index < pulls.Length; index++)
        {
            bodiesKm[index] = pulls[index].FromCentreKm(point);
            total += pulls[index].AccelerationKmS2(point, bodiesKm[index], ref gradientPerS2);
        }

        foreach (IForce force in others)
        {
            total += force.AccelerationKmS2(point, ref gradientPerS2);
        }

        return new(total, gradientPerS2, BestCentre(point.Orbit, bodiesKm));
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

    private IEnumerable<IForce> OthersOf(ForceSelection selection, Body[] pulling)
    {
        if (selection.RadiationGmKm3S2 != 0)
        {
            yield return new RadiationPressure(selection.RadiationGmKm3S2);
        }

        var relativity = new SolarRelativity(Ephemeris.Own(Body.Sun).GmKm3S2);
        if (selection.Relativity)
        {
            yield return relativity;
        }

        Body[] asOne = pulling.Contains(Body.EarthMoon) ? [Body.Earth, Body.Moon] : [];
        Body[] omitted = [.. ForceSelection.AllBodies.Except([.. pulling, .. asOne])];
        yield return new OmittedForces(Ephemeris, omitted, selection.Relativity ? null : relativity);
    }

    private OrbitState CoastTowards(in OrbitState start, Epoch to) => new OrbitIntegrator(this).Advance(start, to);

    /// <summary>A kernel may show a planet swung by its moons. It would swing the spacecraft too, so the barycentre serves.</summary>
    private Body CentreFor(Body body) => body.StandIn is { } barycentre && Ephemeris.HasAdded(body) ? barycentre : body;

    /// <summary>From the places that the pulls have looked up, so that it costs a cruise next to nothing.</summary>
    private Body BestCentre(in OrbitState orbit, ReadOnlySpan<Vec3> bodiesKm)
    {
        int best = 0;
        double leastKm2 = double.PositiveInfinity;
        for (int index = 1; index < pulls.Length; index++)
        {
            (int parent, double share) = spheres[index];
            share *= pulls[index].Centre == orbit.Centre ? Hysteresis : 1;
            double radiusSquaredKm2 = parent < 0 ? 0 : share * share * (bodiesKm[index] - bodiesKm[parent]).LengthSquared;
            if ((orbit.FromCentre.PositionKm - bodiesKm[index]).LengthSquared < radiusSquaredKm2 && radiusSquaredKm2 < leastKm2)
            {
                (best, leastKm2) = (index, radiusSquaredKm2);
            }
        }

        return pulls[best].Centre;
    }
}
