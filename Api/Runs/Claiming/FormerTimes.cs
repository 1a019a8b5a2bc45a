using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Formats.Toml;

namespace Vbn.Api.Runs.Claiming;

/// <summary>
/// Earlier releases held a time as one double, and rounded it again at each change of time scale. The checksum of a batch rests on
/// those very bits, so their arithmetic is kept here, and must never be improved.
/// </summary>
internal static class FormerTimes
{
    private const double TtMinusTaiS = 32.184;

    /// <summary>
    /// The TDB seconds that a run may have made of some times: for times written in TDB, in UTC or TAI, and in TT. Where its journal
    /// tells, there is no need to guess.
    /// </summary>
    public static IEnumerable<IEnumerable<double?>> Candidates(IReadOnlyList<Epoch?> times, StoredRun run)
    {
        Epoch?[] saved = [.. run.Images.Stored.Read().Select(line => line.Time)];
        Func<Epoch, double>[] roundings =
            [time => time.TdbSeconds, time => TdbFromTtS(time.TaiSeconds + TtMinusTaiS), time => TdbFromTtS(time.TtSeconds)];
        return roundings.Select(rounding => times.Select((time, index) => Seconds(time, saved.ElementAtOrDefault(index), rounding)));
    }

    private static double? Seconds(Epoch? listed, Epoch? saved, Func<Epoch, double> rounding)
    {
        if (listed is not { } time)
        {
            return null;
        }

        return saved is { } known && Math.Abs(known.SecondsSince(time)) < CanonicalSettings.TimeRoundingS
            ? known.TdbSeconds
            : rounding(time);
    }

    /// <summary>Kaplan (2005), equation 2.6.</summary>
    private static double TdbFromTtS(double ttS)
    {
        double centuries = ttS / (100 * Constants.SecondsPerJulianYear);
        double tdbMinusTtS = 0.001657 * Math.Sin(628.3076 * centuries + 6.2401)
            + 0.000022 * Math.Sin(575.3385 * centuries + 4.2970)
            + 0.000014 * Math.Sin(1256.6152 * centuries + 6.1969)
            + 0.000005 * Math.Sin(606.9777 * centuries + 4.0212)
            + 0.000005 * Math.Sin(52.9691 * centuries + 0.4444)
            + 0.000002 * Math.Sin(21.3299 * centuries + 5.5431)
            + 0.000010 * centuries * Math.Sin(628.3076 * centuries + 4.2490);
        return ttS + tdbMinusTtS;
    }
}
