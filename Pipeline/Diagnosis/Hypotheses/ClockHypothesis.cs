using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The time stamps are all off by the same amount: a time zone, a time scale, or a clock that was never set.</summary>
internal sealed class ClockHypothesis : IHypothesis
{
    /// <summary>Each prior finds offsets up to a few times itself. A wide one alone could lock on to the wrong spikes.</summary>
    private static readonly double[] SearchSigmasS = [100, 3000, 50_000];

    /// <summary>The first estimate takes the orbit as straight over the offset, so it is made again about its own result.</summary>
    private const int Rounds = 2;

    private const double HourS = 3600, TimeZoneStepS = 1800;

    /// <summary>TT less TAI, and TAI less GPS time.</summary>
    private const double TtLessTaiS = 32.184, TaiLessGpsS = 19;

    /// <summary>An offset of no usual size is as likely in any decade from a second to a day, early or late.</summary>
    private static readonly double LogRange = 2 * Math.Log(Constants.SecondsPerDay);

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.IsTroubled)
        {
            return [];
        }

        // The start's epoch may have been read from the same clock.
        List<Explanation> found = [.. Searched(inquiry, movesStart: false), .. Searched(inquiry, movesStart: true)];
        return found.Any(one => one.Trial.FitsWell) || inquiry.Health.FitsWell ? found : [.. found, .. WholeHours(inquiry)];
    }

    private static IEnumerable<Explanation> Searched(Inquiry inquiry, bool movesStart)
    {
        foreach (double searchSigmaS in SearchSigmasS)
        {
            if (Estimate(inquiry, searchSigmaS, movesStart) is not (double aheadS, double sigmaS))
            {
                continue;
            }

            double chance = Math.Sqrt(Math.Tau) * sigmaS / (Math.Max(sigmaS, Math.Abs(aheadS)) * LogRange);
            string amount = $"{Math.Abs(aheadS):N0} ± {Phrases.Rough(sigmaS)} s";
            List<Explanation> found = [.. Explained(inquiry, aheadS, amount, movesStart, -2 * Math.Log(chance))];
            double usualS = UsualOffsetsS(inquiry.Sample[0].Epoch, aheadS).MinBy(offsetS => Math.Abs(offsetS - aheadS));
            if (Math.Abs(usualS - aheadS) < 3 * sigmaS + inquiry.Model.Parameters.ClockSigmaS)
            {
                found.AddRange(OfUsualSize(inquiry, usualS, movesStart));
            }

            if (found.Any(one => one.Trial.FitsWell))
            {
                return found;
            }
        }

        return [];
    }

    /// <summary>An orbit turns too far in an hour for a search to find the offset. So each zone gets a look, and the best a trial.</summary>
    private static IEnumerable<Explanation> WholeHours(Inquiry inquiry)
    {
        const int Trials = 2;
        IEnumerable<double> promising =
            from hours in Enumerable.Range(-FlightFaults.MostHours, 2 * FlightFaults.MostHours + 1)
            where hours != 0
            let look = Inquiry.FirstLook(inquiry.Model.Unguessed(), Shifted(inquiry, hours * HourS))
            where look is { Statistics.Used: >= Inquiry.FewestWonBack }
            orderby look.Statistics.Cost
            select hours * HourS;
        return promising.Take(Trials).SelectMany(aheadS => OfUsualSize(inquiry, aheadS, movesStart: false));
    }

    /// <summary>Of TDB, TAI and GPS time from UTC, and of the nearest time zone, each with the sign of an estimate.</summary>
    private static IEnumerable<double> UsualOffsetsS(Epoch epoch, double estimateS)
    {
        double ofTaiS = LeapSeconds.TaiMinusUtcS(DateOnly.Parse(IsoTime.Format(epoch)[..10], null));
        double ofZoneS = Math.Max(1, Math.Round(Math.Abs(estimateS) / TimeZoneStepS)) * TimeZoneStepS;
        return ((double[])[ofTaiS + TtLessTaiS, ofTaiS, ofTaiS - TaiLessGpsS, ofZoneS]).Select(sizeS => Math.CopySign(sizeS, estimateS));
    }

    private static IEnumerable<Explanation> OfUsualSize(Inquiry inquiry, double aheadS, bool movesStart)
    {
        const int Scales = 3;
        int choices = 2 * (Math.Abs(aheadS) < TimeZoneStepS ? Scales : FlightFaults.MostHours);
        return Explained(inquiry, aheadS, $"{Math.Abs(aheadS):N0} s", movesStart, Penalties.OfChoice(choices));
    }

    private static IEnumerable<Explanation> Explained(Inquiry inquiry, double aheadS, string amount, bool movesStart, double penalty)
    {
        string subject = movesStart ? "The times and the start's epoch" : "The times";
        string message = $"{subject} fit if they are {amount} {(aheadS > 0 ? "earlier" : "later")}. "
            + "Check their time zone and scale: they are UTC unless followed by TDB, TT or TAI.";
        return Tried(inquiry, inquiry.Model, aheadS, movesStart) is { } trial ? [new(Cause.Clock, message, trial) { Penalty = penalty }] : [];
    }

    private static (double AheadS, double SigmaS)? Estimate(Inquiry inquiry, double searchSigmaS, bool movesStart)
    {
        double aheadS = 0, sigmaS = searchSigmaS;
        for (int round = 0; round < Rounds; round++)
        {
            ParameterSettings freeClock = inquiry.Model.Parameters with { ClockSigmaS = searchSigmaS, Consider = new() };
            FlightModel free = inquiry.Model with { Parameters = freeClock };
            if (movesStart && round == 0)
            {
                double slackKm = searchSigmaS * free.Start.VelocityKmS.Length;
                free = free with { Start = free.Start with { SigmaPositionKm = double.Hypot(free.Start.SigmaPositionKm, slackKm) } };
            }

            if (Tried(inquiry, free, aheadS, movesStart) is not { Statistics.Used: > 0 } search)
            {
                return null;
            }

            aheadS += search.Final.Values[Clock.Name];
            sigmaS = search.Final.Sigma(Clock.Name);
        }

        return (aheadS, sigmaS);
    }

    private static Reading[] Shifted(Inquiry inquiry, double aheadS) =>
        [.. inquiry.Sample.Select(reading => reading with { Epoch = reading.Epoch.PlusSeconds(-aheadS) })];

    private static Health? Tried(Inquiry inquiry, FlightModel model, double aheadS, bool movesStart)
    {
        Reading[] shifted = Shifted(inquiry, aheadS);
        if (movesStart)
        {
            model = model with { Start = model.Start with { Epoch = model.Start.Epoch.PlusSeconds(-aheadS) } };
        }

        bool isCovered = model.Ephemeris.Beacons.Append(Body.Sun).All(body => model.Ephemeris.Holds(body, shifted[0].Epoch));
        return isCovered ? inquiry.Try(Math.Abs(aheadS) < TimeZoneStepS ? model : model.Unguessed(), shifted) : null;
    }
}
