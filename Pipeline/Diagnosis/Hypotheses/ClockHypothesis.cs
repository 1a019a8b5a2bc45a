using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The time stamps are all off by the same amount: a time zone, a time scale, or a clock that was never set.</summary>
internal sealed class ClockHypothesis : IHypothesis
{
    /// <summary>Each prior finds offsets up to a few times itself. A wide one alone could lock on to the wrong spikes.</summary>
    private static readonly double[] SearchSigmasS = [1000, 50_000];

    private const double TimeZoneStepS = 1800;

    /// <summary>TT less TAI, and TAI less GPS time.</summary>
    private const double TtLessTaiS = 32.184, TaiLessGpsS = 19;

    /// <summary>TDB, TAI and GPS time, each taken for UTC or the reverse.</summary>
    private const int ScaleChoices = 6;

    /// <summary>An offset of no usual size is as likely in any decade from a second to a day, early or late.</summary>
    private static readonly double LogRange = 2 * Math.Log(Constants.SecondsPerDay);

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        List<Explanation> found = [];
        foreach (bool movesStart in inquiry.Model.Settings.InitialState is null ? [false] : (bool[])[false, true])
        {
            foreach (double searchSigmaS in SearchSigmasS.TakeWhile(_ => inquiry.IsTroubled && !found.Any(one => !one.Trial.IsTroubled)))
            {
                List<Explanation> searched = Searched(inquiry, searchSigmaS, movesStart);
                found.AddRange(searched);
                if (searched.Any(one => one.Trial.FitsWell))
                {
                    break;
                }
            }
        }

        return found;
    }

    /// <summary>The first estimate takes the orbit as straight over the offset, so it is made again about its own result.</summary>
    private static List<Explanation> Searched(Inquiry inquiry, double searchSigmaS, bool movesStart)
    {
        ParameterSettings freeClock = inquiry.Model.Parameters with { ClockSigmaS = searchSigmaS, Consider = new() };
        FlightModel free = inquiry.Model with { Parameters = freeClock };
        double slackKm = movesStart ? searchSigmaS * free.Start.VelocityKmS.Length : 0;
        FlightModel slack = free with { Start = free.Start with { SigmaPositionKm = double.Hypot(free.Start.SigmaPositionKm, slackKm) } };
        if (new ClockOffset(0).Try(inquiry, slack) is not { Statistics.Used: >= Inquiry.FewestWonBack } first)
        {
            return [];
        }

        var rough = new ClockOffset(first.Final.Values[Clock.Name], movesStart);
        if (rough.Try(inquiry, free) is not { Statistics.Used: > 0 } second)
        {
            return [];
        }

        ClockOffset offset = rough with { AheadS = rough.AheadS + second.Final.Values[Clock.Name] };
        double sigmaS = second.Final.Sigma(Clock.Name);

        // The search's own prior is exchanged for that of any size.
        double density = 1 / (Math.Max(sigmaS, Math.Abs(offset.AheadS)) * LogRange);
        double penalty = -2 * Math.Log(Math.Sqrt(Math.Tau) * searchSigmaS * density);
        Explanation ofAnySize = offset.Explained(second, $"{Math.Abs(offset.AheadS):N0} ± {Phrases.Rough(sigmaS)} s", penalty);

        double usualS = NearestUsualS(inquiry.Sample[0].Epoch, offset.AheadS);
        bool isUsual = Math.Abs(usualS - offset.AheadS) < 3 * (sigmaS + inquiry.Model.Parameters.ClockSigmaS);
        int choices = Math.Abs(usualS) < TimeZoneStepS ? ScaleChoices : TimeZoneHypothesis.Zones;
        return [ofAnySize, .. isUsual ? (offset with { AheadS = usualS }).AsOneOf(choices, inquiry) : []];
    }

    /// <summary>Of the offsets of TDB, TAI, GPS time and the time zones from UTC.</summary>
    private static double NearestUsualS(Epoch epoch, double aheadS)
    {
        double sizeS = Math.Abs(aheadS);
        double ofTaiS = LeapSeconds.TaiMinusUtcS(DateOnly.Parse(IsoTime.Format(epoch)[..10], null));
        double ofZoneS = Math.Max(1, Math.Round(sizeS / TimeZoneStepS)) * TimeZoneStepS;
        double[] usualS = [ofTaiS + TtLessTaiS, ofTaiS, ofTaiS - TaiLessGpsS, ofZoneS];
        return Math.CopySign(usualS.MinBy(one => Math.Abs(one - sizeS)), aheadS);
    }
}
