using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>How far all the time stamps are ahead of the true time.</summary>
/// <param name="MovesStart">The start's epoch was read from the same clock.</param>
internal sealed record ClockOffset(double AheadS, bool MovesStart = false)
{
    /// <summary>A first guess is of no use for times that moved by more than this.</summary>
    private const double GuessHoldsS = 1000;

    public Reading[] Corrected(IEnumerable<Reading> readings) =>
        [.. readings.Select(reading => reading with { Epoch = reading.Epoch.PlusSeconds(-AheadS) })];

    public FlightModel Corrected(FlightModel model)
    {
        model = Math.Abs(AheadS) > GuessHoldsS ? model.Unguessed() : model;
        return MovesStart ? model with { Start = model.Start with { Epoch = model.Start.Epoch.PlusSeconds(-AheadS) } } : model;
    }

    /// <returns>Null if it cannot be solved.</returns>
    public Health? Try(Inquiry inquiry, FlightModel model)
    {
        Reading[] corrected = Corrected(inquiry.Sample);
        bool isCovered = model.Ephemeris.Beacons.Append(Body.Sun).All(body => model.Ephemeris.Holds(body, corrected[0].Epoch));
        return isCovered ? inquiry.Try(Corrected(model), corrected) : null;
    }

    /// <summary>For an offset that is exactly one of so many usual ones.</summary>
    public IEnumerable<Explanation> AsOneOf(int choices, Inquiry inquiry) => Try(inquiry, inquiry.Model) is { } trial
        ? [Explained(trial, $"{Math.Abs(AheadS):N0} s", Penalties.OfChoice(choices))]
        : [];

    public Explanation Explained(Health trial, string amount, double penalty)
    {
        string subject = MovesStart ? "The times and the start's epoch" : "The times";
        string message = $"{subject} fit if they are {amount} {(AheadS > 0 ? "earlier" : "later")}. "
            + "Check their time zone and scale: they are UTC unless followed by TDB, TT or TAI.";
        return new(Cause.Clock, message, trial) { Penalty = penalty };
    }
}
