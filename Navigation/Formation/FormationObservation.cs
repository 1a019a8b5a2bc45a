using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.Navigation.Formation;

internal enum ObservationKind
{
    /// <summary>c times a pulse's time of flight by the formation's clock: Vasile et al. (2017), equation 7.</summary>
    Arrival,

    /// <summary>The same less that at spacecraft 1, in which the clock cancels.</summary>
    ArrivalDifference,
    Range,

    /// <summary>Of a link, or by Doppler: equation 11.</summary>
    RangeRate,

    /// <summary>The sine of the angle from a sensor's boresight towards one of its axes: its local azimuth or elevation.</summary>
    Sine,
    SineRate,

    /// <summary>c times the clock's error.</summary>
    Clock,
}

/// <summary>One measured number about the vector from a source to a spacecraft, in km and s.</summary>
/// <param name="Craft">From 0.</param>
/// <param name="Source">A station as the pulse left it, or the Moon. Null for a link, whose source is spacecraft 1.</param>
internal sealed record FormationObservation(
    ObservationKind Kind, int Craft, StateVector? Source, double Value, double Sigma, Vec3 Axis = default)
{
    /// <summary>For a difference of arrivals: the station as the pulse that spacecraft 1 hears at that instant left it.</summary>
    public Vec3 SourceOfFirstKm { get; init; }

    /// <summary>A further error, which is the same in every observation of the group: that of an arrival taken from each.</summary>
    public (int Group, double Sigma) Shared { get; init; }

    /// <summary>v/c. A source that follows its pulses crowds them, by a part in a million for a station.</summary>
    private Vec3 SourceBeta => (Source?.VelocityKmS ?? default) / Constants.LightSpeedKmS;

    public double Predict(FormationLayout layout, ReadOnlySpan<double> state)
    {
        (Vec3 apartKm, Vec3 motionKmS) = Apart(layout, state);
        return Kind switch
        {
            ObservationKind.Arrival => apartKm.Length + layout.ClockKm(state),
            ObservationKind.ArrivalDifference => apartKm.Length - (layout.Craft(state, 0).PositionKm - SourceOfFirstKm).Length,
            ObservationKind.Range => apartKm.Length,
            ObservationKind.RangeRate => apartKm.Dot(motionKmS) / (apartKm.Length - apartKm.Dot(SourceBeta)),
            ObservationKind.Sine => Axis.Dot(apartKm) / apartKm.Length,
            ObservationKind.SineRate => Axis.Dot(motionKmS - apartKm.Dot(motionKmS) / apartKm.LengthSquared * apartKm) / apartKm.Length,
            _ => layout.ClockKm(state),
        };
    }

    /// <summary>Of <see cref="Predict"/>, by the state.</summary>
    public double[] Gradient(FormationLayout layout, ReadOnlySpan<double> state)
    {
        (Vec3 apartKm, Vec3 motionKmS) = Apart(layout, state);
        double rangeKm = apartKm.Length;
        Vec3 along = apartKm.Normalized();
        Matrix3 across = Matrix3.Across(along);
        Vec3 turnPerS = across * motionKmS / rangeKm;
        Vec3 sinePerKm = across * Axis / rangeKm;
        double dopplerFactor = 1 / (1 - along.Dot(SourceBeta));
        StateVector ofCraft = Kind switch
        {
            ObservationKind.RangeRate => new(
                dopplerFactor * (turnPerS + across * (dopplerFactor * along.Dot(motionKmS) / rangeKm * SourceBeta)), dopplerFactor * along),
            ObservationKind.Sine => new(sinePerKm, default),
            ObservationKind.SineRate =>
                new(-(Axis.Dot(along) * turnPerS + motionKmS.Dot(along) * sinePerKm + Axis.Dot(turnPerS) * along) / rangeKm, sinePerKm),
            ObservationKind.Clock => default,
            _ => new(along, default),
        };

        // Spacecraft 1 is the other end of a link, and of a difference of arrivals.
        StateVector ofFirst = Source is null ? ofCraft : default;
        if (Kind == ObservationKind.ArrivalDifference)
        {
            ofFirst = new((layout.Craft(state, 0).PositionKm - SourceOfFirstKm).Normalized(), default);
        }

        double[] gradient = new double[state.Length];
        layout.SetCraft(gradient, Craft, ofCraft);
        layout.SetCraft(gradient, 0, layout.Craft(gradient, 0) - ofFirst);
        layout.SetClockKm(gradient, Kind is ObservationKind.Arrival or ObservationKind.Clock ? 1 : 0);
        return gradient;
    }

    private StateVector Apart(FormationLayout layout, ReadOnlySpan<double> state) =>
        layout.Craft(state, Craft) - (Source ?? layout.Craft(state, 0));
}
