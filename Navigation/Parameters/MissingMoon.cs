using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>
/// A moon that no kernel holds, for all or part of a flight. It is somewhere on a known circle, and its two states are the cosine and
/// the sine of where, on axes that turn with it. It swings its planet about their barycentre, and that is linear in them.
/// </summary>
internal sealed class MissingMoon(Body moon, Ephemeris ephemeris) : IBodyShift
{
    public const string Family = "moons";

    /// <summary>A real orbit is not quite this circle, so a phase that was learnt is forgotten over this many turns.</summary>
    private const double RememberedTurns = 10;

    private readonly Body planet = ephemeris.Own(moon.Planet);

    public Body Moon => moon;

    public Body Planet => planet;

    public double OrbitKm => moon.Properties.OrbitKm;

    /// <summary>The radius of the planet's own circle.</summary>
    public double SwingKm => moon.GmKm3S2 / planet.GmKm3S2 * OrbitKm;

    /// <summary>About the pole of <see cref="AxesAt"/>. Negative for a moon that goes backwards about it.</summary>
    public double RateRadS => moon.Properties.Spin?.RateRadS ?? Math.Sqrt(planet.GmKm3S2 / Math.Pow(OrbitKm, 3));

    public string Name { get; } = $"{Family}.{moon.Name}";

    public StateBlock Block =>
        StateBlock.Round(Name, 2, Math.Sqrt(0.5)) with { CorrelationTimeS = RememberedTurns * Math.Tau / Math.Abs(RateRadS) };

    public bool IsMissing(Epoch epoch) => !ephemeris.Holds(moon, epoch);

    /// <summary>A kernel that gives the planet's own centre has this moon's swing in it.</summary>
    public bool SwingsPlanet(Epoch epoch) => IsMissing(epoch) && !ephemeris.IsFromKernel(planet, epoch);

    /// <summary>Two unit vectors in the plane of its orbit. A major moon keeps one face to its planet, so its own axes serve.</summary>
    public (Vec3 First, Vec3 Second) AxesAt(Epoch epoch)
    {
        if (moon.Properties.Spin is { } spin)
        {
            Rotation toIcrf = spin.ToBodyFixed(epoch).Inverse();
            return (toIcrf * Vec3.UnitX, toIcrf * Vec3.UnitY);
        }

        Vec3 pole = planet.Properties.Spin?.Pole(epoch) ?? Vec3.UnitZ;
        Vec3 first = Rotation.FromVector(RateRadS * epoch.TdbSeconds % Math.Tau * pole) * pole.Cross(Vec3.UnitX).Normalized();
        return (first, pole.Cross(first));
    }

    /// <summary>How each state moves a body: the planet, or a moon that its kernel gives from the planet.</summary>
    public OriginShift[] ShiftsOf(Body body, Epoch epoch)
    {
        bool goesAlong = body == planet || (body.Planet == planet && ephemeris.CentreOf(body, epoch) == planet);
        if (!goesAlong || !SwingsPlanet(epoch))
        {
            return [];
        }

        (Vec3 first, Vec3 second) = AxesAt(epoch);
        double speedKmS = SwingKm * RateRadS;
        return [new(Name, 0, new(-SwingKm * first, -speedKmS * second)), new(Name, 1, new(-SwingKm * second, speedKmS * first))];
    }

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) => [Block];
}
