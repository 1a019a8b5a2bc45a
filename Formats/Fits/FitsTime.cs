using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Formats.Images.Headers;

namespace Vbn.Formats.Fits;

/// <summary>Mid-exposure from a FITS header: by section 9 of the standard 4.0, and by the keywords of cameras and observatories.</summary>
internal sealed partial class FitsTime
{
    private const double JdMinusMjd = 2_400_000.5;

    // In each list the standard's keywords come first. SPCUTCAL is New Horizons', and EXPSTART and EXPEND are Hubble's.
    private static readonly InstantKeywords Middle = new(
        Dates: ["DATE-AVG", "DATE_AVG", "DATE-MID", "MIDPOINT", "SPCUTCAL"],
        Clocks: ["TIME-AVG", "TIME-MID", "UTMIDDLE", "UT-MID"],
        DayNumbers: ["MJD-AVG", "MJD-MID", "JD-AVG", "JD-MID", "EXPMID"]);

    private static readonly InstantKeywords Start = new(
        Dates: ["DATE-BEG", "DATE_BEG"],
        Clocks: ["TIME-BEG"],
        DayNumbers: ["MJD-BEG"]);

    private static readonly InstantKeywords Observation = new(
        Dates: ["DATE-OBS", "DATE_OBS", "DATEOBS", "UT-DATE", "UTDATE"],
        Clocks: ["TIME-OBS", "TIME_OBS", "UTC-OBS", "UTSTART", "UT-START", "UT-STR", "UT", "UTC", "UT-TIME", "UTTIME", "UTIME"],
        DayNumbers: ["MJD-OBS", "MJD_OBS", "EXPSTART", "JD-OBS", "MJD", "JD"]);

    private static readonly InstantKeywords End = new(
        Dates: ["DATE-END", "DATE_END"],
        Clocks: ["TIME-END", "UTEND", "UT-END", "UTSTOP"],
        DayNumbers: ["MJD-END", "EXPEND"]);

    private static readonly string[] Exposures = ["XPOSURE", "EXPTIME", "EXPOSURE", "EXP_TIME", "EXPOTIME"];

    private readonly FitsHeader header;
    private readonly string scale;

    /// <summary>What was wrong with the first keyword that could not be read.</summary>
    private string? fault;

    private FitsTime(FitsHeader header)
    {
        this.header = header;

        // A scale may name its realisation, as in UTC(NIST).
        scale = (header["TIMESYS"] ?? "UTC").Split('(')[0].Trim().ToUpperInvariant();
    }

    /// <summary>An extension's own times win as a whole, since the primary header's may be those of a series.</summary>
    public static HeaderTime Of(FitsHeader header, FitsHeader primary)
    {
        List<string> notInherited = [.. Middle.All, .. Start.All, .. Observation.All, .. End.All, "TSTART", "TSTOP", "TELAPSE"];
        string[] ownExposures = Exposures.Any(keyword => header[keyword] is not null) ? Exposures : [];
        HeaderTime own = new FitsTime(header.Inheriting(primary, [.. notInherited, .. ownExposures])).Read();
        return own.MidExposure is null ? new FitsTime(header.Inheriting(primary, ownExposures)).Read() : own;
    }

    public static double? ExposureS(FitsHeader header) =>
        Exposures.Select(keyword => DurationS(header, keyword)).FirstOrDefault(seconds => seconds is not null);

    /// <summary>TIMEUNIT governs the standard's keywords. The others are in seconds, unless their comment names another unit.</summary>
    private static double? DurationS(FitsHeader header, string keyword)
    {
        bool isStandard = keyword is "XPOSURE" or "TELAPSE" or "TSTART" or "TSTOP" or "TIMEOFFS" or "TIMEZERO";
        string? unit = isStandard ? header["TIMEUNIT"] : null;
        unit ??= UnitInComment().Match(header.Comment(keyword)).Groups["unit"].Value;
        double? secondsPerUnit = unit.ToLowerInvariant() switch
        {
            "" or "s" or "sec" or "second" or "seconds" => 1,
            "ms" or "msec" or "millisecond" or "milliseconds" => 1e-3,
            "us" or "usec" or "microsecond" or "microseconds" => 1e-6,
            "min" or "minutes" => 60,
            "h" => 3600,
            "d" or "day" or "days" => Constants.SecondsPerDay,
            "a" or "yr" => Constants.SecondsPerJulianYear,
            "cy" => 100 * Constants.SecondsPerJulianYear,
            _ => null,
        };
        return header.Number(keyword) * secondsPerUnit;
    }

    private HeaderTime Read()
    {
        HeaderTime time = Instant(Middle) is { } middle ? new(middle.Epoch) : FromEdges();
        if (time.MidExposure is null)
        {
            return new(null, fault);
        }

        string position = header["TREFPOS"]?.ToUpperInvariant() ?? "";
        return position.StartsWith("BAR", StringComparison.Ordinal) || position.StartsWith("HEL", StringComparison.Ordinal)
            ? time with { Note = $"TREFPOS is {position}, so the time may be minutes from that at the camera." }
            : time;
    }

