using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Beacons;

/// <summary>A beacon that was seen, but too far from its prediction to be used.</summary>
/// <param name="Direction">The predicted one, a unit ICRF vector.</param>
/// <param name="OffsetRad">The change of that vector to where the beacon was seen.</param>
/// <param name="AgreementRad">Two offsets that differ by less than this are the same but for noise.</param>
/// <param name="SightingErrorRad">How far the sighting itself could be off, frame after frame, as a lit planet's light is.</param>
internal readonly record struct LostSighting(
    Epoch Epoch, Body Body, Vec3 Direction, Vec3 OffsetRad, double RangeKm, double AgreementRad, double SightingErrorRad);

/// <summary>
/// Notices a filter that is surer than it is right, and would go on refusing good sightings. It asks for evidence against the orbit: an
/// offset that lasts, that the sighting's own errors cannot explain, and that the other beacons do not contradict.
/// </summary>
internal sealed class DivergenceMonitor(int recoverAfter, Epoch start)
{
    private const double MaxOffsetDeg = 5;

    /// <summary>
    /// The sightings' errors explain an offset of twice their size: this beacon's own, and as much again that the orbit has taken in from
    /// the others. Only the rest counts against the orbit, and only once it is larger than such an error.
    /// </summary>
    private const double ExplainedErrors = 2;

    /// <summary>Offsets may also differ by this share of their size, for drift between windows.</summary>
    private const double AgreementShare = 0.25;

    /// <summary>A beacon that was accepted this recently vouches for the position across its own line of sight.</summary>
    private const double WitnessS = 6 * 3600;

    /// <summary>An offset that lies further than this from where such a witness allows an error is the sighting's.</summary>
    private const double MaxFromWitnessDeg = 45;

    private Dictionary<Body, (int Count, Vec3 OffsetRad)> streaks = [];
    private Dictionary<Body, (Epoch Epoch, Vec3 Direction)> lastAccepted = [];

    public DivergenceMonitor Copy() => new(recoverAfter, start) { streaks = new(streaks), lastAccepted = new(lastAccepted) };

    public void Accepted(Body body, Epoch epoch, Vec3 direction)
    {
        streaks.Remove(body);
        lastAccepted[body] = (epoch, direction);
    }

    /// <returns>The covariance inflation that would take the sighting in, if the orbit is at fault. Else null.</returns>
    public Impulse? Lost(LostSighting lost)
    {
        (int earlier, Vec3 previousRad) = streaks.GetValueOrDefault(lost.Body);
        streaks[lost.Body] = (earlier + 1, lost.OffsetRad);
        double offsetRad = lost.OffsetRad.Length;
        bool isSteady = earlier == 0 || (lost.OffsetRad - previousRad).Length < lost.AgreementRad + AgreementShare * offsetRad;
        double unexplainedRad = offsetRad - ExplainedErrors * lost.SightingErrorRad;
        bool isOfTheOrbit = unexplainedRad > lost.SightingErrorRad && Angle.FromRadians(offsetRad).Degrees <= MaxOffsetDeg;
        if (recoverAfter == 0 || earlier + 1 < recoverAfter || !isSteady || !isOfTheOrbit || IsContradicted(lost))
        {
            return null;
        }

        // The error may lie in the position, or in a velocity that has acted since this beacon was last seen.
        streaks.Remove(lost.Body);
        Epoch lastSeen = lastAccepted.TryGetValue(lost.Body, out var last) ? last.Epoch : start;
        double errorKm = unexplainedRad * lost.RangeKm;
        double unseenS = Math.Max(lost.Epoch.SecondsSince(lastSeen), Constants.SecondsPerDay);
        return new(lost.Epoch, default, errorKm, errorKm / unseenS);
    }

    /// <summary>An error that another beacon does not see lies along that beacon's line of sight.</summary>
    private bool IsContradicted(LostSighting lost) => lastAccepted
        .Where(witness => witness.Key != lost.Body && lost.Epoch.SecondsSince(witness.Value.Epoch) < WitnessS)
        .Select(witness => (Matrix3.Across(lost.Direction) * witness.Value.Direction).AngleTo(lost.OffsetRad).Degrees)
        .Any(degrees => degrees is > MaxFromWitnessDeg and < 180 - MaxFromWitnessDeg);
}
