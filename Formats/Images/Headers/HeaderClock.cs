using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Core.Time;

namespace Vbn.Formats.Images.Headers;

/// <summary>Instants as image headers write them, in the time scales of the FITS standard 4.0, section 9.2.1.</summary>
internal static partial class HeaderClock
{
    private const double TaiMinusGpsS = 19;

    /// <summary>How much faster TCG runs than TT, and TCB than TDB: IAU 2000 resolution B1.9, and 2006 resolution B3.</summary>
    private const double TcgRate = 6.969290134e-10, TcbRate = 1.550519768e-8, TdbOffsetS = -6.55e-5;

    /// <summary>1977-01-01T00:00:32.184, when those scales agreed, in seconds past J2000.</summary>
    private const double CoordinateTimeOriginS = -725_803_167.816;

    /// <summary>The year 4596.</summary>
    private const double MaxMjd = 1e6;

    private static readonly DateTime MjdOrigin = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Unspecified);

    /// <param name="text">ISO 8601, also with a day of the year, or with the DD/MM/YY of early FITS.</param>
    /// <exception cref="FormatException">The text or the scale is not understood.</exception>
    public static Epoch Parse(string text, string scale)
    {
        string calendar = WithCalendarDate(text.Trim());
        if (!text.Contains(':', StringComparison.Ordinal))
        {
            throw new FormatException($"'{text}' has no time of day");
        }

        // Only UTC may carry its name, so that a header that contradicts itself is refused.
        Epoch In(string name) => IsoTime.Parse(name == "UTC" ? calendar : $"{calendar} {name}");
        switch (scale)
        {
            case "UTC" or "UT" or "UT1" or "GMT":
                return In("UTC");
            case "TAI" or "IAT":
                return In("TAI");
            case "TT" or "TDT" or "ET":
                return In("TT");
            case "TDB":
                return In("TDB");
            case "GPS":
                return In("TAI").PlusTtSeconds(TaiMinusGpsS);
            case "TCG":
                Epoch tcg = In("TT");
                return tcg.PlusTtSeconds(-TcgRate * (tcg.TtSeconds - CoordinateTimeOriginS));
            case "TCB":
                Epoch tcb = In("TDB");
                return tcb.PlusSeconds(TdbOffsetS - TcbRate * tcb.SecondsSinceTdb(CoordinateTimeOriginS));
            default:
                throw new FormatException($"the time scale '{scale}' cannot be related to UTC");
        }
    }

    /// <exception cref="FormatException">The date or the scale is not understood.</exception>
    public static Epoch FromMjd(double mjd, string scale)
    {
        if (mjd is not (> 0 and < MaxMjd))
        {
            throw new FormatException($"MJD {mjd} is not a likely date");
        }

        return Parse($"{MjdOrigin.AddDays(mjd):yyyy-MM-dd'T'HH:mm:ss.fffffff}", scale);
    }

    private static string WithCalendarDate(string text)
    {
        Match old = TwentiethCenturyDate().Match(text);
        if (old.Success)
        {
            return $"19{old.Groups["year"]}-{old.Groups["month"]}-{old.Groups["day"]}{text[old.Length..]}";
        }

        Match ordinal = OrdinalDate().Match(text);
        if (!ordinal.Success)
        {
            return text;
        }

        int year = int.Parse(ordinal.Groups["year"].Value, CultureInfo.InvariantCulture);
        int day = int.Parse(ordinal.Groups["day"].Value, CultureInfo.InvariantCulture);
        return day >= 1 && day <= new DateOnly(year, 12, 31).DayOfYear
            ? $"{new DateOnly(year, 1, 1).AddDays(day - 1):yyyy-MM-dd}{text[ordinal.Length..]}"
            : throw new FormatException($"'{text}' is not in the calendar");
    }

    [GeneratedRegex("^(?<day>[0-9]{2})/(?<month>[0-9]{2})/(?<year>[0-9]{2})(?![0-9])")]
    private static partial Regex TwentiethCenturyDate();

    [GeneratedRegex("^(?<year>[12][0-9]{3})-(?<day>[0-9]{3})(?![0-9])")]
    private static partial Regex OrdinalDate();
}