    private HeaderTime FromEdges()
    {
        double? durationS = DurationS(header, "TELAPSE") ?? ExposureS(header);
        Epoch? start = Instant(Start)?.Epoch;
        if (start is null && Instant(Observation) is { } observed)
        {
            // By the standard this is the start, unless its comment says otherwise.
            string comment = header.Comment(observed.Keyword);
            bool saysStart = SaysStart().IsMatch(comment);
            if (!saysStart && SaysMiddle().IsMatch(comment))
            {
                return new(observed.Epoch);
            }

            if (!saysStart && SaysEnd().IsMatch(comment))
            {
                return HeaderTime.Between(null, observed.Epoch, durationS);
            }

            start = observed.Epoch;
        }

        return HeaderTime.Between(start ?? SinceReference("TSTART"), Instant(End)?.Epoch ?? SinceReference("TSTOP"), durationS);
    }

    private KeywordInstant? Instant(InstantKeywords keywords)
    {
        foreach (string keyword in keywords.Dates.Where(keyword => header[keyword] is not null))
        {
            // A date alone is no time, unless the clock stands beside it.
            string date = header[keyword]!;
            string? clock = HasClock(date) ? null : keywords.Clocks.FirstOrDefault(other => HasClock(header[other]));
            string text = clock is null ? date : $"{date}T{header[clock]}";
            string itsScale = (clock ?? keyword).Contains("UT", StringComparison.Ordinal) ? "UTC" : scale;
            if (Try(keyword, () => HeaderClock.Parse(text, itsScale)) is { } epoch)
            {
                return new(clock ?? keyword, epoch);
            }
        }

        foreach (string keyword in keywords.DayNumbers)
        {
            // A whole number is the night of the observation, and not its time.
            if (header.Number(keyword) is not { } days || (keyword is "MJD" or "JD" && double.IsInteger(days)))
            {
                continue;
            }

            double mjd = days > JdMinusMjd ? days - JdMinusMjd : days;
            if (Try(keyword, () => HeaderClock.FromMjd(mjd, scale)) is { } epoch)
            {
                return new(keyword, epoch);
            }
        }

        return null;
    }

    /// <summary>TSTART and TSTOP count from a reference time (section 9.2.2).</summary>
    private Epoch? SinceReference(string keyword)
    {
        if (DurationS(header, keyword) is not { } elapsedS)
        {
            return null;
        }

        double? referenceMjd = header.Number("MJDREFI") + header.Number("MJDREFF") ?? header.Number("MJDREF")
            ?? (header.Number("JDREFI") - JdMinusMjd + header.Number("JDREFF") ?? header.Number("JDREF") - JdMinusMjd);
        Epoch? reference = null;
        if (referenceMjd is { } mjd)
        {
            reference = Try("MJDREF", () => HeaderClock.FromMjd(mjd, scale));
        }
        else if (header["DATEREF"] is { } date)
        {
            reference = Try("DATEREF", () => HeaderClock.Parse(HasClock(date) ? date : $"{date}T00:00:00", scale));
        }

        elapsedS += DurationS(header, "TIMEOFFS") ?? DurationS(header, "TIMEZERO") ?? 0;
        if (reference is not { } origin)
        {
            return null;
        }

        return scale == "TDB" ? origin.PlusSeconds(elapsedS) : origin.PlusTtSeconds(elapsedS);
    }

    private Epoch? Try(string keyword, Func<Epoch> read)
    {
        try
        {
            return read();
        }
        catch (FormatException error)
        {
            fault ??= $"{keyword}: {error.Message}.";
            return null;
        }
    }

    private static bool HasClock(string? text) => text?.Contains(':', StringComparison.Ordinal) == true;

    [GeneratedRegex(@"(^|[\[(]|\bin )(1 )?(?<unit>ms|msec|milliseconds?|us|usec|microseconds?|minutes|days)\b|\[(?<unit>min|h|d)\]",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitInComment();

    [GeneratedRegex(@"\b(start|begin)", RegexOptions.IgnoreCase)]
    private static partial Regex SaysStart();

    [GeneratedRegex(@"\b(mid|middle|midpoint|centre|center)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SaysMiddle();

    [GeneratedRegex(@"\bend\b", RegexOptions.IgnoreCase)]
    private static partial Regex SaysEnd();

    /// <param name="Dates">With the time of day, or else with that in one of the <paramref name="Clocks"/>.</param>
    /// <param name="DayNumbers">Julian dates, modified or not.</param>
    private sealed record InstantKeywords(string[] Dates, string[] Clocks, string[] DayNumbers)
    {
        public IEnumerable<string> All => [.. Dates, .. Clocks, .. DayNumbers];
    }

    private sealed record KeywordInstant(string Keyword, Epoch Epoch);
}
