using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Core.Dynamics;

/// <summary>Adds to the rates of an orbit, and gives those of the values that follow it.</summary>
/// <param name="gradientPerS2">
/// Of the known forces, whose acceleration is in the rates already. Zero where only the orbit is integrated. The further rates start at
/// zero.
/// </param>
internal delegate void FurtherRates(in ForcePoint point, in Matrix3 gradientPerS2, ReadOnlySpan<double> values, Span<double> ratesPerS);

/// <summary>
/// Integrates an orbit about the body that dominates it, and changes that centre on the way. A change is a shift that does not depend
/// on the orbit, so it leaves partials and covariances as they are. One instance serves one thread.
/// </summary>
internal sealed class OrbitIntegrator
{
    /// <summary>Half the time that is skipped where a kernel of moons begins or ends.</summary>
    private const double EdgeS = 1e-7;

    /// <summary>The ground of an irregular body can lie well within its mean radius, but not within this share of it.</summary>
    private const double BuriedShare = 0.3;

    private readonly bool needsGradient;
    private readonly Forces? forces;
    private readonly FurtherRates? further;
    private readonly DormandPrince integrator;
    private readonly Func<bool> shouldStop;
    private readonly Vec3[] bodiesKm;
    private ForcePoint point;
    private Vec3 centreKmS2;
    private Body centre, bestCentre;
    private bool isNewCentreDue;

    /// <param name="forces">Null for free motion, which keeps its centre.</param>
    /// <param name="size">How many values are integrated: the position, the velocity and any others.</param>
    public OrbitIntegrator(Forces? forces, FurtherRates? further = null, int size = 6, double maxStepS = Constants.SecondsPerDay)
    {
        this.forces = forces;
        this.further = further;
        needsGradient = size > 6;
        bodiesKm = new Vec3[forces?.BodyCount ?? 0];
        point = new(OrbitState.SunCentred(Epoch.FromTdbSeconds(double.MinValue), default), default);
        integrator = new(size, Rates, maxStepS) { Coarseness = forces?.Coarseness ?? 1 };
        shouldStop = () => (isNewCentreDue = bestCentre != centre) || IsBuried();
    }

    /// <summary>The orbit at another epoch, earlier or later, or else where it fell into a body.</summary>
    public OrbitState Advance(in OrbitState start, Epoch end) => Advance(start, end, stackalloc double[6]);

    /// <param name="values">The first six are set to the orbit. The others are carried along.</param>
    public OrbitState Advance(in OrbitState start, Epoch end, Span<double> values)
    {
        OrbitState orbit = start;
        double sign = end < start.Epoch ? -1 : 1;
        Epoch Between(Epoch epoch) =>
            sign * epoch.SecondsSince(orbit.Epoch) < 0 ? orbit.Epoch : sign * epoch.SecondsSince(end) > 0 ? end : epoch;
        foreach (Epoch edge in forces?.Ephemeris.MoonEdges(start.Epoch, end) ?? [])
        {
            Epoch before = Between(edge.PlusSeconds(-sign * EdgeS));
            orbit = Smoothly(orbit, before, values);
            if (orbit.Epoch != before)
            {
                return orbit;
            }

            orbit = Across(orbit, Between(edge.PlusSeconds(sign * EdgeS)), forces!.Ephemeris);
        }

        return Smoothly(orbit, end, values);
    }

    /// <summary>Where a kernel of moons begins or ends, their planet jumps and a moon may vanish. Their barycentre does neither.</summary>
    private static OrbitState Across(in OrbitState orbit, Epoch after, Ephemeris ephemeris)
    {
        Body planet = orbit.Centre.Planet, steady = planet.StandIn ?? orbit.Centre;
        StateVector state = orbit.Recentred(steady, ephemeris).FromCentre;
        state += new StateVector(after.SecondsSince(orbit.Epoch) * state.VelocityKmS, default);
        return OrbitState.About(steady, after, state, ephemeris).Recentred(ephemeris.Own(planet), ephemeris);
    }

    private OrbitState Smoothly(in OrbitState start, Epoch end, Span<double> values)
    {
        OrbitState orbit = start;
        orbit.FromCentre.CopyTo(values);
        while (orbit.Epoch != end)
        {
            centre = orbit.Centre;
            integrator.Tolerance = centre == Body.Sun ? StepTolerance.AboutSun : StepTolerance.AboutBody;
            Epoch reached = integrator.Advance(orbit.Epoch, end, values, shouldStop);
            if (forces is null)
            {
                return orbit with { Epoch = reached, FromCentre = StateVector.From(values) };
            }

            orbit = OrbitState.About(centre, reached, StateVector.From(values), forces.Ephemeris);
            if (!isNewCentreDue)
            {
                break;
            }

            orbit = orbit.Recentred(bestCentre, forces.Ephemeris);
            orbit.FromCentre.CopyTo(values);
        }

        return orbit;
    }

    /// <summary>Rising inside its centre, but too slowly ever to come out. It would circle there for ever, in very short steps.</summary>
    private bool IsBuried()
    {
        (Vec3 positionKm, Vec3 velocityKmS) = point.Orbit.FromCentre;
        if (forces is null || positionKm.Length >= BuriedShare * centre.RadiusKm)
        {
            return false;
        }

        double climbKm2S2 = centre.GmKm3S2 * (1 / positionKm.Length - 1 / centre.RadiusKm);
        return positionKm.Dot(velocityKmS) > 0 && velocityKmS.LengthSquared / 2 < climbKm2S2;
    }

    private void Rates(Epoch epoch, ReadOnlySpan<double> values, Span<double> ratesPerS)
    {
        var state = StateVector.From(values);
        MovePoint(epoch, state);
        ForceSum sum = forces is null ? new(default, default, centre)
            : needsGradient ? forces.At(point, bodiesKm, centreKmS2)
            : forces.WithoutGradient(point, bodiesKm, centreKmS2);
        bestCentre = sum.BestCentre;
        ratesPerS.Clear();
        new StateVector(state.VelocityKmS, sum.AccelerationKmS2).CopyTo(ratesPerS);
        further?.Invoke(point, sum.GradientPerS2, values, ratesPerS);
    }

    /// <summary>The last two stages of a step share their epoch, as does the next call, so the bodies are found once.</summary>
    private void MovePoint(Epoch epoch, in StateVector state)
    {
        if (forces is null || (epoch == point.Orbit.Epoch && centre == point.Orbit.Centre))
        {
            point = point with { Orbit = new(epoch, centre, state, point.Orbit.CentreFromSun) };
            return;
        }

        ForcePoint moved = forces.PointAt(epoch, centre, state);
        centreKmS2 = forces.Locate(moved, bodiesKm);
        point = moved;
    }
}
