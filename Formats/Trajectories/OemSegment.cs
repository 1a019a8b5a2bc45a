using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;
using Vbn.Core.Time;

namespace Vbn.Formats.Trajectories;

/// <summary>One segment of an Orbit Ephemeris Message as it is read: first its metadata, and then its states.</summary>
/// <param name="firstLine">Where it starts in the file.</param>
internal sealed partial class OemSegment(string path, int firstLine)
{
    private const double TaiMinusGpsS = 19;

    /// <summary>With no advice from the file, a cubic of each neighbouring pair would be too rough, and a long window would ring.</summary>
    private const int UsualDegree = 7;
    private const int MaxDegree = 15;

    private readonly Dictionary<string, (int Line, string Value)> metadata = new(StringComparer.OrdinalIgnoreCase);
    private readonly StateRows rows = new(path);

    public string? ObjectName => Optional("OBJECT_NAME");

    public void AddMetadata(int line, string key, string value) => metadata[key] = (line, value);

    /// <param name="items">A time, the position, the velocity, and perhaps the acceleration, which is passed over.</param>
    public void AddState(int line, string[] items)
    {
        if (items.Length is not (7 or 10))
        {
            throw rows.Fault(line, $"the row has {items.Length} items. Write a time and six numbers, or nine.");
        }

        rows.Add(line, Time(items[0], line), items[1..7]);
    }

    public Segment ToSegment()
    {
        string? method = Optional("INTERPOLATION");
        Interpolation interpolation = method is "LAGRANGE" or "LINEAR" ? Interpolation.Lagrange : Interpolation.Hermite;
        int degree = int.TryParse(Optional("INTERPOLATION_DEGREE"), out int stated) ? Math.Clamp(stated, 1, MaxDegree) : UsualDegree;
        int window = interpolation == Interpolation.Lagrange ? degree + 1 : Math.Max(2, degree / 2 + 1);
        Segment segment = rows.ToSegment(firstLine, Centre(), Frame(), interpolation, window);

        Epoch? useableStart = OptionalTime("USEABLE_START_TIME");
        Epoch? useableStop = OptionalTime("USEABLE_STOP_TIME");
        return segment with
        {
            Start = useableStart > segment.Start ? useableStart.Value : segment.Start,
            End = useableStop < segment.End ? useableStop.Value : segment.End,
        };
    }

    [GeneratedRegex("^([0-9]{4})-([0-9]{3})T")]
    private static partial Regex DayOfYear();

    /// <summary>A time like 2027-071T… with a calendar date. Any other is left as it is.</summary>
    private static string WithCalendarDate(string time)
    {
        Match match = DayOfYear().Match(time);
        if (!match.Success)
        {
            return time;
        }

        int year = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        int day = int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
        bool exists = year > 0 && day > 0 && day <= new DateOnly(year, 12, 31).DayOfYear;
        return exists ? $"{new DateOnly(year, 1, 1).AddDays(day - 1):O}T{time[match.Length..]}" : time;
    }

    private ReferenceFrame Frame()
    {
        (int line, string name) = Required("REF_FRAME");
        return name switch
        {
            "ICRF" or "ICRF2" or "ICRF3" or "GCRF" or "EME2000" or "J2000" => ReferenceFrame.Icrf,
            "ECLIPJ2000" => ReferenceFrame.Ecliptic,
            _ => throw rows.Fault(line, $"the frame is {name}. Export the trajectory in ICRF or EME2000."),
        };
    }

    private Body Centre()
    {
        (int line, string name) = Required("CENTER_NAME");
        return CentreName.Parse(name, $"{rows.Place(line)}: CENTER_NAME");
    }

    private Epoch Time(string text, int line)
    {
        (int scaleLine, string scale) = Required("TIME_SYSTEM");
        if (scale is not ("UTC" or "TAI" or "TT" or "TDB" or "GPS"))
        {
            throw rows.Fault(scaleLine, $"the time system is {scale}. Export the trajectory in UTC, TAI, TT, TDB or GPS.");
        }

        string iso = $"{WithCalendarDate(text).TrimEnd('Z')} {(scale == "GPS" ? "TAI" : scale)}";
        Epoch epoch = InputException.Parse(iso, IsoTime.Parse, rows.Place(line));
        return scale == "GPS" ? epoch.PlusTtSeconds(TaiMinusGpsS) : epoch;
    }

    private Epoch? OptionalTime(string key) =>
        metadata.TryGetValue(key, out (int Line, string Value) entry) ? Time(entry.Value, entry.Line) : null;

    private string? Optional(string key) => metadata.GetValueOrDefault(key).Value?.ToUpperInvariant();

    private (int Line, string Value) Required(string key) => metadata.TryGetValue(key, out (int Line, string Value) entry)
        ? (entry.Line, entry.Value.ToUpperInvariant())
        : throw rows.Fault(firstLine, $"the segment has no {key}. Add it to its metadata.");
}
