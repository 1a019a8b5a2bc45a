using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Start;

/// <summary>A first state from no prior: two sightings give the position, and the orbit is taken as circular.</summary>
internal static class StartGuess
{
    private const double MaxSpeedKmS = 60, GuessSigmaKmS = 10, MaxSigmaKm = 1e7;
    private const double MinApartDeg = 3, MaxApartS = 2 * Constants.SecondsPerDay;

    /// <summary>Room for the noise of the two sightings.</summary>
    private const double LeastSlackKm = 1e5;

    /// <summary>A start that was found is given this loosely, so that it adds next to nothing to the sightings that it came from.</summary>
    private const double LooseFactor = 30;

    /// <summary>Sightings of one beacon that are closer than this add little to a search.</summary>
    public const double SpacingS = 1200;

    /// <summary>A search needs no more sightings than this.</summary>
    public const int MaxSightings = 120;

    public static bool AreApart(Vec3 first, Vec3 second) => first.AngleTo(second).Degrees is > MinApartDeg and < 180 - MinApartDeg;

    public static bool Suits(in DirectionSighting first, in DirectionSighting second) =>
        AreApart(first.Direction, second.Direction) && second.Epoch.SecondsSince(first.Epoch) < MaxApartS;

    /// <summary>At the first sighting. Null if the lines that run back from the two beacons do not meet.</summary>
    public static InitialStateSettings? From(Ephemeris ephemeris, in DirectionSighting first, in DirectionSighting second)
    {
        var lines = new Triangulation(
            ephemeris.Heliocentric(first.Body, first.Epoch).PositionKm, first.Direction,
            ephemeris.Heliocentric(second.Body, second.Epoch).PositionKm, second.Direction);
        (double rangeKm, double otherRangeKm) = lines.Ranges;
        Vec3 positionKm = lines.PositionKm;
        double lightTimeS = (rangeKm + otherRangeKm) / Constants.LightSpeedKmS;
        double slackKm = MaxSpeedKmS * (second.Epoch.SecondsSince(first.Epoch) + 2 * lightTimeS) + LeastSlackKm;
        if (!(rangeKm > 0 && otherRangeKm > 0 && lines.GapKm < slackKm) || InitialStateSettings.PositionProblem(positionKm) is not null)
        {
            return null;
        }

        Vec3 prograde = (Rotation.EclipticToIcrf * Vec3.UnitZ).Cross(positionKm).Normalized();
        Vec3 circularKmS = Math.Sqrt(Body.Sun.GmKm3S2 / positionKm.Length) * prograde;
        double sigmaKm = Math.Min(slackKm / Math.Sin(lines.Separation.Radians), MaxSigmaKm);
        return InitialStateSettings.Of(first.Epoch, new(positionKm, circularKmS), sigmaKm, GuessSigmaKmS);
    }

    /// <summary>An estimate as a loose prior at the same or an earlier epoch.</summary>
    /// <returns>Null if it falls into a body on the way.</returns>
    public static InitialStateSettings? Loosened(StateEstimate estimate, Epoch epoch, Forces forces)
    {
        if (forces.TryCoast(estimate.State, estimate.Epoch, epoch) is not { } state)
        {
            return null;
        }

        StateVector sigma = estimate.SigmaIn(Rotation.Identity);
        double sigmaKm = sigma.PositionKm.Length + sigma.VelocityKmS.Length * Math.Abs(estimate.Epoch.SecondsSince(epoch));
        return InitialStateSettings.Of(
            epoch, state, Math.Min(LooseFactor * sigmaKm, MaxSigmaKm),
            Math.Min(LooseFactor * sigma.VelocityKmS.Length, GuessSigmaKmS));
    }

    /// <summary>The plain model for a search: it never recovers, linearises many times, and estimates nothing but the orbit.</summary>
    public static FlightModel SearchModel(FlightSettings settings, InitialStateSettings start, Ephemeris ephemeris)
    {
        var model = FlightModel.Of(settings, start, ephemeris, end: null);
        return model with
        {
            Parameters = ParameterSettings.AllFixed,
            Filter = model.Filter with { UpdateIterations = 5, RecoverAfter = 0, Solution = Solution.OnBoard },
        };
    }
}
