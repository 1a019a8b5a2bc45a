using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>
/// The errors of sightings that repeat from frame to frame, and so do not average away. Each is a state of the filter with a deviation
/// of 1, which a sighting sees through some offset in the image.
/// </summary>
/// <param name="precise">Null in the paper's profile, which allows only for asteroids' ephemerides.</param>
internal sealed class SightingBiases(Ephemeris ephemeris, PreciseSettings? precise)
{
    /// <summary>An asteroid's ephemeris error changes with its orbit, a phase law's with the phase, and albedo as a planet turns.</summary>
    private const double EphemerisLifeS = 2 * Constants.SecondsPerJulianYear, PhaseLifeS = 200 * Constants.SecondsPerDay,
        WindowLifeS = 8 * 3600;
    private const int StatesEach = 3;

    private readonly List<Body> bodies =
        [.. precise is null ? [] : Body.Planets,
            .. ephemeris.Asteroids.Where(asteroid => asteroid.Properties.EphemerisSigmaKm > 0)];

    public GaussMarkov[] Processes =>
    [
        .. bodies.SelectMany(body => !body.IsUserDefined
            ? [PhaseLifeS, WindowLifeS, WindowLifeS]
            : Enumerable.Repeat(EphemerisLifeS, StatesEach))
            .Select(lifeS => new GaussMarkov(1, lifeS)),
    ];

    /// <summary>
    /// Each state that bears on a body, counted from the first bias, and the direction's error, in rad, when that state is 1.
    /// </summary>
    public IEnumerable<(int Index, Vec3 ErrorRad)> Of(PlanetView planet, Vec3 observerKm, FieldView view)
    {
        if (precise is null || planet.Body.IsUserDefined)
        {
            return OfEphemeris(planet.Body, (planet.PositionKm - observerKm).Length);
        }

        Vec3 sunward = LitSphere.Sunward(planet.Direction, planet.PositionKm);
        double offAxis = planet.Direction.AngleTo(view.Attitude.Boresight).Radians / view.Camera.FieldRadius.Radians;
        double spotRad = double.Hypot(precise.SpotSigmaPx, precise.ComaSigmaPx * offAxis) * view.Camera.PixelAngle.Radians;
        double radiusRad = planet.AngularRadiusRad(observerKm), windowRad = double.Hypot(precise.AlbedoSigma * radiusRad, spotRad);
        return Indexed(
            planet.Body, precise.PhaseSigma * radiusRad * LitSphere.PhotocentreRadii(planet.Phase) * sunward, windowRad * sunward,
            windowRad * planet.Direction.Cross(sunward));
    }

    /// <summary>The same for the doubt in an asteroid's position alone.</summary>
    public IEnumerable<(int Index, Vec3 ErrorRad)> OfEphemeris(Body body, double rangeKm) =>
        bodies.Count > 0 && body.Properties.EphemerisSigmaKm / rangeKm is > 0 and double sigmaRad
            ? Indexed(body, sigmaRad * Vec3.UnitX, sigmaRad * Vec3.UnitY, sigmaRad * Vec3.UnitZ)
            : [];

    private IEnumerable<(int Index, Vec3 ErrorRad)> Indexed(Body body, params Vec3[] errorsRad) =>
        errorsRad.Select((errorRad, index) => (StatesEach * bodies.IndexOf(body) + index, errorRad));
}
