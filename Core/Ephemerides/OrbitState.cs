namespace Vbn.Core.Ephemerides;

/// <summary>A position and a velocity on ICRF axes that know their epoch, and the body that they are measured from.</summary>
/// <param name="CentreFromSun">Where the centre is at that epoch.</param>
internal readonly record struct OrbitState(Epoch Epoch, Body Centre, StateVector FromCentre, StateVector CentreFromSun)
{
    /// <summary>At 1 au it is rounded to 0.03 mm, so it should not be integrated or summed.</summary>
    public StateVector FromSun => FromCentre + CentreFromSun;

    public static OrbitState SunCentred(Epoch epoch, in StateVector state) => new(epoch, Body.Sun, state, default);

    public static OrbitState About(Body centre, Epoch epoch, in StateVector state, Ephemeris ephemeris) =>
        centre == Body.Sun ? SunCentred(epoch, state) : new(epoch, centre, state, ephemeris.Heliocentric(centre, epoch));

    public static OrbitState operator +(in OrbitState orbit, in StateVector change) =>
        orbit with { FromCentre = orbit.FromCentre + change };

    /// <summary>Exact about one centre.</summary>
    /// <exception cref="ArgumentException">The epochs differ.</exception>
    public static StateVector operator -(in OrbitState left, in OrbitState right) => left.Epoch == right.Epoch
        ? left.From(right.CentreFromSun) - right.FromCentre
        : throw new ArgumentException($"A state at {left.Epoch} cannot be compared with one at {right.Epoch}.", nameof(right));

    /// <summary>The same place and motion, measured from another body.</summary>
    public OrbitState Recentred(Body centre, Ephemeris ephemeris)
    {
        OrbitState origin = About(centre, Epoch, default, ephemeris);
        return origin + From(origin.CentreFromSun);
    }

    /// <summary>The two large terms cancel first.</summary>
    private StateVector From(in StateVector originFromSun) => FromCentre + (CentreFromSun - originFromSun);
}
