using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Tells a front end where to look, and takes what it finds.</summary>
internal interface IGuide
{
    /// <summary>It may improve with each observation that is taken.</summary>
    StateSnapshot Current { get; }

    /// <returns>Null where no filter judges it.</returns>
    InnovationCheck? Take(IObservation observation);

    /// <summary>Hears of a beacon that was seen, but missed or rejected.</summary>
    /// <returns>True if the filter inflated its covariance to recover.</returns>
    bool Lose(LostSighting lost) => false;
}

/// <summary>A state that is already known: a photograph's, or that of a solved arc. It only collects the observations.</summary>
internal sealed class FixedGuide(StateSnapshot known) : IGuide
{
    public StateSnapshot Current => known;

    public List<IObservation> Observations { get; } = [];

    public InnovationCheck? Take(IObservation observation)
    {
        Observations.Add(observation);
        return null;
    }
}

internal static class Guides
{
    /// <summary>The orbit at the time when a frame with the snapshot's time stamp was really taken.</summary>
    public static StateEstimate AtTrueTime(this StateSnapshot snapshot) =>
        snapshot.Orbit with { Epoch = snapshot.Epoch.PlusSeconds(-snapshot.Values[Clock.Name]), State = Clock.TrueOrbit(snapshot.Values) };

    public static Vec3 DirectionTo(this StateEstimate estimate, Body body, Ephemeris ephemeris) =>
        (ephemeris.Heliocentric(body, estimate.Epoch) - estimate.State).PositionKm.Normalized();
}
