using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>The faults that any flight may have, whatever its instruments: of the clock, the forces, the start and the bodies.</summary>
/// <param name="first">The time of the first reading.</param>
/// <param name="last">That of the last.</param>
internal sealed class FlightFaults(IntegritySettings settings, Epoch first, Epoch last)
{
    /// <summary>TDB or TT less UTC. Any smaller offset is plausible too, such as that of GPS time or of an exposure's start.</summary>
    public const double TimeScaleS = 69.184;

    /// <summary>Of any time zone from UTC.</summary>
    public const int MostHours = 14;

    /// <summary>A burn is tried at these shares of the arc. They crowd towards the end, where it shows least.</summary>
    private static readonly double[] BurnShares = [0.05, 0.25, 0.5, 0.7, 0.83, 0.91, 0.96, 0.99];

    private static readonly double[] TimeCases =
    [
        .. from sign in (int[])[-1, 1]
           from hours in Enumerable.Range(0, MostHours + 1)
           select sign * Math.Max(1, hours * 3600 / TimeScaleS),
    ];

    /// <summary>The time stamps are on another scale or in another zone; or the start's epoch is; or both are.</summary>
    /// <param name="startRate">The velocity and the acceleration of the start, from its centre. Null where none was given.</param>
    public static IEnumerable<InputFault> TimeScales(StateVector? startRate)
    {
        const string Cure = "Check the scale and the zone of the times, and of the start's epoch.";
        var ofStamps = new InputFault(Input.TimeScale, Cause.Clock, "tell UTC from TDB, or one time zone from another", Cure)
        {
            Cases = TimeCases,
            OnSighting = (one, _) => StampedLate(one, TimeScaleS),
        };
        if (startRate is not { } rate)
        {
            return [ofStamps];
        }

        InputFault ofBoth = ofStamps with { OnStart = _ => rate.Map(value => TimeScaleS * value) };
        return [ofStamps, ofBoth, ofBoth with { OnSighting = null }];
    }

    public InputFault ClockDrift() => new(Input.ClockDrift, Cause.Clock, "rule out a drift of the clock", "Check it against the ground's.")
    {
        OnSighting = (one, _) => StampedLate(one, settings.ClockDrift * one.Observation.Epoch.SecondsSince(first)),
        Finding = size => $"The sightings fit if the clock {(size[0] > 0 ? "gains" : "loses")} "
            + $"{Phrases.Rough(Math.Abs(size[0]) * settings.ClockDrift * Constants.SecondsPerDay)} s a day. Correct the times, or raise "
            + "parameters.clock_rate_sigma.",
    };

    public InputFault Start(double sigmaKm, double sigmaKmS) =>
        new(Input.Start, Cause.Start, "check the start", "Check it, or add a beacon in another direction.")
        {
            Components = 6,
            OnStart = component => component < 3
                ? new(settings.StartSigmas * sigmaKm * Axis.Of(component), default)
                : new(default, settings.StartSigmas * sigmaKmS * Axis.Of(component - 3)),
        };

    public InputFault Thrust() => new(Input.Thrust, Cause.Forces, "rule out a small steady thrust", "Check for leaks, or lengthen the arc.")
    {
        Components = 3,
        OnCoast = (coast, axis) => Pushed(coast, axis).Map(value => settings.ThrustKmS2 * value),
    };

    /// <param name="lastGapS">Between the last two times of the arc. A burn in its middle is tried too.</param>
    public IEnumerable<InputFault> Burns(double lastGapS) =>
        from epoch in BurnShares.Select(share => first.PlusSeconds(share * last.SecondsSince(first)))
            .Append(last.PlusSeconds(-lastGapS / 2))
        select Burn(epoch);

    public InputFault Burn(Epoch epoch) => new(Input.Burns, Cause.Manoeuvre, "rule out a burn that is not listed", "List every burn.")
    {
        Components = 3,
        OnCoast = (coast, axis) => Kicked(coast, epoch, axis).Map(value => settings.BurnMS / 1000 * value),
    };

    public InputFault Place(Body body, double sigmaKm) =>
        new(Input.Ephemeris, Cause.Ephemeris, $"check where {body.Name} is", "Check its orbit, or add another beacon.")
        {
            Components = 3,
            OnSighting = (one, axis) => one.Observation.Body == body ? one.OfShift(settings.EphemerisSigmas * sigmaKm * Axis.Of(axis)) : [],
        };

    public InputFault Radius(Body body) =>
        new(Input.Radius, Cause.Radius, $"check the size of {body.Name}", "Check its radii, or add another beacon.")
        {
            OnSighting = (one, _) => one.Observation.Body == body
                ? [.. one.Measurement.ByBodyRadius.Select(slope => slope * settings.RadiusShare * body.RadiusKm)]
                : [],
            Finding = size => $"The sightings fit if the radius of {body.Name} is "
                + $"{Phrases.Rough(Math.Abs(size[0]) * settings.RadiusShare * body.RadiusKm)} km {(size[0] > 0 ? "larger" : "smaller")} "
                + "than was given. Check its radii.",
        };

    private static double[] StampedLate(Sighted one, double seconds) => one.OfShift(-seconds * one.Measurement.RelativeKmS);

    /// <summary>By 1 km/s². The filter has integrated an acceleration that fades. That is undone as on a straight path.</summary>
    private static StateVector Pushed(Coast coast, int axis)
    {
        const double NoFading = 1e-3;
        double seconds = coast.Seconds;
        StateBlock? longest = coast.Layout.Blocks.Where(block => block.BelongsTo(UnmodelledAcceleration.Family))
            .MaxBy(block => block.CorrelationTimeS);
        if (longest is null || coast.OrbitBy(longest.Name, axis) is not (Vec3 positionKm, Vec3 velocityKmS))
        {
            return new(seconds * seconds / 2 * Axis.Of(axis), seconds * Axis.Of(axis));
        }

        double fading = Math.Max(NoFading, seconds / longest.CorrelationTimeS), lost = 1 - Math.Exp(-fading);
        return new(fading * fading / 2 / (fading - lost) * positionKm, fading / lost * velocityKmS);
    }

    /// <summary>By 1 km/s. Within a coast, the effect lies between those of a burn at its start and of one at its end.</summary>
    private static StateVector Kicked(Coast coast, Epoch epoch, int axis)
    {
        double shareAfter = coast.End.SecondsSince(epoch) / coast.Seconds;
        if (shareAfter is <= 0 or > 1 || coast.OrbitBy(StateBlock.Orbit, 3 + axis) is not (Vec3 positionKm, Vec3 velocityKmS))
        {
            return default;
        }

        return new(shareAfter * positionKm, shareAfter * velocityKmS + (1 - shareAfter) * Axis.Of(axis));
    }
}
