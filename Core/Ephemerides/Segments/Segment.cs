using Vbn.Core.Geometry;

namespace Vbn.Core.Ephemerides.Segments;

/// <summary>A state as a function of time.</summary>
internal interface IMotion
{
    static StateVector NoState { get; } = default(StateVector).Map(_ => double.NaN);

    /// <summary>NaN where the data is damaged.</summary>
    StateVector At(Epoch epoch);

    /// <summary>The same, but free to leave the velocity zero where that saves time.</summary>
    StateVector PositionAt(Epoch epoch) => At(epoch);
}

/// <summary>One body's motion about one centre, over one span of time.</summary>
/// <param name="Source">The file that it is from, for errors.</param>
/// <param name="Motion">Loaded when first used.</param>
/// <param name="Frame">That of <paramref name="Motion"/>.</param>
internal sealed record Segment(
    string Source, Body Target, Body Centre, Epoch Start, Epoch End, Lazy<IMotion> Motion, ReferenceFrame Frame = ReferenceFrame.Icrf)
{
    /// <summary>The planetary ephemeris, such as DE441, whose barycentre is the centre. Null where the file does not say.</summary>
    public string? BarycentreOf { get; init; }

    public bool Covers(Epoch epoch) => epoch >= Start && epoch <= End;

    /// <summary>On ICRF axes.</summary>
    /// <param name="hasVelocity">If false, the velocity means nothing.</param>
    public StateVector StateFromCentre(Epoch epoch, bool hasVelocity = true)
    {
        StateVector state = hasVelocity ? Motion.Value.At(epoch) : Motion.Value.PositionAt(epoch);
        if (!double.IsFinite(state.PositionKm.LengthSquared + state.VelocityKmS.LengthSquared))
        {
            throw Damaged($"it gives no state for {Target} at {epoch}");
        }

        return Frame == ReferenceFrame.Ecliptic ? Rotation.EclipticToIcrf * state : state;
    }

    /// <summary>From the velocities to each side, as far as the segment has them.</summary>
    public Vec3 AccelerationKmS2(Epoch epoch)
    {
        // Over this, both a planet's rounding and the Moon's curvature err by under 1e-15 km/s².
        const double HalfSpanS = 15;
        Epoch before = epoch.PlusSeconds(-HalfSpanS), after = epoch.PlusSeconds(HalfSpanS);
        before = before < Start ? Start : before;
        after = after > End ? End : after;
        return (StateFromCentre(after) - StateFromCentre(before)).VelocityKmS / after.SecondsSince(before);
    }

    public InputException Damaged(string fault) => new($"{Source}: the file is damaged: {fault}. Copy or download it again.");
}
